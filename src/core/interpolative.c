#include "core/interpolative.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/machine/blas_gate.h"
#include "core/memory.h"
#include "core/random.h"

enum { BLOCK = 32, SKETCH_ROWS = BLOCK + 8 };

typedef struct {
    const Matrix *a;
    size_t *order;
    Matrix mixer;  /* random, SKETCH_ROWS by A's rows */
    Matrix sketch; /* the mixer times what is left of A */
    Matrix work;
    int *pivots;
    double reflector_scales[SKETCH_ROWS];
} Qr;

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

static void pivoted_qr(Qr *qr, const Matrix *block) {
    memset(qr->pivots, 0, block->columns * sizeof *qr->pivots);
    LAPACKE_dgeqp3_work(LAPACK_COL_MAJOR, (int)block->rows, (int)block->columns, block->data,
                        (int)block->stride, qr->pivots, qr->reflector_scales, qr->work.data,
                        (int)(qr->work.rows * qr->work.columns));
}

/* Brings the first `count` pivots of the columns from `first` forward, in A's top `rows` rows. */
static void apply_pivots(Qr *qr, size_t first, size_t count, size_t rows) {
    for (size_t i = 0; i < count; i++) {
        size_t from = (size_t)qr->pivots[i] - 1;
        while (from < i) { /* an earlier swap moved it */
            from = (size_t)qr->pivots[from] - 1;
        }
        if (from != i) {
            cblas_dswap((int)rows, real_entry(qr->a, 0, first + i), 1,
                        real_entry(qr->a, 0, first + from), 1);
            const size_t column = qr->order[first + i];
            qr->order[first + i] = qr->order[first + from];
            qr->order[first + from] = column;
        }
    }
}

static void eliminate_block(Qr *qr, size_t first, size_t width) {
    const Matrix *a = qr->a;
    const Matrix rest = matrix_block(a, first, first, a->rows - first, a->columns - first);
    if (rest.columns > width) {
        const Matrix mixer = matrix_block(&qr->mixer, 0, 0, SKETCH_ROWS, rest.rows);
        const Matrix sketch = matrix_block(&qr->sketch, 0, 0, SKETCH_ROWS, rest.columns);
        matrix_multiply(1, &mixer, AS_IS, &rest, AS_IS, 0, &sketch);
        pivoted_qr(qr, &sketch);
        apply_pivots(qr, first, width, a->rows);
    }
    const Matrix panel = matrix_block(&rest, 0, 0, rest.rows, width);
    pivoted_qr(qr, &panel);
    apply_pivots(qr, first, width, first);
    if (rest.columns > width) {
        double triangle[BLOCK * (BLOCK + 1)];
        LAPACKE_dlarft_work(LAPACK_COL_MAJOR, 'F', 'C', (int)rest.rows, (int)width, panel.data,
                            (int)a->stride, qr->reflector_scales, triangle, BLOCK);
        LAPACKE_dlarfb_work(LAPACK_COL_MAJOR, 'L', 'T', 'F', 'C', (int)rest.rows,
                            (int)(rest.columns - width), (int)width, panel.data, (int)a->stride,
                            triangle, BLOCK, real_entry(&rest, 0, width), (int)a->stride,
                            qr->work.data, (int)qr->work.stride);
    }
}

/* The least rank from `first` that leaves every column below the threshold, with the columns up to
 * `end` eliminated; above `end` if there is none yet. */
static size_t sufficient_rank(const Matrix *a, size_t first, size_t end, double threshold) {
    size_t rank = first;
    for (size_t j = a->columns; j-- > first;) {
        const double *column = real_entry(a, 0, j);
        const int below = j < end ? 0 : (int)(a->rows - end);
        double left = cblas_ddot(below, column + end, 1, column + end, 1);
        if (left > threshold * threshold) {
            return end + 1;
        }
        for (size_t i = least(end, j + 1); i > rank; i--) {
            left += column[i - 1] * column[i - 1];
            if (left > threshold * threshold) {
                rank = i;
            }
        }
    }
    return rank;
}

static size_t factor_to_threshold(Qr *qr, double threshold) {
    const Matrix *a = qr->a;
    uint64_t seed = 1;
    for (size_t i = 0; i < SKETCH_ROWS * a->rows; i++) {
        qr->mixer.data[i] = random_signed(&seed);
    }
    const size_t full_rank = least(a->rows, a->columns);
    for (size_t first = 0; first < full_rank; first += BLOCK) {
        const size_t end = least(first + BLOCK, full_rank);
        eliminate_block(qr, first, end - first);
        const size_t rank = sufficient_rank(a, first, end, threshold);
        if (rank <= end) {
            return rank;
        }
    }
    return full_rank;
}

static Status decompose(Context *context, Qr *qr, double threshold, Interpolation *result) {
    const Matrix *a = qr->a;
    result->order = allocate(context, a->columns, sizeof *result->order);
    qr->pivots = allocate(context, a->columns, sizeof *qr->pivots);
    if (!result->order || !qr->pivots) {
        return HBEM_OUT_OF_MEMORY;
    }
    TRY(matrix_create(context, REAL, SKETCH_ROWS, a->rows, &qr->mixer));
    TRY(matrix_create(context, REAL, SKETCH_ROWS, a->columns, &qr->sketch));
    TRY(matrix_create(context, REAL, a->columns + 1, BLOCK + 2, &qr->work));
    qr->order = result->order;
    for (size_t j = 0; j < a->columns; j++) {
        qr->order[j] = j;
    }
    const size_t rank = factor_to_threshold(qr, threshold);
    result->rank = rank;
    const Matrix coupling = matrix_block(a, 0, rank, rank, a->columns - rank);
    TRY(matrix_clone(context, &coupling, AS_IS, REAL, &result->rest));
    cblas_dtrsm(CblasColMajor, CblasLeft, CblasUpper, CblasNoTrans, CblasNonUnit, (int)rank,
                (int)coupling.columns, 1, a->data, (int)a->stride, result->rest.data,
                (int)result->rest.stride);
    return HBEM_OK;
}

Status interpolation_create(Context *context, const Matrix *a, double threshold,
                            Interpolation *interpolation) {
    *interpolation = (Interpolation){0};
    Qr qr = {.a = a};
    blas_enter();
    const Status status = decompose(context, &qr, threshold, interpolation);
    blas_leave();
    matrix_free(&qr.mixer);
    matrix_free(&qr.sketch);
    matrix_free(&qr.work);
    free(qr.pivots);
    if (status != HBEM_OK) {
        interpolation_free(interpolation);
    }
    return status;
}

void interpolation_free(Interpolation *interpolation) {
    free(interpolation->order);
    matrix_free(&interpolation->rest);
    *interpolation = (Interpolation){0};
}

Status interpolation_matrix(Context *context, const Interpolation *interpolation, Scalar scalar,
                            Matrix *p) {
    const size_t rank = interpolation->rank;
    const Matrix *rest = &interpolation->rest;
    TRY(matrix_create(context, scalar, rank, rank + rest->columns, p));
    for (size_t i = 0; i < rank; i++) {
        *real_entry(p, i, interpolation->order[i]) = 1;
    }
    for (size_t j = 0; j < rest->columns; j++) {
        const Matrix from = matrix_block(rest, 0, j, rank, 1);
        const Matrix to = matrix_block(p, 0, interpolation->order[rank + j], rank, 1);
        matrix_copy(&from, AS_IS, &to);
    }
    return HBEM_OK;
}
