#include <math.h>
#include <string.h>

#include "field/near_field.h"
#include "solver/limit/quantities.h"
#include "solver/limit/refinement.h"

/* In diameters: rounding hides anything closer. */
static const double least_distance = 1e-15;

/* In the limit, the field at a point of the set is known: it cancels the incident one. */
typedef struct {
    size_t count, off_count;
    const double *points;
    bool *is_on;
    double *off_points;
    const Matrix *incident; /* where there are points on the set */
    double closest, farthest;
    Pool pool;
} Targets;

static Status sort_targets(Context *context, const Solver *solver, Targets *targets) {
    const size_t ambient = (size_t)solver->problem.ambient;
    targets->is_on = pool_allocate(context, &targets->pool, targets->count, sizeof(bool));
    targets->off_points =
        pool_allocate(context, &targets->pool, targets->count, ambient * sizeof(double));
    if (!targets->is_on || !targets->off_points) {
        return HBEM_OUT_OF_MEMORY;
    }
    double closest = INFINITY;
    double farthest = 0;
#pragma omp parallel for schedule(dynamic, 1024) reduction(min : closest) reduction(max : farthest)
    for (size_t i = 0; i < targets->count; i++) {
        const double distance = problem_distance(&solver->problem, targets->points + i * ambient);
        targets->is_on[i] = distance == 0 && !solver->settings.has_mesh;
        closest = targets->is_on[i] ? closest : fmin(closest, fmax(distance, least_distance));
        farthest = fmax(farthest, distance);
    }
    if (!(farthest < FARTHEST_DISTANCE)) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "a point lies over 1e100 diameters from the screen");
    }
    targets->closest = closest;
    targets->farthest = farthest;
    for (size_t i = 0; i < targets->count; i++) {
        if (!targets->is_on[i]) {
            memcpy(targets->off_points + ambient * targets->off_count++,
                   targets->points + ambient * i, ambient * sizeof(double));
        }
    }
    return HBEM_OK;
}

static Status evaluate(Context *context, const Quantity *quantity, Solution *solution,
                       size_t system, const Matrix *values) {
    const Targets *targets = quantity->data;
    const Matrix off = matrix_block(values, 0, 0, targets->off_count, values->columns);
    if (off.rows > 0) {
        ChargeTree tree;
        TRY(solution_tree(context, solution, system, off.rows, &tree));
        TRY(near_field(context, &tree, targets->off_points, &off));
    }
    for (size_t w = 0; w < values->columns && off.rows < values->rows; w++) {
        size_t next = off.rows;
        for (size_t i = values->rows; i-- > 0;) {
            *complex_entry(values, i, w) = targets->is_on[i]
                                               ? -*complex_entry(targets->incident, i, w)
                                               : *complex_entry(values, --next, w);
        }
    }
    return HBEM_OK;
}

static Status fill_incident(Context *context, const Solution *solution, const double *points,
                            const Matrix *incident) {
    const Problem *problem = &solution->solver->problem;
    for (size_t w = 0; w < incident->columns; w++) {
        TRY(wave_at_points(context, problem->ambient, problem->wavenumber,
                           &solution->waves.items[w], incident->rows, points,
                           complex_entry(incident, 0, w)));
    }
    return HBEM_OK;
}

static Status evaluate_targets(Context *context, Solution *solution, Targets *targets,
                               const Matrix *scattered, const Matrix *total, double *error) {
    TRY(sort_targets(context, solution->solver, targets));
    TRY(fill_incident(context, solution, targets->points, total));
    targets->incident = total;
    const Quantity quantity = {
        .evaluate = evaluate,
        .data = targets,
        .points = &(FieldPoints){targets->off_count, targets->off_points, targets->closest},
        .name = "the near field",
        .stage = HBEM_STAGE_NEAR_FIELD,
        .farthest = targets->farthest};
    const Status status = solution_evaluate(context, solution, &quantity, scattered, error);
    if (status != HBEM_TOLERANCE_NOT_REACHED) {
        TRY(status);
    }
    const bool scatters = solution->solver->scatterer->shape != NULL;
    for (size_t w = 0; w < total->columns; w++) {
        for (size_t i = 0; i < total->rows; i++) {
            if (targets->is_on[i] && scatters) { /* without the rounding of an extrapolation */
                *complex_entry(scattered, i, w) = -*complex_entry(total, i, w);
            }
            *complex_entry(total, i, w) += *complex_entry(scattered, i, w);
        }
    }
    return status;
}

Status solution_near_field(Context *context, Solution *solution, const double *points,
                           const Matrix *scattered, const Matrix *total, double *error) {
    Matrix own = {0};
    if (!total) {
        TRY(matrix_create(context, COMPLEX, scattered->rows, scattered->columns, &own));
    }
    Targets targets = {.count = scattered->rows, .points = points};
    const Status status =
        evaluate_targets(context, solution, &targets, scattered, total ? total : &own, error);
    pool_free(&targets.pool);
    matrix_free(&own);
    return status;
}
