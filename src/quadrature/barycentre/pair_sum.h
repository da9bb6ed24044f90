/* The iterated barycentre rule (Gibbs, Hewett and Moiola) for a radial kernel. Name the
 * pairs of pieces, then finish. Each class of congruent pairs within them is summed only once. */
#ifndef HBEM_QUADRATURE_BARYCENTRE_PAIR_SUM_H
#define HBEM_QUADRATURE_BARYCENTRE_PAIR_SUM_H

#include "core/heap.h"
#include "quadrature/barycentre/tile_sum.h"

/* A zeroed PairSum is empty and may be freed. Every piece has mass 1, times the weight given. */
typedef struct {
    TileSum tiles;
    Heap waiting;    /* classes, by falling product of sizes */
    double *weights; /* one a class */
    size_t weight_capacity;
} PairSum;

/* All pairs of a piece's nodes, the diagonal included. */
Status pair_sum_add_self(Context *context, PairSum *sum, const Piece *piece, double weight);

/* The pairs of nodes that lie in different children. The two pieces are one set in one frame,
 * meshed alike, and differ at most in their measures. */
Status pair_sum_add_siblings(Context *context, PairSum *sum, const Piece *x, const Piece *y,
                             double weight);

/* The kernel takes distances in the frame of the mesh. */
Status pair_sum_finish(Context *context, PairSum *sum, const Kernel *kernel, double complex *value);
void pair_sum_free(PairSum *sum);

#endif
