/* Triangular, orthogonal and singular value decompositions of real matrices. */
#ifndef HBEM_CORE_DECOMPOSE_H
#define HBEM_CORE_DECOMPOSE_H

#include "core/matrix.h"

/* A = L L^T in the lower triangle. False, and A spoilt, unless it is positive definite. */
bool cholesky(const Matrix *a);
void cholesky_solve(const Matrix *lower, const Matrix *sides);

typedef enum { LOWER, UPPER } Triangle;
typedef enum { FROM_LEFT, FROM_RIGHT } Side;

/* b = T^-1 b or b T^-1, and b = T b; with T a triangle of `t`, or its transpose. */
void triangle_solve(const Matrix *t, Triangle triangle, Orientation orientation, Side side,
                    const Matrix *b);
void triangle_multiply(const Matrix *t, Triangle triangle, Orientation orientation,
                       const Matrix *b);

/* Leaves the R of A = Q R in the upper triangle of a tall A. */
Status triangular_factor(Context *context, const Matrix *a);
/* A = Q R for a tall A, which Q overwrites. The caller frees R, even on failure. */
Status thin_qr(Context *context, const Matrix *a, Matrix *r);

/* Overwrites the leading columns of A with its left singular vectors. There are as many values as
 * its lesser dimension, and they fall. */
Status left_singular_vectors(Context *context, const Matrix *a, double *values);

#endif
