#include "solver/limit/refinement.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "core/memory.h"
#include "core/terms.h"
#include "solver/limit/cancellation.h"
#include "solver/limit/felt_resonance.h"
#include "solver/limit/own_field.h"
#include "solver/steepness.h"

/* Rounding moves the maps by their resolution. That changes a field by about this many times as
 * much, and by so much more for each radian across the screen. */
static const double static_rounding = 2, phase_rounding = 0.75;

typedef struct {
    Solution *solution;
    const Quantity *quantity;
    const Matrix *values;
    /* What each system gives, in the slot of its serial number. */
    Matrix results[MAX_SYSTEMS];
    size_t serials[MAX_SYSTEMS];
    double *scales, *errors; /* by wave */
    double cancellation;     /* its gain in the last system, with that of a null */
    bool is_in_null;
    Resonance resonance; /* of the last system, as the sources and points feel it */
} Job;

static const Matrix *result_of(const Job *job, size_t system) {
    return &job->results[job->solution->solver->systems[system]->serial % MAX_SYSTEMS];
}

static Status evaluate_systems(Context *context, Job *job) {
    const Solver *solver = job->solution->solver;
    for (size_t slot = 0; slot < MAX_SYSTEMS; slot++) {
        if (job->serials[slot] < solver->systems[0]->serial) {
            matrix_free(&job->results[slot]);
        }
    }
    for (size_t j = 0; j < solver->count; j++) {
        const size_t serial = solver->systems[j]->serial;
        Matrix *result = &job->results[serial % MAX_SYSTEMS];
        if (job->serials[serial % MAX_SYSTEMS] != serial) {
            TRY(matrix_create(context, COMPLEX, job->values->rows, job->values->columns, result));
            TRY(job->quantity->evaluate(context, job->quantity, job->solution, j, result));
            job->serials[serial % MAX_SYSTEMS] = serial;
        }
    }
    return HBEM_OK;
}

static Combination combination_for(const Job *job, size_t wave) {
    const Solver *solver = job->solution->solver;
    if (!solver->method->combine) {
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
    const Focus focus = solution_focus(job->solution, job->quantity->points);
    return solver->method->combine(solver, focus_closest(&focus), signatures, length);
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

/* The norm of a weighted sum of the systems' signatures. */
static double weigh_signatures(const Job *job, size_t wave, const Weights *weights) {
    const Answer *answers = job->solution->answers;
    double norm = 0;
    for (size_t i = 0; i < answers->signature.rows; i++) {
        double complex sum = 0;
        for (size_t j = 0; j < job->solution->solver->count; j++) {
            sum += weights->of[j] * *complex_entry(&answers[j].signature, i, wave);
        }
        norm = hypot(norm, cabs(sum));
    }
    return norm;
}

static double weigh_results(const Job *job, size_t wave, const Weights *weights) {
    return weigh(job, wave, weights, NULL);
}

static double combination_error(const Job *job, size_t wave, const Combination *combination,
                                double (*norm)(const Job *, size_t, const Weights *)) {
    double error = 0;
    if (job->solution->solver->method->combine) {
        double natural = 0;
        for (size_t c = 0; c < CHECK_COUNT; c++) {
            error = fmax(error, norm(job, wave, &combination->observed[c]));
            natural = fmax(natural, norm(job, wave, &combination->natural[c]));
        }
        error += natural + norm(job, wave, &combination->swing);
    }
    return error + norm(job, wave, &combination->uncertainty);
}

/* Systems may agree by chance in one direction or at one point, but not all round. */
static double difference_all_round(const Job *job, size_t wave, const Combination *combination) {
    return combination_error(job, wave, combination, weigh_signatures) /
           fmax(weigh_signatures(job, wave, &combination->value), DBL_MIN);
}

static double steepness(const Job *job) {
    const Quantity *quantity = job->quantity;
    const bool has_points = quantity->closest_to_soft > 0;
    return field_steepness(&job->solution->solver->problem,
                           (Distances){job->solution->closest,
                                       has_points ? quantity->points->closest : INFINITY,
                                       has_points ? quantity->closest_to_soft : INFINITY});
}

static double gap_steepness(const Job *job) {
    const Solver *solver = job->solution->solver;
    const Focus focus = solution_focus(job->solution, job->quantity->points);
    return solver->contact_steepness +
           stack_steepness(&solver->problem, focus_nearness(&focus), solver->stack_offset);
}

/* Of the phases and of the maps. All systems share it. */
static double rounding_error(const Job *job) {
    const Solver *solver = job->solution->solver;
    const double farthest = fmax(job->quantity->farthest, job->solution->farthest);
    const Problem *problem = &solver->problem;
    const double phases = static_rounding + phase_rounding * problem_frame_wavenumber(problem);
    /* A logarithmic capacity is the exponential of an energy, and has that one's absolute error. */
    const double energy =
        problem->ambient == 2 && problem->wavenumber == 0
            ? fabs(log(fmax(job->scales[0] / problem->shape->to_world.ratio, DBL_MIN)))
            : 0;
    const double steepest = steepness(job) + gap_steepness(job) + threshold_steepness(problem);
    /* Unlike the resolution, this shift is no bound but real, and an echo travels it twice. */
    const double asymmetry = solver->systems[solver->count - 1]->asymmetry *
                             (static_rounding + 2 * problem_frame_wavenumber(problem) + steepest);
    return fmax((phases + steepest) * problem->shape->resolution, asymmetry) +
           static_rounding * DBL_EPSILON * energy +
           2 * DBL_EPSILON * problem_frame_wavenumber(problem) * farthest;
}

/* How much a resonance and cancellation together magnify the last system's errors. */
static double total_gain(const Job *job) {
    return resonance_gain(&job->resonance) + job->cancellation - 1;
}

static bool is_unresolved(const Job *job, const ErrorEstimate *error) {
    const Solver *solver = job->solution->solver;
    return resonance_is_unresolved(
        &job->resonance, error_shared(error) + solver->systems[solver->count - 1]->mesh_error);
}

static Status measure_cancellation(Context *context, Job *job) {
    const FieldPoints *points = job->quantity->points;
    TRY(cancellation_gain(context, job->solution, &job->cancellation));
    double gain = 1;
    if (points && points->count > 0) {
        TRY(null_gain(context, job->solution, points, job->scales, &gain));
    }
    job->is_in_null = gain > job->cancellation;
    job->cancellation *= gain;
    return HBEM_OK;
}

/* A coarse mesh may cut its entries' sums much shorter than the last does. */
static double weigh_truncations(const Solver *solver, const Weights *weights) {
    double sum = 0;
    for (size_t j = 0; j < solver->count; j++) {
        sum += fabs(weights->of[j]) * solver->systems[j]->error.truncation;
    }
    return sum;
}

static Status combine(Context *context, Job *job, ErrorEstimate *error) {
    const Solver *solver = job->solution->solver;
    const Matrix *values = job->values;
    *error = solver->systems[solver->count - 1]->error;
    for (size_t w = 0; w < values->columns; w++) {
        const Combination combination = combination_for(job, w);
        job->scales[w] = weigh(job, w, &combination.value, complex_entry(values, 0, w));
        error->truncation = fmax(error->truncation, weigh_truncations(solver, &combination.value));
        job->errors[w] = combination_error(job, w, &combination, weigh_results);
        error->difference = fmax(error->difference, difference_all_round(job, w, &combination));
    }
    if (job->quantity->widen_scales) {
        TRY(job->quantity->widen_scales(context, job->quantity, job->solution, job->scales));
    }
    for (size_t w = 0; w < values->columns; w++) {
        error->difference = fmax(error->difference, job->errors[w] / fmax(job->scales[w], DBL_MIN));
    }
    error->rounding += rounding_error(job);
    error->compression += solver->problem.media.volume_error;
    if (job->solution->has_own_field) {
        error->compression += solver->systems[solver->count - 1]->sampling_error;
    }
    const Focus focus = solution_focus(job->solution, job->quantity->points);
    if (solver->method->unresolved_error) {
        error->unresolved = solver->method->unresolved_error(solver, &focus);
    }
    TRY(feel_resonance(context, job->solution, &focus, job->scales, &job->resonance));
    error->resonance = (resonance_gain(&job->resonance) - 1) * error_shared(error);
    TRY(measure_cancellation(context, job));
    error->cancellation = (job->cancellation - 1) * error_shared(error);
    if (is_unresolved(job, error)) {
        error->unresolved = 1;
    }
    return HBEM_OK;
}

/* Adds to the message. */
static void advise_on_rounding(Context *context, const Job *job) {
    const Solver *solver = job->solution->solver;
    /* In diameters from the origin: so far off, the maps lose two digits. */
    const double remote = 100;
    if (solver->problem.shape->resolution > 2 * remote * DBL_EPSILON) {
        set_message(context, "%s; move the screen to the origin, or use a larger %s",
                    context->message, term(context, TERM_TOLERANCE));
    } else if (steepness(job) > remote) {
        set_message(context,
                    "%s; move the nearest point or source away from the screen, or use a larger %s",
                    context->message, term(context, TERM_TOLERANCE));
    } else if (gap_steepness(job) > remote) {
        set_message(context,
                    "%s, since the result hangs on a tiny gap between pieces; use a larger %s",
                    context->message, term(context, TERM_TOLERANCE));
    } else {
        set_message(context, "%s; use a larger %s", context->message,
                    term(context, TERM_TOLERANCE));
    }
}

/* Adds to the message, if something more than doubles the shared errors. */
static void name_magnifier(Context *context, const Job *job, const ErrorEstimate *parts) {
    if (parts->resonance > error_shared(parts) || is_unresolved(job, parts)) {
        set_message(context,
                    "k is at a resonance of the set, which amplifies errors %.1e-fold; a slightly "
                    "different k would be easier. At this one, %s",
                    job->resonance.amplification, context->message);
    } else if (parts->cancellation > error_shared(parts)) {
        set_message(context, "%s, which amplifies errors %.1e-fold, and %s",
                    job->is_in_null ? "all the points lie in a null of the scattered field"
                                    : "the pieces' fields cancel",
                    job->cancellation, context->message);
    }
}

static Status fall_short(Context *context, const Job *job, double error, const char *reason) {
    const Solver *solver = job->solution->solver;
    const Settings *settings = &solver->settings;
    if (solver->problem.wavenumber > 0) {
        set_message(context, "at k = %.10g, %s reached an estimated error of %.3g, not %.3g: %s",
                    solver->problem.wavenumber, job->quantity->name, error, settings->tolerance,
                    reason);
    } else {
        set_message(context, "%s reached an estimated error of %.3g, not %.3g: %s",
                    job->quantity->name, error, settings->tolerance, reason);
    }
    if (settings->is_tolerance_explicit) {
        return HBEM_TOLERANCE_NOT_REACHED;
    }
    if (!job->quantity->is_implied || !job->solution->has_missed) {
        add_note(context, "%s", context->message);
    }
    return HBEM_OK;
}

static void trace(Context *context, const Job *job, const ErrorEstimate *error) {
    const Solver *solver = job->solution->solver;
    const System *last = solver->systems[solver->count - 1];
    double seconds = 0;
    for (size_t stage = 0; stage < STAGE_COUNT; stage++) {
        seconds += solver->work.seconds[stage];
    }
    add_trace(context,
              "k = %.10g, %s solve %zu: %zu unknowns, pieces down to %.1e, %s; error of %s "
              "%.1e (difference %.1e, compression %.1e, truncation %.1e, residual %.1e, rounding "
              "%.1e, resonance %.1e, cancellation %.1e, unresolved %.1e); "
              "%.1e operations, %.2f s",
              solver->problem.wavenumber, solver->method->name, last->serial,
              last->coefficient_count > 0 ? last->coefficient_count : last->emitters.centres.count,
              last->largest_element, memory_amount(last->bytes).text, job->quantity->name,
              error_total(error), error->difference, error->compression, error->truncation,
              error->residual, error->rounding, error->resonance, error->cancellation,
              error->unresolved, solver->work.abandoned + solver->work.operations, seconds);
}

static Status refine_to_tolerance(Context *context, Job *job, double *error) {
    Solution *solution = job->solution;
    Solver *solver = solution->solver;
    const Quantity *quantity = job->quantity;
    const double tolerance = solver->settings.tolerance;
    TRY(survey_and_update(context, solution, quantity->points));
    for (;;) {
        double start = wall_seconds();
        ErrorEstimate parts;
        Context spare = solution_spare_memory(context, solution);
        TRY(adopt_status(context, &spare, evaluate_systems(&spare, job)));
        TRY(adopt_status(context, &spare, combine(&spare, job, &parts)));
        work_clock(&solver->work, quantity->stage, &start);
        *error = error_total(&parts);
        if (!quantity->name) {
            return HBEM_OK;
        }
        trace(context, job, &parts);
        if (*error <= tolerance) {
            if (quantity->stage == HBEM_STAGE_FAR_FIELD) {
                solution->settled = solver->serial;
            }
            return HBEM_OK;
        }
        const bool is_rounding = total_gain(job) * parts.rounding > fmax(tolerance, *error / 2);
        if (is_rounding || solver->stop.reason != STOP_NONE) {
            set_message(context, "%s",
                        is_rounding ? ROUNDING_EXPLANATION : solver->stop.explanation);
            if (is_rounding || solver->stop.reason == STOP_ROUNDING) {
                advise_on_rounding(context, job);
            }
            name_magnifier(context, job, &parts);
            const Status status = fall_short(context, job, *error, context->message);
            solution->has_missed = true;
            solution->settled = quantity->stage == HBEM_STAGE_FAR_FIELD ? 0 : solution->settled;
            return status;
        }
        TRY(solution_refine(context, solution, quantity->points, *error));
    }
}

static Status evaluate_limit(Context *context, Job *job, double *error) {
    job->scales = allocate(context, job->values->columns, 2 * sizeof(double));
    if (!job->scales) {
        return HBEM_OUT_OF_MEMORY;
    }
    job->errors = job->scales + job->values->columns;
    const Status status = refine_to_tolerance(context, job, error);
    for (size_t j = 0; j < MAX_SYSTEMS; j++) {
        matrix_free(&job->results[j]);
    }
    free(job->scales);
    return status;
}

Status solution_evaluate(Context *context, Solution *solution, const Quantity *quantity,
                         const Matrix *values, double *error) {
    Solver *solver = solution->solver;
    *error = solver->settings.has_mesh ? NAN : 0;
    if (!solver_scatters(solver)) {
        matrix_clear(values);
        return HBEM_OK;
    }
    Status status = HBEM_OK;
    if (solver->settings.has_mesh) {
        TRY(survey_and_update(context, solution, quantity->points));
        double start = wall_seconds();
        Context spare = solution_spare_memory(context, solution);
        TRY(adopt_status(context, &spare,
                         quantity->evaluate(&spare, quantity, solution, 0, values)));
        work_clock(&solver->work, quantity->stage, &start);
    } else {
        Job job = {.solution = solution, .quantity = quantity, .values = values};
        status = evaluate_limit(context, &job, error);
    }
    if ((status == HBEM_OK || status == HBEM_TOLERANCE_NOT_REACHED) && !matrix_is_finite(values)) {
        return FAIL(context, HBEM_SINGULAR, "the result is not finite: the system is singular");
    }
    return status;
}
