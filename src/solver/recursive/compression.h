/* The first pass up the tree: every skeleton, and with it the cost of the merges. */
#ifndef HBEM_SOLVER_RECURSIVE_COMPRESSION_H
#define HBEM_SOLVER_RECURSIVE_COMPRESSION_H

#include "solver/recursive/demand.h"
#include "solver/skeleton/skeleton_tree.h"
#include "solver/work.h"

/* Compresses every piece that has no skeleton yet. Gives up as soon as the merges cannot be
 * afforded. */
Status compress_for_merging(Context *context, const Problem *problem, const Mesh *mesh,
                            const Demand *demand, Work *work, SkeletonTree *tree);

#endif
