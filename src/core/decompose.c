#include "core/decompose.h"

#include <cblas.h>
#include <lapacke.h>

#include "core/machine/blas_gate.h"

/* LAPACK's blocked routines want this many columns of workspace. */
enum { PANEL_WIDTH = 72 };

bool cholesky(const Matrix *a) {
    blas_enter();
    const int info =
        LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', (int)a->rows, a->data, (int)a->stride);
    blas_leave();
    return info == 0;
}

void cholesky_solve(const Matrix *lower, const Matrix *sides) {
    triangle_solve(lower, LOWER, AS_IS, FROM_LEFT, sides);
    triangle_solve(lower, LOWER, TRANSPOSED, FROM_LEFT, sides);
}

void triangle_solve(const Matrix *t, Triangle triangle, Orientation orientation, Side side,
                    const Matrix *b) {
    blas_enter();
    cblas_dtrsm(CblasColMajor, side == FROM_LEFT ? CblasLeft : CblasRight,
                triangle == LOWER ? CblasLower : CblasUpper,
                orientation == AS_IS ? CblasNoTrans : CblasTrans, CblasNonUnit, (int)b->rows,
                (int)b->columns, 1, t->data, (int)t->stride, b->data, (int)b->stride);
    blas_leave();
}

void triangle_multiply(const Matrix *t, Triangle triangle, Orientation orientation,
                       const Matrix *b) {
    blas_enter();
    cblas_dtrmm(CblasColMajor, CblasLeft, triangle == LOWER ? CblasLower : CblasUpper,
                orientation == AS_IS ? CblasNoTrans : CblasTrans, CblasNonUnit, (int)b->rows,
                (int)b->columns, 1, t->data, (int)t->stride, b->data, (int)b->stride);
    blas_leave();
}

/* Without an R to fill, Q is not formed. */
static Status householder(Context *context, const Matrix *a, const Matrix *r) {
    const int rows = (int)a->rows;
    const int columns = (int)a->columns;
    Matrix work;
    TRY(matrix_create(context, REAL, a->columns, PANEL_WIDTH + 1, &work));
    double *scales = real_entry(&work, 0, PANEL_WIDTH);
    blas_enter();
    LAPACKE_dgeqrf_work(LAPACK_COL_MAJOR, rows, columns, a->data, (int)a->stride, scales, work.data,
                        columns * PANEL_WIDTH);
    if (r) {
        LAPACKE_dlacpy_work(LAPACK_COL_MAJOR, 'U', columns, columns, a->data, (int)a->stride,
                            r->data, (int)r->stride);
        LAPACKE_dorgqr_work(LAPACK_COL_MAJOR, rows, columns, columns, a->data, (int)a->stride,
                            scales, work.data, columns * PANEL_WIDTH);
    }
    blas_leave();
    matrix_free(&work);
    return HBEM_OK;
}

Status triangular_factor(Context *context, const Matrix *a) {
    return householder(context, a, NULL);
}

Status thin_qr(Context *context, const Matrix *a, Matrix *r) {
    TRY(matrix_create(context, REAL, a->columns, a->columns, r));
    return householder(context, a, r);
}

Status left_singular_vectors(Context *context, const Matrix *a, double *values) {
    const size_t least = a->rows < a->columns ? a->rows : a->columns;
    Matrix work;
    TRY(matrix_create(context, REAL, a->rows + a->columns, least + PANEL_WIDTH, &work));
    blas_enter();
    const int info = LAPACKE_dgesvd_work(LAPACK_COL_MAJOR, 'O', 'N', (int)a->rows, (int)a->columns,
                                         a->data, (int)a->stride, values, NULL, 1, NULL, 1,
                                         work.data, (int)(work.rows * work.columns));
    blas_leave();
    matrix_free(&work);
    return info == 0 ? HBEM_OK
                     : FAIL(context, HBEM_SINGULAR, "the singular values did not converge");
}
