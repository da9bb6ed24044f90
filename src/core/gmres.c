#include "core/gmres.h"

#include <cblas.h>
#include <math.h>

#include "core/machine/blas_gate.h"

/* Gram-Schmidt is repeated if a vector has kept less of its norm than this. Each pass loses that
 * many digits of orthogonality. */
static const double least_kept = 0.1;

typedef struct {
    Matrix basis;
    Matrix triangle; /* the R of the Hessenberg matrix, by Givens' rotations */
    Matrix small;    /* columns of the cosines, the sines, the rotated side, and room */
    Matrix vector;
} Krylov;

enum { COSINES, SINES, SIDE, ROOM, SMALL_COLUMNS };

/* Makes the next column of the basis orthonormal to those before, and fills in its coefficients. */
static void orthogonalise(const Krylov *krylov, size_t count, double complex *coefficients) {
    const Matrix *basis = &krylov->basis;
    const Matrix next = matrix_block(basis, 0, count, basis->rows, 1);
    double complex *parts = complex_entry(&krylov->small, 0, ROOM);
    const double complex factors[3] = {0, 1, -1};
    double norm = column_norm(&next);
    for (int pass = 0; pass < 2; pass++) {
        blas_enter();
        cblas_zgemv(CblasColMajor, CblasConjTrans, (int)basis->rows, (int)count, &factors[1],
                    basis->data, (int)basis->stride, next.data, 1, &factors[0], parts, 1);
        cblas_zgemv(CblasColMajor, CblasNoTrans, (int)basis->rows, (int)count, &factors[2],
                    basis->data, (int)basis->stride, parts, 1, &factors[1], next.data, 1);
        blas_leave();
        for (size_t i = 0; i < count; i++) {
            coefficients[i] += parts[i];
        }
        const double before = norm;
        norm = column_norm(&next);
        if (norm >= least_kept * before) {
            break;
        }
    }
    coefficients[count] = norm;
    matrix_scale(&next, norm > 0 ? 1 / norm : 0);
}

static void rotate(const Krylov *krylov, size_t i, double complex *column) {
    const double complex cosine = *complex_entry(&krylov->small, i, COSINES);
    const double complex sine = *complex_entry(&krylov->small, i, SINES);
    const double complex upper = conj(cosine) * column[i] + conj(sine) * column[i + 1];
    column[i + 1] = cosine * column[i + 1] - sine * column[i];
    column[i] = upper;
}

static Status take_step(Context *context, const LinearOperator *system, const Krylov *krylov,
                        size_t step) {
    const Matrix last = matrix_block(&krylov->basis, 0, step, krylov->basis.rows, 1);
    const Matrix next = matrix_block(&krylov->basis, 0, step + 1, krylov->basis.rows, 1);
    matrix_copy(&last, AS_IS, &krylov->vector);
    TRY(system->precondition(context, system->user, &krylov->vector));
    TRY(system->multiply(context, system->user, &krylov->vector, &next));
    double complex *column = complex_entry(&krylov->triangle, 0, step);
    orthogonalise(krylov, step + 1, column);
    for (size_t i = 0; i < step; i++) {
        rotate(krylov, i, column);
    }
    const double length = hypot(cabs(column[step]), cabs(column[step + 1]));
    if (!(length > 0 && isfinite(length))) {
        return FAIL(context, HBEM_SINGULAR, "the system of %zu equations is singular", last.rows);
    }
    *complex_entry(&krylov->small, step, COSINES) = column[step] / length;
    *complex_entry(&krylov->small, step, SINES) = column[step + 1] / length;
    rotate(krylov, step, column);
    rotate(krylov, step, complex_entry(&krylov->small, 0, SIDE));
    return HBEM_OK;
}

static Status iterate(Context *context, const LinearOperator *system, const Krylov *krylov,
                      double target, const Matrix *x, Iteration *iteration) {
    double complex *side = complex_entry(&krylov->small, 0, SIDE);
    side[0] = iteration->residual;
    while (iteration->steps < krylov->triangle.columns && iteration->residual > target) {
        TRY(take_step(context, system, krylov, iteration->steps));
        iteration->residual = cabs(side[++iteration->steps]);
    }
    const Matrix *triangle = &krylov->triangle;
    blas_enter();
    cblas_ztrsv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, (int)iteration->steps,
                triangle->data, (int)triangle->stride, side, 1);
    blas_leave();
    const Matrix basis = matrix_block(&krylov->basis, 0, 0, x->rows, iteration->steps);
    const Matrix weights = matrix_block(&krylov->small, 0, SIDE, iteration->steps, 1);
    matrix_multiply(1, &basis, AS_IS, &weights, AS_IS, 0, &krylov->vector);
    TRY(system->precondition(context, system->user, &krylov->vector));
    for (size_t i = 0; i < 2 * x->rows; i++) {
        x->data[i] += krylov->vector.data[i];
    }
    return HBEM_OK;
}

static Status create_space(Context *context, const Matrix *residual, double norm, size_t most_steps,
                           Krylov *krylov) {
    TRY(matrix_create(context, COMPLEX, residual->rows, most_steps + 1, &krylov->basis));
    TRY(matrix_create(context, COMPLEX, most_steps + 1, most_steps, &krylov->triangle));
    TRY(matrix_create(context, COMPLEX, most_steps + 1, SMALL_COLUMNS, &krylov->small));
    TRY(matrix_create(context, COMPLEX, residual->rows, 1, &krylov->vector));
    const Matrix first = matrix_block(&krylov->basis, 0, 0, residual->rows, 1);
    matrix_copy(residual, AS_IS, &first);
    matrix_scale(&first, 1 / norm);
    return HBEM_OK;
}

Status gmres(Context *context, const LinearOperator *system, const Matrix *residual, double target,
             size_t most_steps, const Matrix *x, Iteration *iteration) {
    *iteration = (Iteration){0, column_norm(residual)};
    if (iteration->residual <= target) {
        return HBEM_OK;
    }
    Krylov krylov = {0};
    Status status = create_space(context, residual, iteration->residual, most_steps, &krylov);
    if (status == HBEM_OK) {
        status = iterate(context, system, &krylov, target, x, iteration);
    }
    matrix_free(&krylov.basis);
    matrix_free(&krylov.triangle);
    matrix_free(&krylov.small);
    matrix_free(&krylov.vector);
    return status;
}
