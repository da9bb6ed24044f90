/* What the commands need beyond Jansson. Like Jansson's own, these return NULL without memory. */
#ifndef HBEM_CLI_JSON_H
#define HBEM_CLI_JSON_H

#include "core/context.h"

#include <jansson.h>

/* Null for NaN and infinities, which JSON lacks. Whole numbers up to 2^53 are integers. */
json_t *json_number(double value);
json_t *json_numbers(size_t count, const double *values);
/* A string, with '?' for each byte outside ASCII if the text is not UTF-8, as a path may be. */
json_t *json_text(const char *text);

/* Prints the value on standard output, and releases it. NULL is reported as lack of memory. */
Status print_json(Context *context, json_t *value);

#endif
