/* Sums of a radial kernel over rectangles of pairs of nodes. A rectangle is cut into tiles, one
 * block of nodes by another, which threads make and sum with the vector kernels. */
#ifndef HBEM_QUADRATURE_BARYCENTRE_TILE_SUM_H
#define HBEM_QUADRATURE_BARYCENTRE_TILE_SUM_H

#include "geometry/pairs/pair_class.h"
#include "kernel/kernel.h"
#include "quadrature/barycentre/node_block.h"

/* A zeroed TileSum is empty and may be freed. */
typedef struct {
    PairTable classes; /* tagged by pieces */
    NodeCache nodes;
    struct Rectangle *rectangles;
    size_t count, capacity;
    size_t tile_count;
    double work; /* values of the kernel */
} TileSum;

/* All pairs of nodes of two pieces, placed as a class of the table says. For NO_CLASS the two share
 * a frame. */
Status tile_sum_add(Context *context, TileSum *sum, const Piece *first, const Piece *second,
                    size_t class_index, double weight);
/* As pair_sum_add_siblings. */
Status tile_sum_add_siblings(Context *context, TileSum *sum, const Piece *x, const Piece *y,
                             double weight);

/* The kernel takes distances in the frame of the mesh. Refuses a sum that would take days, and
 * nodes that coincide where the kernel is singular. */
Status tile_sum_evaluate(Context *context, const TileSum *sum, const Kernel *kernel,
                         double complex *value);
void tile_sum_free(TileSum *sum);

#define EVERY_CHILD SIZE_MAX

/* The kernel summed from a point in a piece's frame, where it takes its distances, over the nodes
 * outside one child, or over EVERY_CHILD. */
Status point_sum(Context *context, const Kernel *kernel, const Piece *piece, const double *point,
                 size_t omitted_child, double complex *value);

#endif
