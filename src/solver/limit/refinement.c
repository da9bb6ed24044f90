#include "solver/limit/refinement.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "solver/limit/mesh_sequence.h"

typedef struct {
    Solution *solution;
    const Observable *observable;
    const Matrix *values;
    /* What each system gives, in the slot of its serial number. */
    Matrix results[MAX_SYSTEMS];
    size_t serials[MAX_SYSTEMS];
    double *scales, *errors; /* by wave */
} Job;

static const Matrix *result_of(const Job *job, size_t system) {
    return &job->results[job->solution->solver->systems[system]->serial % MAX_SYSTEMS];
}

static Status evaluate_systems(Context *context, Job *job) {
    const Solver *solver = job->solution->solver;
    for (size_t j = 0; j < solver->count; j++) {
        const size_t serial = solver->systems[j]->serial;
        Matrix *result = &job->results[serial % MAX_SYSTEMS];
        if (job->serials[serial % MAX_SYSTEMS] != serial) {
            matrix_free(result);
            TRY(matrix_create(context, COMPLEX, job->values->rows, job->values->columns, result));
            TRY(job->observable->evaluate(context, job->observable, job->solution, j, result));
            job->serials[serial % MAX_SYSTEMS] = serial;
        }
    }
    return HBEM_OK;
}

static Combination combination_for(const Job *job, size_t wave) {
    const Solver *solver = job->solution->solver;
    if (solver->strategy != EXTRAPOLATING) {
        return combine_last(solver->count);
    }
    const double complex *signatures[MAX_SYSTEMS];
    size_t length = 0;
    for (size_t j = 0; j < solver->count; j++) {
        const Matrix *signature = &job->solution->answers[j].signature;
        signature = signature->data ? signature : result_of(job, j);
        signatures[j] = complex_entry(signature, 0, wave);
        length = signature->rows;
    }
    return combine_sequence(&solver->trend, solver->count, signatures, length);
}

/* The largest modulus of a weighted sum of the systems' results, which is also stored if asked. */
static double weigh(const Job *job, size_t wave, const Weights *weights, double complex *sums) {
    const size_t count = job->solution->solver->count;
    const double complex *results[MAX_SYSTEMS];
    for (size_t j = 0; j < count; j++) {
        results[j] = complex_entry(result_of(job, j), 0, wave);
    }

    double bound = 0;
    for (size_t i = 0; i < job->values->rows; i++) {
        double complex sum = 0;
        for (size_t j = 0; j < count; j++) {
            sum += weights->of[j] * results[j][i];
        }
        if (sums) {
            sums[i] = sum;
        }
        if (fabs(creal(sum)) + fabs(cimag(sum)) > bound && cabs(sum) > bound) {
            bound = cabs(sum);
        }
    }
    return bound;
}

/* Of the phases and of the maps. All systems share it. */
static double rounding_error(const Job *job) {
    const Solver *solver = job->solution->solver;
    const double farthest = fmax(job->observable->farthest, job->solution->farthest);
    const Problem *problem = &solver->problem;
    const double phases = 2 + 0.75 * problem_frame_wavenumber(problem);
    return phases * problem->shape->resolution +
           2 * DBL_EPSILON * problem_frame_wavenumber(problem) * farthest;
}

static Status combine(Context *context, const Job *job, double *error) {
    const Solver *solver = job->solution->solver;
    const Matrix *values = job->values;
    *error = 0;
    for (size_t w = 0; w < values->columns; w++) {
        const Combination combination = combination_for(job, w);
        job->scales[w] = weigh(job, w, &combination.value, complex_entry(values, 0, w));
        job->errors[w] = 0;
        for (size_t c = 0; c < CHECK_COUNT && solver->strategy == EXTRAPOLATING; c++) {
            job->errors[w] = fmax(job->errors[w], weigh(job, w, &combination.checks[c], NULL));
        }
        job->errors[w] += weigh(job, w, &combination.doubt, NULL);
    }
    if (job->observable->widen_scales) {
        TRY(job->observable->widen_scales(context, job->observable, job->solution, job->scales));
    }
    for (size_t w = 0; w < values->columns; w++) {
        *error = fmax(*error, job->errors[w] / fmax(job->scales[w], DBL_MIN));
    }
    *error += solver->systems[solver->count - 1]->hidden_error + rounding_error(job);
    *error = fmax(*error, solver->strategy == EXTRAPOLATING
                              ? mesh_sequence_least_error(
                                    solver, fmin(job->observable->closest, job->solution->closest))
                              : 0);
    return HBEM_OK;
}

static Status fall_short(Context *context, const Job *job, double error, const char *reason) {
    const Solver *solver = job->solution->solver;
    const Settings *settings = &solver->settings;
    if (solver->problem.wavenumber > 0) {
        set_message(context, "at k = %.10g, %s reached an estimated error of %.3g, not %.3g: %s",
                    solver->problem.wavenumber, job->observable->name, error, settings->tolerance,
                    reason);
    } else {
        set_message(context, "%s reached an estimated error of %.3g, not %.3g: %s",
                    job->observable->name, error, settings->tolerance, reason);
    }
    if (settings->is_tolerance_explicit) {
        return HBEM_TOLERANCE_NOT_REACHED;
    }
    add_note(context, "%s", context->message);
    return HBEM_OK;
}

static Status climb(Context *context, Job *job, double *error) {
    Solver *solver = job->solution->solver;
    const Observable *observable = job->observable;
    for (;;) {
        TRY(solution_update(context, job->solution, observable->closest));
        double start = wall_seconds();
        TRY(evaluate_systems(context, job));
        TRY(combine(context, job, error));
        work_clock(&solver->work, observable->stage, &start);
        job->solution->is_observed = true;
        if (!observable->name || *error <= solver->settings.tolerance) {
            return HBEM_OK;
        }
        if (rounding_error(job) > fmax(solver->settings.tolerance, *error / 2)) {
            return fall_short(context, job, *error, "rounding error allows no more");
        }
        if (solver->is_exhausted) {
            return fall_short(context, job, *error, solver->obstacle);
        }
        TRY(solver_refine(context, solver, *error));
    }
}

static Status observe_limit(Context *context, Job *job, double *error) {
    job->scales = allocate(context, job->values->columns, 2 * sizeof(double));
    if (!job->scales) {
        return HBEM_OUT_OF_MEMORY;
    }
    job->errors = job->scales + job->values->columns;
    const Status status = climb(context, job, error);
    for (size_t j = 0; j < MAX_SYSTEMS; j++) {
        matrix_free(&job->results[j]);
    }
    free(job->scales);
    return status;
}

Status solution_observe(Context *context, Solution *solution, const Observable *observable,
                        const Matrix *values, double *error) {
    Solver *solver = solution->solver;
    *error = solver->strategy == GIVEN_MESH ? NAN : 0;
    if (!solver->scatterer->shape) {
        for (size_t w = 0; w < values->columns; w++) {
            memset(complex_entry(values, 0, w), 0, values->rows * sizeof(double complex));
        }
        return HBEM_OK;
    }
    Status status = HBEM_OK;
    if (solver->strategy == GIVEN_MESH) {
        TRY(solution_update(context, solution, observable->closest));
        double start = wall_seconds();
        TRY(observable->evaluate(context, observable, solution, 0, values));
        work_clock(&solver->work, observable->stage, &start);
    } else {
        Job job = {.solution = solution, .observable = observable, .values = values};
        status = observe_limit(context, &job, error);
    }
    if ((status == HBEM_OK || status == HBEM_TOLERANCE_NOT_REACHED) && !matrix_is_finite(values)) {
        return FAIL(context, HBEM_SINGULAR, "the result is not finite: the system is singular");
    }
    return status;
}
