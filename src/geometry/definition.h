/* A screen as a file describes it: plain numbers in the user's coordinates. */
#ifndef HBEM_GEOMETRY_DEFINITION_H
#define HBEM_GEOMETRY_DEFINITION_H

#include "core/memory.h"
#include "geometry/similarity.h"

typedef struct {
    size_t map_count;
    Similarity *maps;
    double *weights; /* NULL for the Hausdorff measure */
    /* The error in ratios typed to a few digits. Within it, a dimension above n is read as n. */
    double rounding;
} MapSystem;

typedef struct {
    const char *name;
    MapSystem system;
    Similarity placement; /* in R^3; for a screen that is no union, unused */
    double share;         /* of the measure */
    bool has_index;       /* a penetrable medium, of this refractive index */
    double index_re, index_im;
} PartDefinition;

/* Nested unions are flattened. A screen that is no union has one part. */
typedef struct {
    Pool pool; /* owns everything here */
    const char *name, *description;
    int ambient; /* the default D, or 0 for n > 3 */
    bool is_union;
    size_t part_count;
    PartDefinition *parts;
} ScreenDefinition;

/* A refractive index N must be finite, with Re N > 0 and Im N >= 0. */
Status check_index(Context *context, double re, double im);
/* Whether any part has an index of its own. */
bool definition_has_index(const ScreenDefinition *definition);

#endif
