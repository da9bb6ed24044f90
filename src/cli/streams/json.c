#include "cli/streams/json.h"

#include "cli/streams/console.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

json_t *json_number(double value) {
    if (!isfinite(value)) {
        return json_null();
    }
    const bool whole = value == floor(value) && fabs(value) <= 0x1p53;
    return whole ? json_integer((json_int_t)value) : json_real(value);
}

json_t *json_append(json_t *array, json_t *item) {
    if (json_array_append_new(array, item) != 0) {
        json_decref(array);
        return NULL;
    }
    return array;
}

json_t *json_numbers(size_t count, const double *values) {
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++) {
        array = json_append(array, json_number(values[i]));
    }
    return array;
}

json_t *json_text(const char *text) {
    json_t *string = json_string(text);
    char *ascii = string ? NULL : strdup(text);
    if (ascii) {
        for (char *c = ascii; *c; c++) {
            if ((unsigned char)*c > 0x7f) {
                *c = '?';
            }
        }
        string = json_string(ascii);
        free(ascii);
    }
    return string;
}

Status write_json(Context *context, FILE *stream, const json_t *value, size_t flags) {
    char *text = value ? json_dumps(value, flags) : NULL;
    if (!text) {
        return FAIL(context, HBEM_OUT_OF_MEMORY, "out of memory while writing JSON");
    }
    (void)fputs(text, stream);
    free(text);
    return HBEM_OK;
}

Status print_json(Context *context, json_t *value) {
    console_clear();
    const Status status = write_json(context, stdout, value, JSON_INDENT(2));
    json_decref(value);
    TRY(status);
    putchar('\n');
    return HBEM_OK;
}
