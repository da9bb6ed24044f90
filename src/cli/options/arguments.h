/* A command line, parsed against a command's table. Options are looked up by their long name. */
#ifndef HBEM_CLI_OPTIONS_ARGUMENTS_H
#define HBEM_CLI_OPTIONS_ARGUMENTS_H

#include "cli/options/command.h"

typedef struct {
    const Option *option;
    const char *spelling; /* the name or the alias, as typed: for messages */
    const char *value;    /* "" for a flag */
} Argument;

struct Arguments {
    const Command *command;
    const char *operand;
    Argument *given; /* in the order typed */
    size_t count;
    const char **settings; /* the values of --set, ending with NULL */
    bool json, quiet, verbose, help;
};

/* `words` follow the command's name and must outlive the result. Free it even after a failure. */
Status arguments_parse(Context *context, const Command *command, size_t count, char *const *words,
                       Arguments *arguments);
void arguments_free(Arguments *arguments);

/* NULL if the option was not given. */
const Argument *find_argument(const Arguments *arguments, const char *name);
const char *option_text(const Arguments *arguments, const char *name);
bool option_given(const Arguments *arguments, const char *name);

/* Refuses more than one of the options in `names`, which ends with NULL. */
Status options_exclusive(Context *context, const Arguments *arguments, const char *const *names);

#endif
