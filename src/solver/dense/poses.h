/* A block is the same, but for the order of its rows and columns, when either piece is turned by a
 * symmetry of its attractor; and Galerkin's is the transpose when the pieces change places. So each
 * pair of pieces is brought to a standard pose before its class is looked up. */
#ifndef HBEM_SOLVER_DENSE_POSES_H
#define HBEM_SOLVER_DENSE_POSES_H

#include "geometry/mesh.h"
#include "geometry/pairs/pair_class.h"

/* With P the placement, after any swap, the standard one is g^-1 P h for these turns g and h. */
typedef struct {
    uint8_t turns[2];
    bool is_swapped;
} Pose;

typedef struct {
    const Piece *pieces[2];
    Placement placement;
    Pose pose;
} PosedPair;

/* A zeroed Poses leaves every pair as it is, and may be freed. */
typedef struct {
    struct Turning *by_piece;
    Pool pool;
} Poses;

Status poses_create(Context *context, const Mesh *mesh, Poses *poses);
void poses_free(Poses *poses);

/* Rounding may give equivalent pairs different poses. That costs a repeat, never a wrong block. */
void poses_standardise(const Poses *poses, const Piece *rows, const Piece *columns,
                       const Placement *placement, PosedPair *posed);

/* Line i of one block is line sources[i] of another, whose line i is line targets[i] of the first.
 * Both are NULL if the order is the same. */
typedef struct {
    const uint32_t *sources, *targets;
} Reordering;

/* For the rows (side 0) or columns (side 1) of a block, against the first of its class; or against
 * the transpose of that, if only one of them was swapped. */
Reordering poses_reordering(const Poses *poses, Pose first, const PosedPair *block, int side);

#endif
