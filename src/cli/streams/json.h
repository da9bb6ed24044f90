/* What the commands need beyond Jansson. Like Jansson's own, these return NULL without memory. */
#ifndef HBEM_CLI_STREAMS_JSON_H
#define HBEM_CLI_STREAMS_JSON_H

#include "core/context.h"

#include <jansson.h>

/* Null for NaN and infinities, which JSON lacks. Whole numbers up to 2^53 are integers. */
json_t *json_number(double value);
json_t *json_numbers(size_t count, const double *values);
/* A string, with '?' for each byte outside ASCII if the text is not UTF-8, as a path may be. */
json_t *json_text(const char *text);

/* Takes over both, and returns the array; or NULL, having released them. */
json_t *json_append(json_t *array, json_t *item);

/* Fails only for lack of memory, which NULL stands for; the stream's owner finds failed writes. */
Status write_json(Context *context, FILE *stream, const json_t *value, size_t flags);
/* Prints the value on standard output, and releases it. NULL is reported as lack of memory. */
Status print_json(Context *context, json_t *value);

#endif
