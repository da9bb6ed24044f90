#include "solver/dense/dense_backend.h"

#include <stdlib.h>

#include "core/budget.h"
#include "core/factor.h"

/* LAPACK's panels, and a few right-hand sides. */
enum { WORKSPACE_COLUMNS = 128 };

static double local_bytes(const DenseBackend *backend, double order) {
    (void)backend;
    const double matrix = sizeof(double complex) * order * (order + (double)WORKSPACE_COLUMNS);
    return matrix + assembly_overhead_bytes(matrix);
}

static Status local_check(Context *context, const DenseBackend *backend, double order,
                          const char *what, const char *advice) {
    return memory_require(context, local_bytes(backend, order), what, advice);
}

static Status local_create(Context *context, const DenseBackend *backend, size_t order,
                           bool is_symmetric, void **state, AssemblyTarget *target) {
    (void)backend;
    Factor *factor = allocate(context, 1, sizeof *factor);
    *state = factor;
    if (!factor) {
        return HBEM_OUT_OF_MEMORY;
    }
    factor->symmetry = is_symmetric ? SYMMETRIC : GENERAL;
    TRY(matrix_create(context, COMPLEX, order, order, &factor->matrix));
    *target = whole_target(&factor->matrix, is_symmetric);
    return HBEM_OK;
}

static Status local_factor(Context *context, void *state, Status assembled) {
    TRY(assembled);
    Factor *factor = state;
    Matrix matrix = factor->matrix;
    return factor_create(context, &matrix, factor->symmetry, factor);
}

static Status positive_factor(Context *context, void *state, Status assembled) {
    TRY(assembled);
    ((Factor *)state)->symmetry = POSITIVE;
    return local_factor(context, state, assembled);
}

static void local_destroy(void *state) {
    if (state) {
        factor_free(state);
        free(state);
    }
}

const DenseBackend *local_backend(void) {
    static const DenseBackend backend = {.ranks = 1,
                                         .bytes = local_bytes,
                                         .check = local_check,
                                         .create = local_create,
                                         .factor = local_factor,
                                         .solve = solve_factored,
                                         .destroy = local_destroy};
    return &backend;
}

const DenseBackend *static_backend(void) {
    static const DenseBackend backend = {.ranks = 1,
                                         .bytes = local_bytes,
                                         .check = local_check,
                                         .create = local_create,
                                         .factor = positive_factor,
                                         .solve = solve_factored,
                                         .destroy = local_destroy};
    return &backend;
}
