#include "field/far_field.h"

#include <math.h>

/* Directions are taken in blocks whose phases stay in the cache. */
enum { BLOCK_ENTRIES = 1 << 18, LEAST_BLOCK = 64 };

static double complex far_constant(const Problem *problem) {
    if (problem->ambient == 2) {
        return -CMPLX(1, 1) / (4 * sqrt(M_PI * problem->wavenumber));
    }
    return -problem->shape->to_world.ratio / (4 * M_PI);
}

static Status sum_blocks(Context *context, const Problem *problem, const Emitters *emitters,
                         const Matrix *charges, const double *directions, const Matrix *phases,
                         const Matrix *values) {
    for (size_t first = 0; first < values->rows; first += phases->columns) {
        const size_t left = values->rows - first;
        const size_t count = left < phases->columns ? left : phases->columns;
        const Matrix means = matrix_block(phases, 0, 0, phases->rows, count);
        const Matrix block = matrix_block(values, first, 0, count, values->columns);
        TRY(report_progress(context, "far field", (double)first / (double)values->rows));
        TRY(emitters_plane_means(context, problem, emitters,
                                 directions + first * (size_t)problem->ambient, -1, &means));
        matrix_multiply(1, &means, TRANSPOSED, charges, AS_IS, 0, &block);
    }
    return HBEM_OK;
}

static Status create_phases(Context *context, size_t emitters, size_t directions, Matrix *phases) {
    const size_t width = LEAST_BLOCK + BLOCK_ENTRIES / emitters;
    return matrix_create(context, COMPLEX, emitters, width < directions ? width : directions,
                         phases);
}

Status far_field(Context *context, const Problem *problem, const Emitters *emitters,
                 const Matrix *charges, const double *directions, const Matrix *values) {
    Matrix phases;
    TRY(create_phases(context, charges->rows, values->rows, &phases));
    const Status status =
        sum_blocks(context, problem, emitters, charges, directions, &phases, values);
    matrix_free(&phases);
    const double complex constant = far_constant(problem);
    for (size_t wave = 0; wave < values->columns && status == HBEM_OK; wave++) {
        for (size_t j = 0; j < values->rows; j++) {
            *complex_entry(values, j, wave) *= constant;
        }
    }
    return status;
}

static Status sum_by_wave(Context *context, const Problem *problem, const Emitters *emitters,
                          const Matrix *charges, const double *directions, const Matrix *phases,
                          const Matrix *values) {
    const double complex constant = far_constant(problem);
    for (size_t first = 0; first < values->columns; first += phases->columns) {
        const size_t left = values->columns - first;
        const size_t count = left < phases->columns ? left : phases->columns;
        const Matrix means = matrix_block(phases, 0, 0, phases->rows, count);
        TRY(report_progress(context, "far field", (double)first / (double)values->columns));
        TRY(emitters_plane_means(context, problem, emitters,
                                 directions + first * (size_t)problem->ambient, -1, &means));
        for (size_t j = 0; j < count; j++) {
            double complex sum = 0;
            for (size_t e = 0; e < charges->rows; e++) {
                sum += *complex_entry(&means, e, j) * *complex_entry(charges, e, first + j);
            }
            *complex_entry(values, 0, first + j) = constant * sum;
        }
    }
    return HBEM_OK;
}

Status far_field_by_wave(Context *context, const Problem *problem, const Emitters *emitters,
                         const Matrix *charges, const double *directions, const Matrix *values) {
    Matrix phases;
    TRY(create_phases(context, charges->rows, values->columns, &phases));
    const Status status =
        sum_by_wave(context, problem, emitters, charges, directions, &phases, values);
    matrix_free(&phases);
    return status;
}

Status extinction_cross_section(Context *context, const Problem *problem, const Emitters *emitters,
                                const Matrix *charges, const double *direction, double *section) {
    Matrix means;
    TRY(matrix_create(context, COMPLEX, charges->rows, 1, &means));
    const Status status = emitters_plane_means(context, problem, emitters, direction, -1, &means);
    double forward = 0;
    for (size_t e = 0; e < charges->rows; e++) {
        forward += cimag(*complex_entry(&means, e, 0) * *complex_entry(charges, e, 0));
    }
    /* In either space, the optical theorem comes to this. */
    *section = -forward / problem->wavenumber *
               charge_scale(problem->ambient, problem->shape->to_world.ratio);
    matrix_free(&means);
    return status;
}
