/* What the smooth part of the top matrix lacks: real blocks between elements less than a gap apart.
 * Each is stored once for its pair class, and multiplies many elements' coefficients at a time. */
#ifndef HBEM_SOLVER_MULTISCALE_TOP_NEAR_PART_H
#define HBEM_SOLVER_MULTISCALE_TOP_NEAR_PART_H

#include "solver/multiscale/top/smooth_part.h"

typedef struct {
    Index row, column; /* elements */
    TopPair pair;
} NearPair;

/* A zeroed NearPart is empty and may be freed. */
typedef struct {
    const Multiscale *top;
    /* In both orders. They are sorted by bands of rows, and within each by their blocks. */
    NearPair *pairs;
    size_t count, capacity;
    size_t band_height, *band_starts;
    Matrix *blocks;
    size_t most_width;
    double bytes, operations; /* of one product */
    Pool pool;
} NearPart;

/* Asks the hierarchy for the blocks, and then, once it has them, takes off their smooth parts. */
Status near_part_plan(Context *context, Multiscale *top, NearPart *part);
Status near_part_build(Context *context, Multiscale *top, const SmoothPart *smooth, NearPart *part);
void near_part_free(NearPart *part);

/* Adds the part times a column of coefficients. */
Status near_part_multiply(Context *context, const NearPart *part, const Matrix *vector,
                          const Matrix *product);

/* Adds its lower triangle to a complex matrix: the rows of `count` elements from `first`, and the
 * columns of those from `origin`. */
void near_part_add(const NearPart *part, size_t origin, size_t first, size_t count,
                   const Matrix *matrix);

#endif
