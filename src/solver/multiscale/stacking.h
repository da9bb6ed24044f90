/* The stacks among a screen's types; see geometry/pairs/stack.h. */
#ifndef HBEM_SOLVER_MULTISCALE_STACKING_H
#define HBEM_SOLVER_MULTISCALE_STACKING_H

#include "geometry/pairs/types.h"

/* A zeroed Stacking means none. */
typedef struct {
    double others; /* the most that lie on one piece */
    double gap;    /* the least between them, in diameters of the screen */
} Stacking;

/* From the types so far, which may be all of them. */
Stacking stacking_of(const TypeTable *types, bool is_complete);

/* How many pieces of this size act as one. */
static inline double stack_height(const Stacking *stacking, double size) {
    return size > stacking->gap ? 1 + stacking->others : 1;
}

#endif
