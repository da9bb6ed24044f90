/* The first pass up the tree: every skeleton, and with it the cost of the merges. */
#ifndef HBEM_SOLVER_RECURSIVE_COMPRESSION_H
#define HBEM_SOLVER_RECURSIVE_COMPRESSION_H

#include "solver/recursive/band_store.h"
#include "solver/skeleton/skeleton_tree.h"
#include "solver/work.h"

/* Compresses every piece that has no skeleton yet. Gives up as soon as the merges cannot be
 * afforded. */
Status compress_for_merging(Context *context, Scatterer *scatterer, const Elements *elements,
                            const BandKey *key, Work *work, SkeletonTree *tree);

#endif
