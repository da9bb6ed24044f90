#include "core/matrix.h"

#include <cblas.h>
#include <limits.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "core/machine/blas_gate.h"
#include "core/memory.h"

enum { HUGE_PAGE = 2 << 20, TRANSPOSE_TILE = 32 };

/* Filling a large matrix costs little more than its page faults, which huge pages cut 512-fold. */
static void ask_for_huge_pages(char *memory, size_t bytes) {
#ifdef MADV_HUGEPAGE
    if (bytes >= 2 * (size_t)HUGE_PAGE) {
        const size_t skipped = -(uintptr_t)memory % HUGE_PAGE;
        (void)madvise(memory + skipped, (bytes - skipped) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
    }
#endif
}

static size_t entry_count(size_t rows, size_t columns) {
    return (rows > 0 ? rows : 1) * (columns + 1) + 8;
}

double matrix_bytes(Scalar scalar, size_t rows, size_t columns) {
    return (double)(entry_count(rows, columns) * (size_t)scalar * sizeof(double));
}

Status matrix_create(Context *context, Scalar scalar, size_t rows, size_t columns, Matrix *matrix) {
    *matrix = (Matrix){0};
    if (rows >= INT_MAX || columns >= INT_MAX) {
        return FAIL(context, HBEM_OUT_OF_MEMORY, "a matrix of %zu by %zu is too large for LAPACK",
                    rows, columns);
    }
    const size_t stride = rows > 0 ? rows : 1;
    const size_t entries = entry_count(rows, columns);
    double *data = allocate(context, entries, (size_t)scalar * sizeof *data);
    if (!data) {
        return HBEM_OUT_OF_MEMORY;
    }
    ask_for_huge_pages((char *)data, entries * (size_t)scalar * sizeof *data);
    *matrix = (Matrix){scalar, rows, columns, stride, data};
    return HBEM_OK;
}

void matrix_free(Matrix *matrix) {
    free(matrix->data);
    *matrix = (Matrix){0};
}

static void copy_entry(const Matrix *from, const double *source, const Matrix *to, double *target) {
    target[0] = source[0];
    if (to->scalar == COMPLEX) {
        target[1] = from->scalar == COMPLEX ? source[1] : 0;
    }
}

static void transpose(const Matrix *from, const Matrix *to) {
    for (size_t first = 0; first < to->rows; first += TRANSPOSE_TILE) {
        const size_t end = first + TRANSPOSE_TILE < to->rows ? first + TRANSPOSE_TILE : to->rows;
        for (size_t j = 0; j < to->columns; j++) {
            for (size_t i = first; i < end; i++) {
                copy_entry(from, real_entry(from, j, i), to, real_entry(to, i, j));
            }
        }
    }
}

void matrix_copy(const Matrix *from, Orientation orientation, const Matrix *to) {
    if (orientation == TRANSPOSED) {
        transpose(from, to);
        return;
    }
    for (size_t j = 0; j < to->columns; j++) {
        if (from->scalar == to->scalar) {
            memcpy(real_entry(to, 0, j), real_entry(from, 0, j),
                   to->rows * (size_t)to->scalar * sizeof(double));
            continue;
        }
        for (size_t i = 0; i < to->rows; i++) {
            copy_entry(from, real_entry(from, i, j), to, real_entry(to, i, j));
        }
    }
}

Status matrix_clone(Context *context, const Matrix *from, Orientation orientation, Scalar scalar,
                    Matrix *clone) {
    const bool as_is = orientation == AS_IS;
    TRY(matrix_create(context, scalar, as_is ? from->rows : from->columns,
                      as_is ? from->columns : from->rows, clone));
    matrix_copy(from, orientation, clone);
    return HBEM_OK;
}

void matrix_clear(const Matrix *matrix) {
    for (size_t j = 0; j < matrix->columns; j++) {
        memset(real_entry(matrix, 0, j), 0, matrix->rows * (size_t)matrix->scalar * sizeof(double));
    }
}

void matrix_scale(const Matrix *matrix, double factor) {
    blas_enter();
    for (size_t j = 0; j < matrix->columns && factor != 1; j++) {
        cblas_dscal((int)(matrix->rows * (size_t)matrix->scalar), factor, real_entry(matrix, 0, j),
                    1);
    }
    blas_leave();
}

void matrix_multiply(double alpha, const Matrix *a, Orientation a_orientation, const Matrix *b,
                     Orientation b_orientation, double beta, const Matrix *c) {
    const CBLAS_TRANSPOSE a_form = a_orientation == AS_IS ? CblasNoTrans : CblasTrans;
    const CBLAS_TRANSPOSE b_form = b_orientation == AS_IS ? CblasNoTrans : CblasTrans;
    const int inner = (int)(a_orientation == AS_IS ? a->columns : a->rows);
    blas_enter();
    if (c->scalar == REAL) {
        cblas_dgemm(CblasColMajor, a_form, b_form, (int)c->rows, (int)c->columns, inner, alpha,
                    a->data, (int)a->stride, b->data, (int)b->stride, beta, c->data,
                    (int)c->stride);
    } else {
        const double complex factors[2] = {alpha, beta};
        cblas_zgemm(CblasColMajor, a_form, b_form, (int)c->rows, (int)c->columns, inner,
                    &factors[0], a->data, (int)a->stride, b->data, (int)b->stride, &factors[1],
                    c->data, (int)c->stride);
    }
    blas_leave();
}

/* A complex column is a real matrix of two rows, which multiplies from the other side. */
void matrix_apply_real(const Matrix *a, Orientation orientation, const Matrix *b, const Matrix *c) {
    for (size_t j = 0; j < c->columns; j++) {
        const Matrix from = {REAL, 2, b->rows, 2, real_entry(b, 0, j)};
        const Matrix to = {REAL, 2, c->rows, 2, real_entry(c, 0, j)};
        matrix_multiply(1, &from, AS_IS, a, orientation == AS_IS ? TRANSPOSED : AS_IS, 0, &to);
    }
}

double column_norm(const Matrix *matrix) {
    blas_enter();
    const double norm = cblas_dnrm2((int)(matrix->rows * (size_t)matrix->scalar), matrix->data, 1);
    blas_leave();
    return norm;
}

bool matrix_is_finite(const Matrix *matrix) {
    for (size_t j = 0; j < matrix->columns; j++) {
        const double *column = real_entry(matrix, 0, j);
        for (size_t i = 0; i < matrix->rows * (size_t)matrix->scalar; i++) {
            if (!isfinite(column[i])) {
                return false;
            }
        }
    }
    return true;
}
