#include "cli/options/values.h"

#include "io/expression/expression.h"
#include "io/text/byte_size.h"
#include "io/text/suggest.h"

#include <limits.h>
#include <math.h>
#include <string.h>

enum { QUOTED_LENGTH = 60 };

Status blame_argument(Context *context, const Argument *argument, Status status) {
    if (status != HBEM_OK && argument) {
        set_message(context, "%s %.*s%s: %s", argument->spelling, QUOTED_LENGTH, argument->value,
                    strlen(argument->value) > QUOTED_LENGTH ? "..." : "", context->message);
    }
    return status;
}

Status option_number(Context *context, const Arguments *arguments, const char *name,
                     double *value) {
    const Argument *argument = find_argument(arguments, name);
    if (!argument) {
        return HBEM_OK;
    }
    return blame_argument(context, argument, parse_number(context, argument->value, value));
}

Status option_positive(Context *context, const Arguments *arguments, const char *name,
                       double *value) {
    TRY(option_number(context, arguments, name, value));
    const Argument *argument = find_argument(arguments, name);
    if (argument && *value <= 0) {
        return blame_argument(context, argument,
                              FAIL(context, HBEM_INVALID_INPUT, "it must be positive"));
    }
    return HBEM_OK;
}

Status option_integer(Context *context, const Arguments *arguments, const char *name, int least,
                      int most, int *value) {
    const Argument *argument = find_argument(arguments, name);
    if (!argument) {
        return HBEM_OK;
    }
    double number = 0;
    TRY(option_number(context, arguments, name, &number));
    if (number != floor(number) || number < least || number > most) {
        if (most == INT_MAX && number <= most) {
            set_message(context, "it must be a whole number, at least %d", least);
        } else {
            set_message(context, "it must be a whole number from %d to %d", least, most);
        }
        return blame_argument(context, argument, HBEM_INVALID_INPUT);
    }
    *value = (int)number;
    return HBEM_OK;
}

Status option_list(Context *context, const Arguments *arguments, const char *name, Pool *pool,
                   NumberList *list) {
    const Argument *argument = find_argument(arguments, name);
    if (!argument) {
        return HBEM_OK;
    }
    return blame_argument(context, argument, parse_list(context, pool, argument->value, list));
}

Status option_size(Context *context, const Arguments *arguments, const char *name, double *bytes) {
    const Argument *argument = find_argument(arguments, name);
    if (!argument) {
        return HBEM_OK;
    }
    return blame_argument(context, argument, parse_byte_size(context, argument->value, bytes));
}

Status option_choice(Context *context, const Arguments *arguments, const char *name,
                     const char *const *choices, int *index) {
    const Argument *argument = find_argument(arguments, name);
    if (!argument) {
        return HBEM_OK;
    }
    for (int i = 0; choices[i]; i++) {
        if (same_name(argument->value, choices[i])) {
            *index = i;
            return HBEM_OK;
        }
    }
    set_message(context, "choose %s", choices[0]);
    for (int i = 1; choices[i]; i++) {
        set_message(context, "%s%s%s", context->message, choices[i + 1] ? ", " : " or ",
                    choices[i]);
    }
    return blame_argument(context, argument, HBEM_INVALID_INPUT);
}

Status option_accuracy(Context *context, const Arguments *arguments, hbem_options *options) {
    TRY(options_exclusive(context, arguments, (const char *[]){"--tol", "--h", "--level", NULL}));
    double value = 0;
    if (option_given(arguments, "--tol")) {
        TRY(option_positive(context, arguments, "--tol", &value));
        return hbem_options_set_tolerance(options, value);
    }
    if (option_given(arguments, "--h")) {
        TRY(option_positive(context, arguments, "--h", &value));
        return hbem_options_set_h(options, value);
    }
    if (option_given(arguments, "--level")) {
        int level = 0;
        TRY(option_integer(context, arguments, "--level", 0, INT_MAX, &level));
        return hbem_options_set_level(options, level);
    }
    return HBEM_OK;
}

Status option_max_memory(Context *context, const Arguments *arguments) {
    double bytes = 0;
    TRY(option_size(context, arguments, "--max-memory", &bytes));
    return bytes > 0 ? hbem_context_set_max_memory(context, bytes) : HBEM_OK;
}
