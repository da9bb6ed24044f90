/* The part of the top matrix that the smooth kernel gives, between the elements' skeletons. For
 * elements that are a gap apart it is the whole block. */
#ifndef HBEM_SOLVER_MULTISCALE_TOP_SMOOTH_PART_H
#define HBEM_SOLVER_MULTISCALE_TOP_SMOOTH_PART_H

#include "field/grid/convolution.h"
#include "solver/multiscale/top/top.h"

/* A zeroed SmoothPart is empty and may be freed. */
typedef struct {
    const Multiscale *top;
    SmoothKernel kernel;
    const Moments **moments; /* by element */
    size_t *first_points;    /* likewise, and the end */
    size_t most_points, most_width;
    Cloud points;
    Matrix charges; /* room for them */
    Convolution convolution;
    double bytes, operations; /* of one product */
    Pool pool;
} SmoothPart;

/* Asks the hierarchy for the moments, and then, once it has them, builds the grid. */
Status smooth_part_plan(Context *context, Multiscale *top, SmoothPart *part);
Status smooth_part_build(Context *context, Multiscale *top, SmoothPart *part);
void smooth_part_free(SmoothPart *part);

/* product = the part times a column of coefficients. */
Status smooth_part_multiply(Context *context, const SmoothPart *part, const Matrix *vector,
                            const Matrix *product);

/* One block: its real part, or for a complex matrix all of it. A column of `room` is for one
 * thread. */
Status smooth_block_room(Context *context, const SmoothPart *part, Matrix *room);
void smooth_block(const SmoothPart *part, size_t row, size_t column, const Matrix *room,
                  const Matrix *block);
double smooth_block_operations(double point_pairs, double width);

#endif
