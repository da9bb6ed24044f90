/* The rows of one Fractint entry: the matrix by rows, the shift, and perhaps a probability. */
#ifndef HBEM_IO_SCREEN_FRACTINT_ROWS_H
#define HBEM_IO_SCREEN_FRACTINT_ROWS_H

#include "io/screen/rounded_maps.h"

/* Cuts up the text between the braces, which starts in this line and has no comments. Fills in the
 * maps, which the caller frees whatever the status. */
Status read_fractint_rows(Context *context, char *body, size_t line, TypedSystem *typed);

#endif
