/* The values of options. Each reader leaves its output alone if the option was not given, and names
 * the option in its message. */
#ifndef HBEM_CLI_OPTIONS_VALUES_H
#define HBEM_CLI_OPTIONS_VALUES_H

#include "cli/options/arguments.h"
#include "io/table/list.h"

/* Puts "OPTION VALUE: " before the context's message, unless `status` is HBEM_OK. */
Status blame_argument(Context *context, const Argument *argument, Status status);

/* Finite; expressions such as 2*pi are allowed. */
Status option_number(Context *context, const Arguments *arguments, const char *name, double *value);
Status option_positive(Context *context, const Arguments *arguments, const char *name,
                       double *value);
Status option_integer(Context *context, const Arguments *arguments, const char *name, int least,
                      int most, int *value);
Status option_list(Context *context, const Arguments *arguments, const char *name, Pool *pool,
                   NumberList *list);
/* Bytes, from a number and a unit: MB and GB are powers of 1000; M, G, MiB and GiB of 1024. */
Status option_size(Context *context, const Arguments *arguments, const char *name, double *bytes);
/* The index of the value in `choices`, which ends with NULL. */
Status option_choice(Context *context, const Arguments *arguments, const char *name,
                     const char *const *choices, int *index);

/* Gives --max-memory to the context. */
Status option_max_memory(Context *context, const Arguments *arguments);

/* Sets whichever one of --tol, --h and --level was given. */
Status option_accuracy(Context *context, const Arguments *arguments, hbem_options *options);

#endif
