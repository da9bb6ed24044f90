#include "cli/json.h"

#include "cli/console.h"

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

json_t *json_numbers(size_t count, const double *values) {
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++) {
        if (json_array_append_new(array, json_number(values[i])) != 0) {
            json_decref(array);
            return NULL;
        }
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

Status print_json(Context *context, json_t *value) {
    char *text = value ? json_dumps(value, JSON_INDENT(2)) : NULL;
    json_decref(value);
    if (!text) {
        return FAIL(context, HBEM_OUT_OF_MEMORY, "out of memory while writing JSON");
    }
    console_clear();
    puts(text);
    free(text);
    return HBEM_OK;
}
