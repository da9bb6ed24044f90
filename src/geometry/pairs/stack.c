#include "geometry/pairs/stack.h"

#include <math.h>

#include "geometry/pairs/contact.h"

/* Pieces are stacked if their offset is below this, in diameters of the smaller. */
static const double stacked_distance = 0.25;
/* From this dimension on, a set has room for pieces that lie side by side. */
static const double sparse_dimension = 1.3;
/* A wedge has stacked pieces of all sizes, but only one contact. So below the largest of them, only
 * offsets under this part of a diameter count. */
static const double narrow_offset = 1e-3;
/* The search for the least offset ends at so many contacts, or at pieces of so many resolutions. */
static const double most_contacts = 1000, least_resolutions = 100;

bool attractor_is_sparse(const Shape *attractor) {
    return attractor->dimension < sparse_dimension;
}

/* Thin solids lie close even when they are merely side by side. */
double stack_offset(const Shape *first, const Shape *second, const Similarity *map) {
    double centre[MAX_DIMENSION];
    similarity_apply(map, second->barycentre, centre);
    const double offset = vector_distance(first->n, centre, first->barycentre);
    const double most = stacked_distance * fmin(map->ratio, 1);
    const bool is_sparse = attractor_is_sparse(first);
    return offset < most && is_sparse == attractor_is_sparse(second) &&
                   (is_sparse || offset < most * shape_breadth(first))
               ? offset
               : INFINITY;
}

static double offset_of(const WalkedPair *pair) {
    return stack_offset(pair->first.shape, pair->second.shape, &pair->placement->map);
}

static void widen(void *user, const WalkedPair *pair) {
    double *widest = user;
    const double offset = offset_of(pair);
    *widest = isfinite(offset) ? fmax(*widest, pair->first.size * offset) : *widest;
}

double widest_stack_offset(const Shape *shape, double h) {
    double widest = 0;
    (void)contact_visit(shape, h, INFINITY, widen, &widest);
    return widest;
}

typedef struct {
    double least;
    double limit; /* of the offsets that count, in diameters of their pieces */
} Narrowest;

static void narrow(void *user, const WalkedPair *pair) {
    Narrowest *search = user;
    const double offset = offset_of(pair);
    if (offset < search->limit * fmin(pair->placement->map.ratio, 1)) {
        search->least = fmin(search->least, pair->first.size * offset);
    }
}

double least_stack_offset(const Shape *shape) {
    const double step = fmin(slowest_map_ratio(shape), 0.5);
    Narrowest search = {INFINITY, stacked_distance};
    double h = shape->largest_ratio;
    double count = 1;
    while (count > 0 && count < most_contacts && h > least_resolutions * shape->resolution) {
        count = contact_visit(shape, h, most_contacts, narrow, &search);
        search.limit = isinf(search.least) ? stacked_distance : narrow_offset;
        h *= step;
    }
    return search.least;
}
