/* Which columns of a table hold the matrix and the shift. */
#ifndef HBEM_IO_SCREEN_MAP_COLUMNS_H
#define HBEM_IO_SCREEN_MAP_COLUMNS_H

#include "io/screen/rounded_maps.h"
#include "io/table/table.h"

typedef struct {
    Line line;
    Decimal *numbers; /* by column; NaN where a cell holds none */
} MapRow;

typedef struct {
    const char *file;
    size_t count, width;
    MapRow *rows;
    Line header; /* its number is 0 if there is none */
    Cells names; /* of the last columns, or of all */
} MapTable;

/* Whether the cells name every entry of a matrix and a shift, such as a to f. */
bool names_map_columns(const Cells *names);

/* Sets the dimension, and fills in the maps, for which there is room. */
Status take_map_columns(Context *context, const MapTable *table, TypedSystem *typed);

#endif
