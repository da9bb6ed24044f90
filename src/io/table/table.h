/* Where a point file's rows start, and which of their cells are coordinates. */
#ifndef HBEM_IO_TABLE_TABLE_H
#define HBEM_IO_TABLE_TABLE_H

#include "io/table/header.h"

typedef struct {
    Span text;
    size_t number; /* from 1; 0 for no line */
} Line;

typedef struct {
    const char *file;
    int ambient;
    Line first_row;
    Line header;
    char delimiter;
    size_t column_count;
    size_t columns[AXIS_COUNT]; /* in the plane, that of z may be named but must hold zeros */
    bool is_by_position;        /* no name tells the coordinates from the other columns */
    bool has_unnamed_index;     /* the rows have a first column that the header lacks */
    bool is_label[MAX_COLUMNS]; /* columns that are left out only because they hold no numbers */
} TableLayout;

#endif
