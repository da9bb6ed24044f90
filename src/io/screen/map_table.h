/* Tables with a row for each map, such as a b c d e f p: as CSV, plain columns or a pasted array.
 */
#ifndef HBEM_IO_SCREEN_MAP_TABLE_H
#define HBEM_IO_SCREEN_MAP_TABLE_H

#include "geometry/definition.h"
#include "io/screen/source.h"

/* The maps belong to the pool. */
Status read_map_table(Context *context, Pool *pool, const Source *source, MapSystem *system);

#endif
