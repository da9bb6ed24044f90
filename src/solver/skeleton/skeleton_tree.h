/* The skeletons of all kinds of piece in a mesh. */
#ifndef HBEM_SOLVER_SKELETON_SKELETON_TREE_H
#define HBEM_SOLVER_SKELETON_SKELETON_TREE_H

#include "solver/skeleton/proxies.h"
#include "solver/work.h"

/* How accurate a solution must be, and how closely it is looked at. */
typedef struct {
    double tolerance;
    double closest; /* the least distance of a field point or a source; may be INFINITY */
} Demand;

/* A zeroed SkeletonTree is empty and may be freed. */
typedef struct {
    size_t count;
    Skeleton *own;             /* by piece; the first, for the whole shape, is never compressed */
    const Skeleton **by_piece; /* those, or leaves from elsewhere; NULL until there is one */
    double bytes;              /* with their responses */
} SkeletonTree;

Status skeleton_tree_create(Context *context, const Mesh *mesh, SkeletonTree *tree);
void skeleton_tree_free(SkeletonTree *tree);

/* Makes a piece a leaf with these points. */
Status skeleton_tree_leaf(Context *context, const Problem *problem, const Piece *piece,
                          const Cloud *points, SkeletonTree *tree);

/* Compresses every piece that has children but no skeleton, and whose children have one. With a
 * work account, that is for merging, which is charged to it. Without, the skeletons serve only for
 * fields beyond their reach. */
Status skeleton_tree_compress(Context *context, const Problem *problem, const Mesh *mesh,
                              const Demand *demand, Work *work, SkeletonTree *tree);

/* How much of the solution is decided within pieces of this size, and so how much errors there
 * count: from 0 to 1. */
double solution_share(const Problem *problem, const Demand *demand, double size);

#endif
