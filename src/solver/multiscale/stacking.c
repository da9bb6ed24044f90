#include "solver/multiscale/stacking.h"

#include <math.h>

#include "geometry/pairs/stack.h"

/* Where the type was first met. */
static double first_size(const PieceType *type) {
    double size = 1;
    for (; type->parent; type = type->parent) {
        size *= type->parent->form->shape->maps[type->child].ratio;
    }
    return size;
}

static Stacking stacking_on(const TypeTable *types, const PieceType *type) {
    Stacking stacking = {.gap = INFINITY};
    for (size_t s = 0; s < type->site_count; s++) {
        Placement placement;
        const Form *other = sites_get(&types->sites, type->sites[s], &placement);
        const double offset = stack_offset(type->form->shape, other->shape, &placement.map);
        if (isfinite(offset)) {
            stacking.others++;
            stacking.gap = fmin(stacking.gap, offset * first_size(type));
        }
    }
    return stacking;
}

Stacking stacking_of(const TypeTable *types, bool is_complete) {
    Stacking whole = {.gap = INFINITY};
    for (size_t t = 1; t < types->count; t++) {
        const Stacking own = stacking_on(types, types->types[t]);
        /* Where curves are out of step, ever smaller pieces have closer barycentres. */
        const bool may_narrow =
            !is_complete && own.others > 0 && attractor_is_sparse(types->types[t]->form->shape);
        whole.others = fmax(whole.others, own.others);
        whole.gap = fmin(whole.gap, may_narrow ? 0 : own.gap);
    }
    whole.gap = fmax(whole.gap, types->types[0]->form->shape->resolution);
    return whole;
}
