/* Cells that a spreadsheet has quoted because they hold line breaks. */
#ifndef HBEM_IO_TABLE_QUOTED_LINES_H
#define HBEM_IO_TABLE_QUOTED_LINES_H

#include "core/context.h"

/* Turns those breaks into spaces. As many empty lines follow the row, so that all lines keep their
 * numbers. The text may be freed and replaced. */
Status join_quoted_lines(Context *context, char **text);

#endif
