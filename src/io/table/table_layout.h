/* Finding a point file's header, delimiter and first row. */
#ifndef HBEM_IO_TABLE_TABLE_LAYOUT_H
#define HBEM_IO_TABLE_TABLE_LAYOUT_H

#include "core/context.h"
#include "io/table/table.h"

/* The layout's file and ambient dimension are set already. Notes tell what is skipped. */
Status find_table_layout(Context *context, const char *text, TableLayout *layout);

#endif
