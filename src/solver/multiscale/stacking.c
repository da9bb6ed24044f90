#include "solver/multiscale/stacking.h"

#include <math.h>

#include "solver/multiscale/tuning.h"

/* Where the type was first met. */
static double first_size(const PieceType *type) {
    double size = 1;
    for (; type->parent; type = type->parent) {
        size *= type->parent->form->shape->maps[type->child].ratio;
    }
    return size;
}

static bool is_sparse(const Shape *shape) {
    return shape->dimension < 1 + row_dimensions;
}

/* The distance is between barycentres, in diameters of the smaller piece. Thin solids lie close
 * even when they are merely side by side. */
static bool are_stacked(const Shape *own, const Shape *other, double distance) {
    return distance < stacked_distance && is_sparse(own) == is_sparse(other) &&
           (is_sparse(own) || distance < stacked_distance * shape_breadth(own));
}

static Stacking stacking_on(const TypeTable *types, const PieceType *type) {
    const Shape *own = type->form->shape;
    Stacking stacking = {.gap = INFINITY};
    for (size_t s = 0; s < type->site_count; s++) {
        Placement placement;
        double centre[MAX_DIMENSION];
        const Form *other = sites_get(&types->sites, type->sites[s], &placement);
        similarity_apply(&placement.map, other->shape->barycentre, centre);
        const double distance = vector_distance(own->n, centre, own->barycentre);
        if (are_stacked(own, other->shape, distance / placement.map.ratio)) {
            stacking.others++;
            stacking.gap = fmin(stacking.gap, distance * first_size(type));
        }
    }
    return stacking;
}

Stacking stacking_of(const TypeTable *types, bool is_complete) {
    Stacking whole = {.gap = INFINITY, .seen_gap = INFINITY};
    for (size_t t = 1; t < types->count; t++) {
        const Stacking own = stacking_on(types, types->types[t]);
        /* Where curves are out of step, ever smaller pieces have closer barycentres. */
        const bool may_narrow =
            !is_complete && own.others > 0 && is_sparse(types->types[t]->form->shape);
        whole.others = fmax(whole.others, own.others);
        whole.gap = fmin(whole.gap, may_narrow ? 0 : own.gap);
        whole.seen_gap = fmin(whole.seen_gap, own.gap);
    }
    const double resolution = types->types[0]->form->shape->resolution;
    whole.gap = fmax(whole.gap, resolution);
    whole.seen_gap = fmax(whole.seen_gap, resolution);
    return whole;
}
