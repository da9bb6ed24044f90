/* Fractint's .ifs files: entries NAME { rows }, with a row for each map. */
#ifndef HBEM_IO_SCREEN_FRACTINT_H
#define HBEM_IO_SCREEN_FRACTINT_H

#include "geometry/definition.h"
#include "io/screen/source.h"

/* Reads the source's entry, or its only one, and cuts up its text. The name and the maps belong to
 * the pool. */
Status read_fractint(Context *context, Pool *pool, const Source *source, const char **name,
                     MapSystem *system);

#endif
