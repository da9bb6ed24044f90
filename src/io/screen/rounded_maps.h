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
    bool is_former; /* as version 1.0: padding counts as digits, and only shifts close contacts */
} TypedSystem;

/* The value of a fraction or an expression. It counts as having every decimal of a double. */
static inline Decimal exact_decimal(double value) {
    return (Decimal){.value = value, .last_place = -17};
}

/* Whether read_rounded_maps would take the map. */
bool is_contracting_similarity(int n, const TypedMap *map);

/* Refuses a map that rounding does not explain, and says in a note what was changed. The maps
 * belong to the pool. The typed numbers lose their padding. */
Status read_rounded_maps(Context *context, Pool *pool, const TypedSystem *typed, MapSystem *system);

#endif
