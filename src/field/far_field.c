#include "field/far_field.h"

#include <math.h>

#include "core/budget.h"
#include "field/grid/spectrum.h"
#include "field/wave.h"

/* A spectrum is evaluated in so many directions at a time. */
enum { SPECTRUM_BLOCK = 1 << 13 };
/* In bytes. So small a one is always made, since the direct sum could take minutes. */
static const double small_spectrum = 8e6;
/* Directions are taken in blocks whose phases stay in the cache. Where memory is short they are
 * smaller, down to a few for the threads to share. */
enum { BLOCK_ENTRIES = 1 << 18, USUAL_BLOCK = 64, LEAST_BLOCK = 4 };

double complex far_constant(const Problem *problem) {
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
    const size_t usual = USUAL_BLOCK + BLOCK_ENTRIES / emitters;
    const size_t fitting = memory_holds(context, usual < directions ? usual : directions,
                                        (double)(emitters * sizeof(double complex)));
    const size_t width = fitting > LEAST_BLOCK ? fitting : LEAST_BLOCK;
    return matrix_create(context, COMPLEX, emitters, width < directions ? width : directions,
                         phases);
}

static Status sum_directly(Context *context, const Problem *problem, const Emitters *emitters,
                           const Matrix *charges, const double *directions, const Matrix *values) {
    Matrix phases;
    TRY(create_phases(context, charges->rows, values->rows, &phases));
    const Status status =
        sum_blocks(context, problem, emitters, charges, directions, &phases, values);
    matrix_free(&phases);
    return status;
}

static Status read_spectrum(Context *context, const Problem *problem, const Spectrum *spectrum,
                            const double *directions, Pool *pool, const Matrix *values) {
    const size_t ambient = (size_t)problem->ambient;
    Cloud wavevectors;
    TRY(cloud_create(context, pool, problem->shape->n, SPECTRUM_BLOCK, &wavevectors));
    double complex *phases = pool_allocate(context, pool, SPECTRUM_BLOCK, sizeof *phases);
    if (!phases) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t first = 0; first < values->rows; first += SPECTRUM_BLOCK) {
        TRY(report_progress(context, "far field", (double)first / (double)values->rows));
        wavevectors.count = (size_t)fmin((double)(values->rows - first), SPECTRUM_BLOCK);
#pragma omp parallel for
        for (size_t j = 0; j < wavevectors.count; j++) {
            double inward[MAX_AMBIENT] = {0};
            double wavevector[MAX_AMBIENT] = {0};
            for (size_t a = 0; a < ambient; a++) {
                inward[a] = -directions[(first + j) * ambient + a];
            }
            phases[j] = plane_wave_in_frame(problem, inward, wavevector);
            cloud_set(&wavevectors, j, wavevector);
        }
        double complex *block = complex_entry(values, first, 0);
        TRY(spectrum_evaluate(context, spectrum, &wavevectors, block));
        for (size_t j = 0; j < wavevectors.count; j++) {
            block[j] = complex_product(block[j], phases[j]);
        }
    }
    return HBEM_OK;
}

static Status sum_by_spectra(Context *context, const Problem *problem, const Emitters *emitters,
                             const Matrix *charges, const double *directions,
                             const Matrix *values) {
    Status status = HBEM_OK;
    for (size_t wave = 0; wave < values->columns && status == HBEM_OK; wave++) {
        const Matrix own = matrix_block(values, 0, wave, values->rows, 1);
        Pool pool = {0};
        Spectrum spectrum;
        status = spectrum_create(context, &emitters->centres, complex_entry(charges, 0, wave),
                                 problem_frame_wavenumber(problem), &spectrum);
        if (status == HBEM_OK) {
            status = read_spectrum(context, problem, &spectrum, directions, &pool, &own);
        }
        spectrum_free(&spectrum);
        pool_free(&pool);
    }
    return status;
}

static double direct_operations(const Emitters *emitters, double directions, size_t waves) {
    return directions *
           ((double)(emitters->centres.count + emitters->nodes.count) * phase_operations +
            8 * (double)emitters->centres.count * (double)waves);
}

double far_field_operations(const Context *context, const Problem *problem,
                            const Emitters *emitters, double directions, size_t waves) {
    const double direct = direct_operations(emitters, directions, waves);
    const double wavenumber = problem_frame_wavenumber(problem);
    if (emitters->groups || wavenumber < 1) {
        return direct;
    }
    const double fast =
        (double)waves * spectrum_operations(&emitters->centres, wavenumber, directions);
    const double bytes = spectrum_bytes(&emitters->centres, wavenumber);
    return fast < direct && (bytes < small_spectrum || memory_holds(context, 1, bytes) == 1)
               ? fast
               : direct;
}

Status far_field(Context *context, const Problem *problem, const Emitters *emitters,
                 const Matrix *charges, const double *directions, const Matrix *values) {
    const double count = (double)values->rows;
    const Status status =
        far_field_operations(context, problem, emitters, count, values->columns) <
                direct_operations(emitters, count, values->columns)
            ? sum_by_spectra(context, problem, emitters, charges, directions, values)
            : sum_directly(context, problem, emitters, charges, directions, values);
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

Status forward_cross_section(Context *context, const Problem *problem, const Emitters *emitters,
                             const Matrix *charges, const double *direction,
                             double complex *section) {
    Matrix means;
    TRY(matrix_create(context, COMPLEX, charges->rows, 1, &means));
    const Status status = emitters_plane_means(context, problem, emitters, direction, -1, &means);
    double complex forward = 0;
    for (size_t e = 0; e < charges->rows; e++) {
        forward += *complex_entry(&means, e, 0) * *complex_entry(charges, e, 0);
    }
    /* In either space, the optical theorem comes to this. */
    *section = -forward / problem->wavenumber *
               charge_scale(problem->ambient, problem->shape->to_world.ratio);
    matrix_free(&means);
    return status;
}
