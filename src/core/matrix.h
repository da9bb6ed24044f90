/* Dense matrices, real or complex, by columns; and every BLAS and LAPACK call on them. */
#ifndef HBEM_CORE_MATRIX_H
#define HBEM_CORE_MATRIX_H

#include <stdbool.h>

#include "core/complex_number.h"
#include "core/context.h"

/* The value is the number of doubles in an entry. */
typedef enum { REAL = 1, COMPLEX = 2 } Scalar;

/* A zeroed Matrix is empty and may be freed. */
typedef struct {
    Scalar scalar;
    size_t rows, columns;
    size_t stride; /* entries from one column to the next */
    double *data;
} Matrix;

/* Zeroed, with spare room at the end, which OpenBLAS 0.3.21's zgemv reads. */
Status matrix_create(Context *context, Scalar scalar, size_t rows, size_t columns, Matrix *matrix);
void matrix_free(Matrix *matrix);
/* What that takes, the spare room included. */
double matrix_bytes(Scalar scalar, size_t rows, size_t columns);

static inline double *real_entry(const Matrix *matrix, size_t row, size_t column) {
    return matrix->data + (size_t)matrix->scalar * (row + column * matrix->stride);
}

static inline double complex *complex_entry(const Matrix *matrix, size_t row, size_t column) {
    return (double complex *)real_entry(matrix, row, column);
}

/* A view, which is not freed. */
static inline Matrix matrix_block(const Matrix *matrix, size_t row, size_t column, size_t rows,
                                  size_t columns) {
    return (Matrix){matrix->scalar, rows, columns, matrix->stride, real_entry(matrix, row, column)};
}

typedef enum { AS_IS, TRANSPOSED } Orientation;

/* to = from or its transpose. Real entries may go into a complex matrix. */
void matrix_copy(const Matrix *from, Orientation orientation, const Matrix *to);
Status matrix_clone(Context *context, const Matrix *from, Orientation orientation, Scalar scalar,
                    Matrix *clone);

void matrix_clear(const Matrix *matrix);
void matrix_scale(const Matrix *matrix, double factor);

/* c = alpha a b + beta c, all of one scalar type. Transposes are never conjugated. */
void matrix_multiply(double alpha, const Matrix *a, Orientation a_orientation, const Matrix *b,
                     Orientation b_orientation, double beta, const Matrix *c);

/* c = a b, for a small real a, and complex b and c. */
void matrix_apply_real(const Matrix *a, Orientation orientation, const Matrix *b, const Matrix *c);

/* The Euclidean norm of the first column. */
double column_norm(const Matrix *matrix);

bool matrix_is_finite(const Matrix *matrix);

#endif
