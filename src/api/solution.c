#include <limits.h>
#include <math.h>
#include <stdlib.h>

#include "api/aperture.h"
#include "solver/limit/quantities.h"

void hbem_solution_free(hbem_solution *solution) {
    if (solution) {
        solution_clear(solution);
        free(((SolutionHandle *)solution)->sides);
        free(solution);
    }
}

static Status check_evaluation(Context *context, const Solution *solution, size_t count,
                               const double *points, const hbem_complex *values) {
    if (!context || !solution || !points || !values) {
        return FAIL(context, HBEM_INVALID_INPUT, "the solution, the points or the values are NULL");
    }
    if (count == 0 || count >= INT_MAX) {
        return FAIL(context, HBEM_INVALID_INPUT, "cannot evaluate a field at %zu points", count);
    }
    const size_t ambient = (size_t)solution->solver->problem.ambient;
    for (size_t i = 0; i < count * ambient; i++) {
        if (!isfinite(points[i])) {
            return FAIL(context, HBEM_INVALID_INPUT, "point or direction %zu is not finite",
                        i / ambient + 1);
        }
    }
    return HBEM_OK;
}

static Matrix by_wave(const Solution *solution, size_t count, hbem_complex *values) {
    return (Matrix){COMPLEX, count, solution->waves.count, count, (double *)values};
}

hbem_status hbem_far_field(hbem_context *context, hbem_solution *solution, size_t count,
                           const double *directions, hbem_complex *values, double *error_estimate) {
    TRY(check_evaluation(context, solution, count, directions, values));
    const int ambient = solution->solver->problem.ambient;
    double *units = allocate(context, count, (size_t)ambient * sizeof *units);
    Status status = units ? HBEM_OK : HBEM_OUT_OF_MEMORY;
    for (size_t i = 0; i < count * (size_t)ambient && status == HBEM_OK; i += (size_t)ambient) {
        status = normalise(context, ambient, directions + i, units + i);
    }
    if (status == HBEM_OK) {
        const Matrix field = by_wave(solution, count, values);
        double error = 0;
        status = solution_far_field(context, solution, units, &field,
                                    error_estimate ? error_estimate : &error);
        if (has_result(status)) {
            aperture_diffract(solution, directions, &field);
        }
    }
    free(units);
    return status;
}

static Status reverse_waves(Context *context, const Waves *waves, size_t ambient,
                            double *directions) {
    for (size_t w = 0; w < waves->count; w++) {
        if (waves->items[w].kind != WAVE_PLANE) {
            return FAIL(context, HBEM_INVALID_INPUT,
                        "wave %zu is not a plane wave, so it has no backscatter", w + 1);
        }
        for (size_t a = 0; a < ambient; a++) {
            directions[w * ambient + a] = -waves->items[w].vector[a];
        }
    }
    return HBEM_OK;
}

hbem_status hbem_backscatter(hbem_context *context, hbem_solution *solution, hbem_complex *values,
                             double *error_estimate) {
    if (!context || !solution || !values) {
        return FAIL(context, HBEM_INVALID_INPUT, "the solution or the values are NULL");
    }
    const size_t ambient = (size_t)solution->solver->problem.ambient;
    double *directions = allocate(context, solution->waves.count, ambient * sizeof *directions);
    Status status = directions ? reverse_waves(context, &solution->waves, ambient, directions)
                               : HBEM_OUT_OF_MEMORY;
    if (status == HBEM_OK) {
        const Matrix field = by_wave(solution, 1, values);
        double error = 0;
        status = solution_far_field_by_wave(context, solution, directions, &field,
                                            error_estimate ? error_estimate : &error);
    }
    free(directions);
    return status;
}

hbem_status hbem_near_field(hbem_context *context, hbem_solution *solution, size_t count,
                            const double *points, hbem_complex *scattered, hbem_complex *total,
                            double *error_estimate) {
    TRY(check_evaluation(context, solution, count, points, scattered));
    const Matrix scattered_field = by_wave(solution, count, scattered);
    const Matrix total_field = by_wave(solution, count, total);
    double error = 0;
    const Status status =
        solution_near_field(context, solution, points, &scattered_field,
                            total ? &total_field : NULL, error_estimate ? error_estimate : &error);
    if (has_result(status)) {
        aperture_diffract(solution, points, &scattered_field);
        TRY(total ? aperture_total_field(context, solution, points, &scattered_field, &total_field)
                  : HBEM_OK);
    }
    return status;
}

hbem_status hbem_cross_sections(hbem_context *context, hbem_solution *solution, double *scattering,
                                double *extinction) {
    if (!context || !solution || (!scattering && !extinction)) {
        return FAIL(context, HBEM_INVALID_INPUT, "the solution or both cross-sections are NULL");
    }
    return solution_cross_sections(context, solution, scattering, extinction);
}

hbem_status hbem_absorption_cross_sections(hbem_context *context, hbem_solution *solution,
                                           double *absorption) {
    if (!context || !solution || !absorption) {
        return FAIL(context, HBEM_INVALID_INPUT, "the solution or the cross-sections are NULL");
    }
    return solution_absorption(context, solution, absorption);
}

hbem_status hbem_charges(hbem_context *context, hbem_solution *solution, const hbem_options *mesh,
                         hbem_complex *charges) {
    if (!context || !solution || !charges) {
        return FAIL(context, HBEM_INVALID_INPUT, "the solution or the charges are NULL");
    }
    return whole_charges(context, solution, mesh, (double complex *)charges);
}
