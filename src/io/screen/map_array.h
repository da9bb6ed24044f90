/* Arrays of Python, MATLAB, Julia, C and Mathematica, among other lines of a script. */
#ifndef HBEM_IO_SCREEN_MAP_ARRAY_H
#define HBEM_IO_SCREEN_MAP_ARRAY_H

#include "core/context.h"
#include "io/text/buffer.h"

/* Where the rows of a rewritten text came from. */
typedef struct {
    size_t *lines; /* by row; the caller frees them */
    size_t count, capacity;
    size_t first_line; /* of the array; 0 if the text has none */
} ArrayRows;

/* Writes the rows of the text's array as lines, with tabs between their cells. Both outputs start
 * empty, and stay so if there is no array of several rows. */
Status rewrite_array(Context *context, const char *file, const char *text, Buffer *table,
                     ArrayRows *rows);

#endif
