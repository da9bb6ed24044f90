/* Choosing the columns of a point file that hold the coordinates. */
#ifndef HBEM_IO_TABLE_TABLE_COLUMNS_H
#define HBEM_IO_TABLE_TABLE_COLUMNS_H

#include "core/context.h"
#include "io/table/table.h"

/* Completes the layout from the first row, the header or NULL, and the row of units if any. */
Status assign_columns(Context *context, const Cells *row, const Header *header, Line units,
                      TableLayout *layout);

#endif
