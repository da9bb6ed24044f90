/* What the names at the head of a table's columns mean. */
#ifndef HBEM_IO_TABLE_HEADER_H
#define HBEM_IO_TABLE_HEADER_H

#include "io/table/cells.h"

enum { AXIS_COUNT = 3, NO_COLUMN = MAX_COLUMNS };

typedef struct {
    Cells names;
    char delimiter;
    size_t columns[AXIS_COUNT]; /* of x, y and z, or NO_COLUMN */
    int named_count;            /* of the axes */
    int repeated_axis;          /* one that two columns name equally well, or -1 */
} Header;

/* Knows x, X (mm), x_m, x1, x-coordinate, pos_x, PosX and the like. */
void header_split(Span line, char delimiter, Header *header);

/* The same with the delimiter that names most axes. */
void header_read(Span line, Header *header);

/* The unit of length in a column's name or in a cell of its own, in a standard spelling; or NULL.
 */
const char *length_unit(Span name);

/* Names of columns that count the rows, and of those that hold no Cartesian coordinate. */
bool is_index_name(Span name);
bool is_polar_name(Span name);

#endif
