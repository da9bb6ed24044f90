/* Means of a kernel over pairs of pieces, to a tolerance: separated, touching or equal. */
#ifndef HBEM_QUADRATURE_SINGULAR_PAIR_MEANS_H
#define HBEM_QUADRATURE_SINGULAR_PAIR_MEANS_H

#include "geometry/pairs/pair_class.h"
#include "kernel/kernel.h"

typedef struct {
    const Shape *first;
    const Shape *second; /* NULL for a point, at the placement's shift */
    double size;         /* the first piece's diameter, in the kernel's units */
    double height;       /* of a point above the shape's own space, in the first piece's frame */
    Placement placement;
} PiecePair;

/* Keeps the cubature rules and the solved classes from one call to the next. */
typedef struct PairMeans PairMeans;

/* The kernel is a kernel_power or a kernel_green. */
Status pair_means_create(Context *context, const Kernel *kernel, double tolerance,
                         PairMeans **means);
void pair_means_free(PairMeans *means);

/* Threaded, and the same to the last bit for any number of threads. Memory stays bounded over any
 * number of calls. */
Status pair_means_compute(Context *context, PairMeans *means, size_t count, const PiecePair *pairs,
                          double complex *values);

/* The largest relative error so far that comes from cutting off classes that do not close. */
double pair_means_truncation(const PairMeans *means);

/* The work so far, as the operations that a factorisation does in about the same time. */
double pair_means_operations(const PairMeans *means);

/* Nodes, in the shape's frame, that integrate over a piece of this size, to the tolerance: plane
 * waves of the kernel's wavenumber, and the kernel from any point at least `reach` radii from the
 * origin, which may be INFINITY. The nodes belong to the pool. */
Status pair_means_rule(Context *context, PairMeans *means, Pool *pool, const Shape *shape,
                       double size, double reach, Cloud *nodes);

#endif
