/* The skeletons of all kinds of piece in a mesh. */
#ifndef HBEM_SOLVER_SKELETON_SKELETON_TREE_H
#define HBEM_SOLVER_SKELETON_SKELETON_TREE_H

#include "solver/skeleton/proxies.h"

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

/* Gives a piece, whose children have skeletons, one with no points yet. */
Status skeleton_tree_branch(Context *context, const Problem *problem, const Piece *piece,
                            SkeletonTree *tree);

#endif
