/* The levels of a static chain. */
#ifndef HBEM_SOLVER_RECURSIVE_STATIC_LEVEL_H
#define HBEM_SOLVER_RECURSIVE_STATIC_LEVEL_H

#include "solver/skeleton/skeleton.h"

/* A rough response to start from: the Hausdorff measure on a few nodes. */
Status static_leaf(Context *context, const Shape *attractor, int ambient, Skeleton *leaf);

/* Gives a compressed skeleton, whose children are all one, its response. The children's resistance
 * is first corrected so that the parent's is the same. */
Status static_merge(Context *context, Skeleton *skeleton);

/* How much two responses differ, as a relative change in a capacity. */
double static_change(const Skeleton *before, const Skeleton *after);

#endif
