#include "cli/options/arguments.h"

#include "core/memory.h"
#include "io/text/suggest.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_OPTIONS = 64, NAME_CAPACITY = 64 };

const Option COMMON_OPTIONS[] = {
    {.name = "--set",
     .value = "NAME=VALUE",
     .help = "Give a parameter of the screen another value.",
     .repeatable = true,
     .heading = "Common options"},
    {.name = "--threads",
     .value = "N",
     .help = "Use N threads. Default: OMP_NUM_THREADS, or one for each usable core."},
    {.name = "--json", .help = "Print one JSON object, and nothing else, on standard output."},
    {.name = "--quiet", .alias = "-q", .help = "Show no progress. Notes and errors still appear."},
    {.name = "--help", .help = "Show this help."},
    {.name = NULL},
};

/* The command's own options, then the common ones; NULL past the last. */
static const Option *option_at(const Command *command, size_t index) {
    const Option *const tables[] = {command->options, COMMON_OPTIONS};
    for (size_t t = 0; t < 2; t++) {
        for (const Option *option = tables[t]; option && option->name; option++) {
            if (index-- == 0) {
                return option;
            }
        }
    }
    return NULL;
}

/* Recognises --name, --name=VALUE, -a, -a=VALUE, and -aVALUE for a VALUE that starts as a number.
 * The value is left NULL if the word does not hold it. */
static bool match_option(const Command *command, const char *word, Argument *argument) {
    const Option *option = NULL;
    for (size_t i = 0; (option = option_at(command, i)); i++) {
        const char *spelling = word[1] == '-' || !option->alias ? option->name : option->alias;
        const size_t length = strlen(spelling);
        if (strncmp(word, spelling, length) != 0) {
            continue;
        }
        const char *rest = word + length;
        const bool joined = length == 2 && option->value && isdigit((unsigned char)*rest);
        if (*rest == '\0' || *rest == '=' || joined) {
            *argument = (Argument){option, spelling, joined ? rest : *rest ? rest + 1 : NULL};
            return true;
        }
    }
    return false;
}

static const char *without_dashes(const char *word) {
    return word + strspn(word, "-");
}

static const char *nearest_option(const Command *command, const char *typed) {
    const char *bare[MAX_OPTIONS];
    size_t count = 0;
    for (const Option *option; count < MAX_OPTIONS && (option = option_at(command, count));) {
        if (option->alias && same_name(without_dashes(typed), without_dashes(option->alias))) {
            return option->alias;
        }
        bare[count++] = without_dashes(option->name);
    }
    const char *nearest = nearest_name(without_dashes(typed), count, bare);
    for (size_t i = 0; i < count; i++) {
        if (bare[i] == nearest) {
            return option_at(command, i)->name;
        }
    }
    return NULL;
}

static Status refuse_unknown(Context *context, const Command *command, const char *word) {
    char typed[NAME_CAPACITY];
    (void)snprintf(typed, sizeof typed, "%.*s", (int)strcspn(word, "="), word);
    const char *nearest = nearest_option(command, typed);
    if (nearest) {
        return FAIL(context, HBEM_INVALID_INPUT, "unknown option %s; did you mean %s?", typed,
                    nearest);
    }
    return FAIL(context, HBEM_INVALID_INPUT, "unknown option %s; 'hbem %s --help' lists them",
                typed, command->name);
}

/* A negative number is not an option, and "-" is standard input. */
static bool looks_like_option(const char *word) {
    return word[0] == '-' && (word[1] == '-' || isalpha((unsigned char)word[1]));
}

/* Takes `next` as the value if the option needs one. So -pi is a value, but --force is not. */
static Status complete_value(Context *context, const Command *command, const char *next,
                             Argument *argument) {
    const Option *option = argument->option;
    if (!option->value) {
        if (argument->value) {
            return FAIL(context, HBEM_INVALID_INPUT, "%s takes no value", argument->spelling);
        }
        argument->value = "";
        return HBEM_OK;
    }
    Argument other;
    if (!argument->value && next && strncmp(next, "--", 2) != 0 &&
        !(looks_like_option(next) && match_option(command, next, &other))) {
        argument->value = next;
    }
    if (!argument->value || !*argument->value) {
        return FAIL(context, HBEM_INVALID_INPUT, "%s needs a value: %s %s", argument->spelling,
                    argument->spelling, option->value);
    }
    return HBEM_OK;
}

/* Reads the option at words[*index], and moves the index to the last word that it took. */
static Status take_option(Context *context, size_t count, char *const *words, size_t *index,
                          Arguments *arguments) {
    Argument argument;
    if (!match_option(arguments->command, words[*index], &argument)) {
        return refuse_unknown(context, arguments->command, words[*index]);
    }
    const char *next = *index + 1 < count ? words[*index + 1] : NULL;
    TRY(complete_value(context, arguments->command, next, &argument));
    if (argument.value == next) {
        ++*index;
    }
    if (!argument.option->repeatable && option_given(arguments, argument.option->name)) {
        const bool list = argument.option->value && strcmp(argument.option->value, "LIST") == 0;
        return FAIL(context, HBEM_INVALID_INPUT, "%s is given twice; %s", argument.spelling,
                    list ? "join the values with commas" : "give it once");
    }
    arguments->given[arguments->count++] = argument;
    return HBEM_OK;
}

static Status take_operand(Context *context, const char *word, Arguments *arguments) {
    const Command *command = arguments->command;
    if (command->operand && !arguments->operand) {
        arguments->operand = word;
        return HBEM_OK;
    }
    return FAIL(context, HBEM_INVALID_INPUT,
                "unexpected argument '%s'; join a list with commas, quote a value that has "
                "spaces, and see 'hbem %s --help'",
                word, command->name);
}

/* -h asks for help only at the end of the line: before a value, --h was meant. */
static bool asks_for_help(size_t count, char *const *words) {
    for (size_t i = 0; i < count && strcmp(words[i], "--") != 0; i++) {
        if (strcmp(words[i], "--help") == 0 || (strcmp(words[i], "-h") == 0 && i + 1 == count)) {
            return true;
        }
    }
    return false;
}

static void collect_common(Arguments *arguments) {
    size_t setting_count = 0;
    for (size_t i = 0; i < arguments->count; i++) {
        if (strcmp(arguments->given[i].option->name, "--set") == 0) {
            arguments->settings[setting_count++] = arguments->given[i].value;
        }
    }
    arguments->json = option_given(arguments, "--json");
    arguments->quiet = option_given(arguments, "--quiet");
    arguments->verbose = option_given(arguments, "--verbose");
}

Status arguments_parse(Context *context, const Command *command, size_t count, char *const *words,
                       Arguments *arguments) {
    *arguments = (Arguments){.command = command, .help = asks_for_help(count, words)};
    if (arguments->help) {
        return HBEM_OK;
    }
    arguments->given = allocate(context, count + 1, sizeof(Argument));
    arguments->settings = allocate(context, count + 1, sizeof(const char *));
    if (!arguments->given || !arguments->settings) {
        return HBEM_OUT_OF_MEMORY;
    }
    bool options_ended = false;
    for (size_t i = 0; i < count; i++) {
        if (options_ended || !looks_like_option(words[i])) {
            TRY(take_operand(context, words[i], arguments));
        } else if (strcmp(words[i], "--") == 0) {
            options_ended = true;
        } else {
            TRY(take_option(context, count, words, &i, arguments));
        }
    }
    if (command->operand && !arguments->operand) {
        return FAIL(context, HBEM_INVALID_INPUT, "%s is missing; for example: %.*s",
                    command->operand, (int)strcspn(command->examples, "\n"), command->examples);
    }
    collect_common(arguments);
    return HBEM_OK;
}

void arguments_free(Arguments *arguments) {
    free(arguments->given);
    free(arguments->settings);
}

const Argument *find_argument(const Arguments *arguments, const char *name) {
    for (size_t i = 0; i < arguments->count; i++) {
        if (strcmp(arguments->given[i].option->name, name) == 0) {
            return &arguments->given[i];
        }
    }
    return NULL;
}

const char *option_text(const Arguments *arguments, const char *name) {
    const Argument *argument = find_argument(arguments, name);
    return argument ? argument->value : NULL;
}

bool option_given(const Arguments *arguments, const char *name) {
    return find_argument(arguments, name) != NULL;
}

Status options_exclusive(Context *context, const Arguments *arguments, const char *const *names) {
    const Argument *first = NULL;
    for (; *names; names++) {
        const Argument *argument = find_argument(arguments, *names);
        if (argument && first) {
            return FAIL(context, HBEM_INVALID_INPUT, "%s and %s exclude each other; give one",
                        first->spelling, argument->spelling);
        }
        first = first ? first : argument;
    }
    return HBEM_OK;
}
