/* A command is a table of options and a function. Parsing, help and suggestions all come from the
 * table. A command returns a status; main prints its message and chooses the exit status. */
#ifndef HBEM_CLI_OPTIONS_COMMAND_H
#define HBEM_CLI_OPTIONS_COMMAND_H

#include "core/context.h"

#include <stdbool.h>

typedef struct {
    const char *name;  /* "--output" */
    const char *value; /* "DIR" in the help; NULL for a flag */
    const char *help;
    const char *alias; /* "-o", or NULL */
    bool repeatable;
    const char *heading; /* starts a new group in the help, or NULL */
} Option;

/* For the table of each command that solves. */
#define VERBOSE_OPTION                                                                             \
    {                                                                                              \
        .name = "--verbose",                                                                       \
        .help = "Print a line for each refinement, on standard error: the method, its sizes, the " \
                "parts of its error estimate, and the time."                                       \
    }

#define MAX_MEMORY_OPTION                                                                          \
    {                                                                                              \
        .name = "--max-memory", .value = "SIZE",                                                   \
        .help = "Use at most this much, such as 500MB or 8GB. Default: what is free, but half of " \
                "that for refining towards a tolerance."                                           \
    }

typedef struct Arguments Arguments;

typedef struct {
    const char *name;
    const char *operand;     /* "SCREEN", which is then required; or NULL */
    const char *required;    /* shown after the operand in the usage line, or NULL */
    const char *summary;     /* one line */
    const char *description; /* paragraphs, one a line, which the help wraps; or NULL */
    const char *examples;    /* whole commands, one a line */
    const Option *options;   /* ends with a NULL name; or NULL */
    /* The context prints notes, progress and any trace on standard error. */
    Status (*run)(Context *context, const Arguments *arguments);
} Command;

/* --set, --threads, --json, --quiet and --help, which every command takes. */
extern const Option COMMON_OPTIONS[];

#endif
