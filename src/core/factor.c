#include "core/factor.h"

#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

#include "core/machine/blas_gate.h"
#include "core/memory.h"
#include "core/random.h"

enum { PANEL_WIDTH = 64 };

/* The rook-pivoted form, since its solve works on all right-hand sides at once. */
static Status factor_symmetric(Context *context, Factor *factor, int *info) {
    const Matrix *a = &factor->matrix;
    Matrix work;
    TRY(matrix_create(context, COMPLEX, a->rows, 1, &factor->off_diagonal));
    TRY(matrix_create(context, COMPLEX, a->rows, PANEL_WIDTH, &work));
    *info = LAPACKE_zsytrf_rk_work(LAPACK_COL_MAJOR, 'L', (int)a->rows, complex_entry(a, 0, 0),
                                   (int)a->stride, complex_entry(&factor->off_diagonal, 0, 0),
                                   factor->pivots, complex_entry(&work, 0, 0),
                                   (int)(work.stride * PANEL_WIDTH));
    matrix_free(&work);
    return HBEM_OK;
}

/* Packs the real parts into the first half of each column. */
static Matrix pack_real_parts(const Matrix *matrix, bool is_lower) {
#pragma omp parallel for schedule(dynamic, 64)
    for (size_t j = 0; j < matrix->columns; j++) {
        double *column = real_entry(matrix, 0, j);
        for (size_t i = is_lower ? j : 0; i < matrix->rows; i++) {
            column[i] = column[2 * i];
        }
    }
    return (Matrix){REAL, matrix->rows, matrix->columns, 2 * matrix->stride, matrix->data};
}

static void solve_positive(const Matrix *factor, const Matrix *sides) {
    const Matrix packed = pack_real_parts(sides, false);
    LAPACKE_dpotrs_work(LAPACK_COL_MAJOR, 'L', (int)factor->rows, (int)packed.columns, factor->data,
                        (int)factor->stride, packed.data, (int)packed.stride);
    for (size_t j = 0; j < sides->columns; j++) {
        for (size_t i = sides->rows; i-- > 0;) {
            *complex_entry(sides, i, j) = *real_entry(&packed, i, j);
        }
    }
}

static Status decompose(Context *context, Factor *factor) {
    const Matrix *a = &factor->matrix;
    const int order = (int)a->rows;
    factor->pivots = allocate(context, a->rows, sizeof *factor->pivots);
    if (!factor->pivots) {
        return HBEM_OUT_OF_MEMORY;
    }
    int info = 0;
    if (factor->symmetry == SYMMETRIC) {
        TRY(factor_symmetric(context, factor, &info));
    } else if (factor->symmetry == POSITIVE) {
        factor->matrix = pack_real_parts(a, true);
        info = LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', order, a->data, (int)a->stride);
    } else if (a->scalar == REAL) {
        info = LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, order, order, a->data, (int)a->stride,
                                   factor->pivots);
    } else {
        info = LAPACKE_zgetrf_work(LAPACK_COL_MAJOR, order, order, complex_entry(a, 0, 0),
                                   (int)a->stride, factor->pivots);
    }
    const Matrix diagonal = {a->scalar, 1, a->rows, a->stride + 1, a->data};
    if (info != 0 || !matrix_is_finite(&diagonal)) {
        return FAIL(context, HBEM_SINGULAR, "the system of %d equations is singular", order);
    }
    return HBEM_OK;
}

Status factor_create(Context *context, Matrix *matrix, Symmetry symmetry, Factor *factor) {
    *factor = (Factor){.matrix = *matrix, .symmetry = symmetry};
    *matrix = (Matrix){0};
    blas_enter();
    const Status status = decompose(context, factor);
    blas_leave();
    if (status != HBEM_OK) {
        factor_free(factor);
    }
    return status;
}

void factor_free(Factor *factor) {
    matrix_free(&factor->matrix);
    matrix_free(&factor->off_diagonal);
    free(factor->pivots);
    factor->pivots = NULL;
}

Status factor_solve(Context *context, const Factor *factor, const Matrix *sides) {
    const Matrix *a = &factor->matrix;
    const int order = (int)a->rows;
    const int count = (int)sides->columns;
    blas_enter();
    if (factor->symmetry == SYMMETRIC) {
        LAPACKE_zsytrs_3_work(LAPACK_COL_MAJOR, 'L', order, count, complex_entry(a, 0, 0),
                              (int)a->stride, complex_entry(&factor->off_diagonal, 0, 0),
                              factor->pivots, complex_entry(sides, 0, 0), (int)sides->stride);
    } else if (factor->symmetry == POSITIVE) {
        solve_positive(a, sides);
    } else if (a->scalar == REAL) {
        LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', order, count, a->data, (int)a->stride,
                            factor->pivots, sides->data, (int)sides->stride);
    } else {
        LAPACKE_zgetrs_work(LAPACK_COL_MAJOR, 'N', order, count, complex_entry(a, 0, 0),
                            (int)a->stride, factor->pivots, complex_entry(sides, 0, 0),
                            (int)sides->stride);
    }
    blas_leave();
    if (!matrix_is_finite(sides)) {
        return FAIL(context, HBEM_SINGULAR, "the system of %d equations has no finite solution",
                    order);
    }
    return HBEM_OK;
}

Status solve_factored(Context *context, void *factor, const Matrix *sides) {
    return factor_solve(context, factor, sides);
}

Status inverse_norm(Context *context, Solve solve, void *system, int steps, const Matrix *mode,
                    double *norm) {
    uint64_t seed = 1;
    for (size_t i = 0; i < 2 * mode->rows; i++) {
        mode->data[i] = random_signed(&seed);
    }
    for (int step = 0; step <= steps; step++) {
        if (step > 0) {
            TRY(solve(context, system, mode));
        }
        *norm = column_norm(mode);
        matrix_scale(mode, 1 / *norm);
    }
    return HBEM_OK;
}
