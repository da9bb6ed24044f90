/* Similarities from affine maps whose numbers were rounded to a few digits. */
#ifndef HBEM_IO_SCREEN_ROUNDED_MAPS_H
#define HBEM_IO_SCREEN_ROUNDED_MAPS_H

#include "geometry/definition.h"
#include "io/text/number.h"

/* x -> linear x + shift in R^2 or R^3, as typed. */
typedef struct {
    size_t line;
    Decimal linear[MAX_AMBIENT * MAX_AMBIENT]; /* n by n, by rows */
    Decimal shift[MAX_AMBIENT];
} TypedMap;

typedef struct {
    const char *file, *name;
    int n;
    size_t count;
    TypedMap *maps;
} TypedSystem;

/* Refuses a map that rounding does not explain, and says in a note what was changed. The maps
 * belong to the pool. */
Status read_rounded_maps(Context *context, Pool *pool, const TypedSystem *typed, MapSystem *system);

#endif
