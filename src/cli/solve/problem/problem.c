#include "cli/solve/problem/problem.h"

#include "cli/options/subject.h"
#include "cli/options/values.h"
#include "cli/solve/problem/field_points.h"
#include "io/text/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double SPEED_OF_SOUND = 343;

static Status read_positive_list(Context *context, const Arguments *arguments, const char *name,
                                 Pool *pool, NumberList *list) {
    TRY(option_list(context, arguments, name, pool, list));
    for (size_t i = 0; i < list->count; i++) {
        if (list->values[i] <= 0) {
            set_message(context, "a %s must be positive, not %g%s", name + 2, list->values[i],
                        list->values[i] == 0 ? "; 'hbem capacity' solves the static problem" : "");
            return blame_argument(context, find_argument(arguments, name), HBEM_INVALID_INPUT);
        }
    }
    return HBEM_OK;
}

/* 1,500 is a list of two, but may be one number with its thousands set off. Not so where it rises
 * with the rest of a list, as in 40,80,160, or where both have three digits. */
static void note_thousands(Context *context, const char *text) {
    double before = 0;
    for (const char *item = text; *item && !strchr(text, ';'); item++) {
        Decimal own;
        if ((item > text && !strchr(" ,:[(", item[-1])) || decimal_scan(item, '.', &own) == 0) {
            continue;
        }
        const int digits = (int)strcspn(item, ",");
        const bool rises = before > 0 && before < own.value;
        if (could_be_grouped(item, ',') && (item[digits + 1] == '0' || (digits < 3 && !rises))) {
            add_note(context,
                     "--frequency: %.*s is read as two frequencies; if it is one, write %.*s%.3s",
                     digits + 4, item, digits, item, item + digits + 1);
            return;
        }
        before = own.value;
    }
}

static Status read_frequencies(Context *context, const Arguments *arguments, Problem *problem) {
    double speed = SPEED_OF_SOUND;
    TRY(option_positive(context, arguments, "--speed", &speed));
    NumberList *frequencies = &problem->frequencies;
    note_thousands(context, option_text(arguments, "--frequency"));
    TRY(read_positive_list(context, arguments, "--frequency", &problem->pool, frequencies));
    double *k = pool_allocate(context, &problem->pool, frequencies->count, sizeof(double));
    if (!k) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < frequencies->count; i++) {
        k[i] = 2 * M_PI * frequencies->values[i] / speed;
        if (!isnormal(k[i])) {
            return FAIL(context, HBEM_INVALID_INPUT,
                        "--frequency %g with --speed %g gives the wavenumber %g; check their units",
                        frequencies->values[i], speed, k[i]);
        }
    }
    problem->wavenumbers = (NumberList){frequencies->count, k};
    return HBEM_OK;
}

static Status read_wavenumbers(Context *context, const Arguments *arguments, Problem *problem) {
    TRY(options_exclusive(context, arguments,
                          (const char *[]){"--wavenumber", "--frequency", NULL}));
    NumberList *list = &problem->wavenumbers;
    if (option_given(arguments, "--frequency")) {
        TRY(read_frequencies(context, arguments, problem));
    } else if (option_given(arguments, "--speed")) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "--speed needs --frequency; a wavenumber does not depend on it");
    } else if (option_given(arguments, "--wavenumber")) {
        TRY(read_positive_list(context, arguments, "--wavenumber", &problem->pool, list));
    } else {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the wavenumber is missing; add -k 20, say, or --frequency 1000");
    }
    problem->least_k = INFINITY;
    for (size_t i = 0; i < list->count; i++) {
        problem->least_k = fmin(problem->least_k, list->values[i]);
        problem->greatest_k = fmax(problem->greatest_k, list->values[i]);
    }
    return HBEM_OK;
}

static Status read_ambient(Context *context, const Arguments *arguments, Problem *problem) {
    const int n = hbem_screen_n(problem->screen);
    if (n > 3) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "%s lies in %d dimensions, but waves live in 2 or 3; only 'hbem integrate' "
                    "takes such a set",
                    arguments->operand, n);
    }
    if (*problem->scattering.index && n > 1) {
        problem->ambient = n;
    } else {
        TRY(note_flat_screen(context, arguments, problem->screen));
        problem->ambient = hbem_screen_ambient(problem->screen);
    }
    TRY(option_integer(context, arguments, "--ambient", 2, 3, &problem->ambient));
    return hbem_options_set_ambient(problem->options, problem->ambient);
}

static Status check_standard_input(Context *context, const Arguments *arguments) {
    const char *screen = arguments->operand;
    const char *reader =
        strcmp(screen, "-") == 0 || strncmp(screen, "-:", 2) == 0 ? "the screen" : NULL;
    for (size_t i = 0; i < arguments->count; i++) {
        const Argument *argument = &arguments->given[i];
        if (strcmp(argument->value, "-") != 0 || strcmp(argument->option->value, "FILE") != 0) {
            continue;
        }
        if (reader) {
            return FAIL(context, HBEM_INVALID_INPUT,
                        "%s and %s cannot both come from standard input; put one in a file", reader,
                        argument->spelling);
        }
        reader = argument->spelling;
    }
    return HBEM_OK;
}

static Status check_backscatter(Context *context, const Arguments *arguments) {
    static const char *const others[] = {"--theta", "--phi", "--source", "--sources"};
    for (size_t i = 0; i < sizeof others / sizeof *others; i++) {
        if (option_given(arguments, "--backscatter") && option_given(arguments, others[i])) {
            return FAIL(context, HBEM_INVALID_INPUT,
                        "--backscatter and %s exclude each other: each plane wave is seen from the "
                        "direction that it came from, so name the waves with --direction-theta",
                        others[i]);
        }
    }
    return HBEM_OK;
}

double problem_size(const Problem *problem) {
    return problem->greatest_k * hbem_screen_diameter(problem->screen);
}

Status problem_read(Context *context, const Arguments *arguments, Problem *problem) {
    TRY(check_standard_input(context, arguments));
    TRY(check_backscatter(context, arguments));
    TRY(load_screen(context, arguments->operand, arguments->settings, &problem->screen));
    TRY(read_wavenumbers(context, arguments, problem));
    TRY(hbem_options_create(context, &problem->options));
    TRY(discretisation_read(context, arguments, &problem->discretisation, problem->options));
    TRY(scattering_read(context, arguments, problem->screen, &problem->scattering,
                        problem->options));
    TRY(read_ambient(context, arguments, problem));
    TRY(waves_read(context, arguments, &problem->pool, problem->ambient, &problem->waves));
    TRY(directions_read(context, arguments, &problem->pool, problem->ambient, problem_size(problem),
                        &problem->directions));
    return field_points_read(context, arguments, &problem->pool, problem->ambient, &problem->grid,
                             &problem->points);
}

void problem_free(Problem *problem) {
    free(problem->points.coordinates);
    waves_free(&problem->waves);
    hbem_options_free(problem->options);
    hbem_screen_free(problem->screen);
    pool_free(&problem->pool);
}

Status problem_waves(Context *context, const Problem *problem, size_t first, size_t count,
                     hbem_waves **waves) {
    TRY(hbem_waves_create(context, problem->ambient, waves));
    for (size_t i = first; i < first + count; i++) {
        const Wave *wave = &problem->waves.items[i];
        TRY(wave->is_source ? hbem_waves_add_source(context, *waves, wave->vector)
                            : hbem_waves_add_plane(context, *waves, wave->vector));
    }
    return HBEM_OK;
}

size_t values_per_wave(const Problem *problem) {
    return problem->directions.count + 2 * problem->points.count;
}

Pitch problem_pitch(const Problem *problem, size_t index) {
    Pitch pitch;
    const bool in_hertz = problem->frequencies.count > 0;
    (void)snprintf(pitch.text, sizeof pitch.text, in_hertz ? "%g Hz" : "k = %g",
                   (in_hertz ? problem->frequencies : problem->wavenumbers).values[index]);
    return pitch;
}

const char *problem_pitches(const Problem *problem) {
    return problem->frequencies.count > 0 ? "frequencies" : "wavenumbers";
}
