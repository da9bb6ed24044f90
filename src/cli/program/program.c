#include "cli/program/program.h"

#include "cli/commands/commands.h"
#include "cli/options/values.h"
#include "cli/program/help.h"
#include "cli/program/version.h"
#include "cli/streams/console.h"
#include "cli/streams/system_failure.h"
#include "core/machine/blas_gate.h"
#include "core/terms.h"
#include "io/text/suggest.h"

#include <errno.h>
#include <fcntl.h>
#include <omp.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { MAX_COMMANDS = 16, MAX_THREADS = 1024 };

/* The library's messages then name what the user typed. */
static const char *const FLAGS[TERM_COUNT] = {
    [TERM_TOLERANCE] = "--tol",
    [TERM_H] = "--h",
    [TERM_LEVEL] = "--level",
    [TERM_WAVENUMBER] = "-k",
    [TERM_AMBIENT] = "--ambient",
    [TERM_AMBIENT_3] = "--ambient 3",
    [TERM_H_QUAD] = "--h-quad",
    [TERM_QUAD_LEVEL] = "--quad-level",
    [TERM_RULE] = "--rule",
    [TERM_HIGH_ORDER_RULE] = "--rule high-order",
    [TERM_SOLVER] = "--solver",
    [TERM_DENSE_SOLVER] = "--solver dense",
    [TERM_COLLOCATION] = "--method collocation",
    [TERM_COLLOCATION_MAP] = "--collocation-map",
    [TERM_MAX_MEMORY] = "--max-memory",
    [TERM_CHAOS] = "--chaos",
    [TERM_CHAOS_SAMPLES] = "--chaos",
    [TERM_WEIGHTS] = "--weights",
    [TERM_SECOND_WEIGHTS] = "--with-weights",
    [TERM_INDEX] = "--index",
    [TERM_APERTURE] = "--aperture",
    [TERM_C_OSC] = "--c-osc",
    [TERM_POTENTIAL_MAP] = "--map",
    [TERM_SETTING] = "--set",
    [TERM_CONVERSION] = "`hbem convert`",
};

static Status find_command(Context *context, const char *name, const Command **command) {
    const char *names[MAX_COMMANDS];
    size_t count = 0;
    for (; count < MAX_COMMANDS && COMMANDS[count]; count++) {
        names[count] = COMMANDS[count]->name;
        if (strcmp(name, names[count]) == 0) {
            *command = COMMANDS[count];
            return HBEM_OK;
        }
    }
    if (name[0] == '-') {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the command must come before %s; 'hbem --help' lists the commands", name);
    }
    const char *nearest = nearest_name(name, count, names);
    if (nearest) {
        return FAIL(context, HBEM_INVALID_INPUT, "unknown command '%s'; did you mean '%s'?", name,
                    nearest);
    }
    return FAIL(context, HBEM_INVALID_INPUT, "unknown command '%s'; 'hbem --help' lists them",
                name);
}

/* The settings that a library leaves to its host. */
static Status take_over_process(Context *context, int threads) {
    /* If there are no usable kernels, the first call that needs them says so. */
    (void)hbem_choose_blas_kernels(context);
    TRY(hbem_set_threads(context, threads));
    omp_set_dynamic(0);
    blas_set_threads(hbem_threads());
    return HBEM_OK;
}

static Status run_command(Context *context, const Arguments *arguments) {
    if (arguments->help) {
        print_command_help(arguments->command);
        return HBEM_OK;
    }
    int threads = 0;
    TRY(option_integer(context, arguments, "--threads", 1, MAX_THREADS, &threads));
    console_open(arguments->quiet);
    TRY(hbem_context_set_notes(context, console_note, NULL));
    TRY(hbem_context_set_progress(context, console_progress, NULL));
    TRY(hbem_context_set_trace(context, arguments->verbose ? console_trace : NULL, NULL));
    TRY(take_over_process(context, threads));
    return arguments->command->run(context, arguments);
}

static Status show_help(Context *context, const char *topic) {
    if (!topic || topic[0] == '-') {
        print_overview();
        return HBEM_OK;
    }
    const Command *command = NULL;
    TRY(find_command(context, topic, &command));
    print_command_help(command);
    return HBEM_OK;
}

/* `words` ends with NULL. */
static Status dispatch(Context *context, size_t count, char *const *words) {
    if (count == 0) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "no command given; try 'hbem solve cantor-dust -k 20', or 'hbem --help'");
    }
    const char *first = words[0];
    if (strcmp(first, "--help") == 0 || strcmp(first, "-h") == 0 || strcmp(first, "help") == 0) {
        return show_help(context, words[1]);
    }
    if (strcmp(first, "--version") == 0) {
        return print_version(context, words[1] && strcmp(words[1], "--json") == 0);
    }
    const Command *command = NULL;
    TRY(find_command(context, first, &command));
    Arguments arguments;
    Status status = arguments_parse(context, command, count - 1, words + 1, &arguments);
    if (status == HBEM_OK) {
        status = run_command(context, &arguments);
    }
    arguments_free(&arguments);
    return status;
}

/* A result file opened in the place of a closed standard stream would receive its messages. */
static void occupy_standard_streams(void) {
    for (int descriptor = 0; descriptor <= STDERR_FILENO; descriptor++) {
        if (fcntl(descriptor, F_GETFD) < 0) {
            (void)open("/dev/null", O_RDONLY);
        }
    }
}

Status program_run(Context *context, int argc, char *const *argv) {
    context->terms = FLAGS;
    occupy_standard_streams();
    /* A write past the limit on a file's size should fail like any other, not kill the process. */
    (void)signal(SIGXFSZ, SIG_IGN);
    const Status status = dispatch(context, argc > 0 ? (size_t)argc - 1 : 0, argv + 1);
    console_clear();
    const bool flushed = fflush(stdout) == 0;
    if ((!flushed || ferror(stdout)) &&
        (status == HBEM_OK || status == HBEM_TOLERANCE_NOT_REACHED)) {
        return FAIL(context, SYSTEM_FAILURE, "cannot write to standard output%s%s",
                    flushed ? "" : ": ", flushed ? "" : strerror(errno));
    }
    return status;
}

int exit_status(Status status) {
    switch (status) {
    case HBEM_OK:
        return 0;
    case HBEM_INVALID_INPUT:
        return 2;
    case HBEM_TOLERANCE_NOT_REACHED:
        return 3;
    default:
        return 1;
    }
}
