/* The skeletons of a tree, and with them the cost of its merges. */
#ifndef HBEM_SOLVER_RECURSIVE_COMPRESSION_H
#define HBEM_SOLVER_RECURSIVE_COMPRESSION_H

#include "solver/recursive/band_store.h"
#include "solver/skeleton/skeleton_tree.h"
#include "solver/work.h"

typedef struct {
    Scatterer *scatterer;
    const Problem *problem;
    BandKey key;
    Neighbours neighbours;
    Work *work;
    SkeletonTree *tree;
} Compressor;

/* How many times finer a shape's skeleton must be, because small children cluster its points. */
double clustering(const Shape *shape);

/* For a piece that has its children, but no points yet. Gives up if its merge cannot be afforded.
 */
Status compress_for_merging(Context *context, const Compressor *compressor, const Piece *piece);

#endif
