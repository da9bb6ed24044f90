/* For each kind of piece, every placement in its frame of another piece that can lie within reach
 * of it. Each neighbour is smaller than the piece, or cannot be split. */
#ifndef HBEM_GEOMETRY_PAIRS_NEIGHBOURS_H
#define HBEM_GEOMETRY_PAIRS_NEIGHBOURS_H

#include "geometry/mesh.h"
#include "geometry/pairs/pair_class.h"

/* A zeroed Neighbours is empty and may be freed. */
typedef struct {
    PairTable classes; /* tagged with the piece and its neighbour */
    size_t *last;      /* by the index of a piece: its last class, or NO_CLASS */
    size_t *previous;  /* by class: the one before it of the same piece */
} Neighbours;

/* The pieces may be their own children, as in a mesh without end. Placements that do not recur are
 * followed only until the piece is `least_size` times the one in which the two part. */
Status neighbours_create(Context *context, size_t count, const Piece *pieces, double reach,
                         double least_size, Neighbours *neighbours);
void neighbours_free(Neighbours *neighbours);

#endif
