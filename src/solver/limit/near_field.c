/* Points are worked through in batches, so that memory does not grow with their number. The error
 * is relative to the largest value at any of them, which a sample finds first. A batch is judged
 * against the largest value so far, which can only overstate its error. */
#include "solver/limit/near_field.h"

#include <math.h>
#include <string.h>

#include "core/budget.h"
#include "field/near_field.h"
#include "solver/limit/quantities.h"
#include "solver/limit/refinement.h"

/* A batch has at most so many points, and so many values for all waves. It is smaller only where
 * memory is short, since its size changes the last bits. */
enum { MOST_POINTS = 1 << 18, MOST_VALUES = 1 << 22, LEAST_POINTS = 256, SAMPLE_POINTS = 4096 };
/* A point's coordinates, and its copies in the lists of the descent. */
static const double point_bytes = 200;

typedef struct {
    Solution *solution;
    size_t count, off_count;
    const double *points;
    /* In the limit, the field at a point of the set is known: it cancels the incident one. */
    bool *is_on;
    size_t nearest; /* of the points off the set */
    double closest, farthest;
    double closest_to_soft; /* parts, where there are media too */
    size_t batch_size;
    double *off_points;      /* of the batch at hand */
    Matrix scattered, total; /* the same */
    double *scales;          /* by wave: the largest value before that batch */
    double *batch_scales;    /* and with it */
    double done, share;      /* for progress: the points before that batch, and its own */
    const Context *caller;
    double error;
    char why_missed[MESSAGE_CAPACITY]; /* for the batch with that error */
    Pool pool;
} Targets;

typedef struct {
    const Targets *targets;
    const bool *is_on;
    size_t off_count;
    const Matrix *incident;
} Batch;

static Status check_point_distance(Context *context, size_t index, double distance) {
    if (distance < FARTHEST_DISTANCE) {
        return HBEM_OK;
    }
    return FAIL(context, HBEM_INVALID_INPUT,
                "a point lies over 1e100 diameters from the screen (point %zu); use the far field",
                index + 1);
}

static Status survey_targets(Context *context, Targets *targets) {
    const Solver *solver = targets->solution->solver;
    const size_t ambient = (size_t)solver->problem.ambient;
    double distances[SAMPLE_POINTS];
    targets->closest = targets->closest_to_soft = INFINITY;
    for (size_t first = 0; first < targets->count; first += SAMPLE_POINTS) {
        const size_t count = (size_t)fmin((double)(targets->count - first), SAMPLE_POINTS);
#pragma omp parallel for schedule(dynamic, 256)
        for (size_t i = 0; i < count; i++) {
            distances[i] =
                problem_distance(&solver->problem, targets->points + (first + i) * ambient);
        }
        for (size_t i = 0; i < count; i++) {
            TRY(check_point_distance(context, first + i, distances[i]));
            const bool is_on =
                distances[i] == 0 && !solver->settings.has_mesh &&
                problem_is_soft_at(&solver->problem, targets->points + (first + i) * ambient);
            targets->is_on[first + i] = is_on;
            targets->off_count += !is_on;
            targets->farthest = fmax(targets->farthest, distances[i]);
            if (!is_on && fmax(distances[i], LEAST_DISTANCE) < targets->closest_to_soft) {
                const double *point = targets->points + (first + i) * ambient;
                const double to_soft = problem_has_media(&solver->problem)
                                           ? problem_soft_distance(&solver->problem, point)
                                           : distances[i];
                targets->closest_to_soft =
                    fmin(targets->closest_to_soft, fmax(to_soft, LEAST_DISTANCE));
            }
            if (!is_on && fmax(distances[i], LEAST_DISTANCE) < targets->closest) {
                targets->closest = fmax(distances[i], LEAST_DISTANCE);
                targets->nearest = first + i;
            }
        }
    }
    return HBEM_OK;
}

static Status evaluate(Context *context, const Quantity *quantity, Solution *solution,
                       size_t system, const Matrix *values) {
    const Batch *batch = quantity->data;
    const Matrix off = matrix_block(values, 0, 0, batch->off_count, values->columns);
    if (off.rows > 0) {
        ChargeTree tree;
        TRY(solution_tree(context, solution, system, batch->targets->off_count, &tree));
        TRY(near_field(context, &tree, batch->targets->off_points, &off));
    }
    for (size_t w = 0; w < values->columns && off.rows < values->rows; w++) {
        size_t next = off.rows;
        for (size_t i = values->rows; i-- > 0;) {
            *complex_entry(values, i, w) = batch->is_on[i] ? -*complex_entry(batch->incident, i, w)
                                                           : *complex_entry(values, --next, w);
        }
    }
    return HBEM_OK;
}

static Status widen_scales(Context *context, const Quantity *quantity, Solution *solution,
                           double *scales) {
    (void)context;
    const Targets *targets = ((const Batch *)quantity->data)->targets;
    for (size_t w = 0; w < solution->waves.count; w++) {
        targets->batch_scales[w] = scales[w] = fmax(scales[w], targets->scales[w]);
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

/* Fills the first rows of the targets' fields. A miss shows in the error, and leaves its message.
 */
static Status evaluate_batch(Context *context, Targets *targets, size_t count, const double *points,
                             const bool *is_on, double *error) {
    Solution *solution = targets->solution;
    const size_t ambient = (size_t)solution->solver->problem.ambient;
    const size_t waves = solution->waves.count;
    const Matrix scattered = matrix_block(&targets->scattered, 0, 0, count, waves);
    const Matrix total = matrix_block(&targets->total, 0, 0, count, waves);
    Batch batch = {targets, is_on, 0, &total};
    for (size_t i = 0; i < count; i++) {
        if (!is_on[i]) {
            memcpy(targets->off_points + ambient * batch.off_count++, points + ambient * i,
                   ambient * sizeof(double));
        }
    }
    TRY(fill_incident(context, solution, points, &total));
    const Quantity quantity = {
        .evaluate = evaluate,
        .widen_scales = widen_scales,
        .data = &batch,
        .points = &(FieldPoints){batch.off_count, targets->off_points, targets->closest},
        .name = "the near field",
        .stage = HBEM_STAGE_NEAR_FIELD,
        .farthest = targets->farthest,
        .closest_to_soft = targets->closest_to_soft,
        .is_implied = true};
    const Status status = solution_evaluate(context, solution, &quantity, &scattered, error);
    if (status != HBEM_TOLERANCE_NOT_REACHED) {
        TRY(status);
    }
    memcpy(targets->scales, targets->batch_scales, waves * sizeof(double));
    const bool scatters = solution->solver->scatterer->shape != NULL;
    for (size_t w = 0; w < waves; w++) {
        for (size_t i = 0; i < count; i++) {
            if (is_on[i] && scatters) { /* without the rounding of an extrapolation */
                *complex_entry(&scattered, i, w) = -*complex_entry(&total, i, w);
            }
            *complex_entry(&total, i, w) += *complex_entry(&scattered, i, w);
        }
    }
    return HBEM_OK;
}

/* The nearest point, and others by the golden ratio, which falls in step with no grid. This sets
 * the scales, and does most of the refining. */
static Status evaluate_sample(Context *context, Targets *targets) {
    const size_t ambient = (size_t)targets->solution->solver->problem.ambient;
    const size_t count = (size_t)fmin((double)targets->batch_size, SAMPLE_POINTS);
    double *points = pool_allocate(context, &targets->pool, count, ambient * sizeof *points);
    if (!points) {
        return HBEM_OUT_OF_MEMORY;
    }
    bool is_on[SAMPLE_POINTS];
    for (size_t i = 0; i < count; i++) {
        const double place = fmod((double)i * (sqrt(5) - 1) / 2, 1);
        const size_t index = i == 0 ? targets->nearest : (size_t)(place * (double)targets->count);
        memcpy(points + i * ambient, targets->points + index * ambient, ambient * sizeof *points);
        is_on[i] = targets->is_on[index];
    }
    double error = 0;
    return evaluate_batch(context, targets, count, points, is_on, &error);
}

static Status evaluate_batches(Context *context, Targets *targets, NearFieldSink sink, void *user) {
    const Solver *solver = targets->solution->solver;
    const size_t waves = targets->solution->waves.count;
    if (targets->count > targets->batch_size && !solver->settings.has_mesh) {
        TRY(evaluate_sample(context, targets));
    }
    for (size_t first = 0; first < targets->count; first += targets->batch_size) {
        const size_t count =
            (size_t)fmin((double)(targets->count - first), (double)targets->batch_size);
        targets->done = (double)first / (double)targets->count;
        targets->share = (double)count / (double)targets->count;
        double error = 0;
        TRY(evaluate_batch(context, targets, count,
                           targets->points + first * (size_t)solver->problem.ambient,
                           targets->is_on + first, &error));
        if (first == 0 || error > targets->error) {
            targets->error = error;
            memcpy(targets->why_missed, context->message, MESSAGE_CAPACITY);
        }
        const Matrix scattered = matrix_block(&targets->scattered, 0, 0, count, waves);
        const Matrix total = matrix_block(&targets->total, 0, 0, count, waves);
        TRY(sink(context, user, first, &scattered, &total));
    }
    return HBEM_OK;
}

/* A batch takes at most half of what the solver's systems leave. */
static Status allocate_batch(Context *context, Targets *targets, double *bytes) {
    const Solver *solver = targets->solution->solver;
    const size_t waves = targets->solution->waves.count;
    const double copies = solver->settings.has_mesh ? 2 : 2 + MAX_SYSTEMS;
    const double each = point_bytes + copies * (double)waves * sizeof(double complex);
    const Context spare = solution_spare_memory(context, targets->solution);
    const Context left = holding_memory(&spare, (double)targets->count * sizeof(bool));
    const size_t fitting = memory_holds(&left, targets->count, each);
    size_t size = MOST_POINTS;
    while (size > LEAST_POINTS && (fmin((double)size, (double)targets->count) > (double)fitting ||
                                   size * waves > MOST_VALUES)) {
        size /= 2;
    }
    size = targets->batch_size = size < targets->count ? size : targets->count;
    *bytes = (double)size * each;
    if (size > fitting) {
        TRY(memory_require(context, *bytes, "the near field", "solve for fewer waves at a time"));
    }
    targets->is_on = pool_allocate(context, &targets->pool, targets->count, sizeof(bool));
    targets->off_points =
        pool_allocate(context, &targets->pool, size, MAX_AMBIENT * sizeof(double));
    targets->scales = pool_allocate(context, &targets->pool, waves, 2 * sizeof(double));
    if (!targets->is_on || !targets->off_points || !targets->scales) {
        return HBEM_OUT_OF_MEMORY;
    }
    targets->batch_scales = targets->scales + waves;
    TRY(matrix_create(context, COMPLEX, size, waves, &targets->scattered));
    return matrix_create(context, COMPLEX, size, waves, &targets->total);
}

static int report_among_batches(void *user, const char *stage, double fraction) {
    const Targets *targets = user;
    if (strcmp(stage, "near field") == 0) {
        fraction = fmin(targets->done + targets->share * fraction, 1);
    }
    return targets->caller->progress(targets->caller->progress_user, stage, fraction);
}

/* The batches keep their misses to themselves, and the worst is reported once. */
static Status evaluate_targets(Context *context, Targets *targets, NearFieldSink sink, void *user) {
    Solution *solution = targets->solution;
    Solver *solver = solution->solver;
    double bytes = 0;
    TRY(allocate_batch(context, targets, &bytes));
    TRY(survey_targets(context, targets));
    Context own = *context;
    own.progress = context->progress ? report_among_batches : NULL;
    own.progress_user = targets;
    const bool had_missed = solution->has_missed;
    solution->has_missed = true;
    solver->work.bytes += bytes;
    const Status status = evaluate_batches(&own, targets, sink, user);
    solver->work.bytes -= bytes;
    const bool misses = targets->error > solver->settings.tolerance;
    solution->has_missed = had_missed || misses;
    TRY(adopt_status(context, &own, status));
    if (misses && solver->settings.is_tolerance_explicit) {
        return FAIL(context, HBEM_TOLERANCE_NOT_REACHED, "%s", targets->why_missed);
    }
    if (misses) {
        add_note(context, "%s", targets->why_missed);
    }
    return HBEM_OK;
}

Status solution_stream_near_field(Context *context, Solution *solution, size_t count,
                                  const double *points, NearFieldSink sink, void *user,
                                  double *error) {
    Targets targets = {.solution = solution, .count = count, .points = points, .caller = context};
    const Status status = evaluate_targets(context, &targets, sink, user);
    *error = targets.error;
    matrix_free(&targets.scattered);
    matrix_free(&targets.total);
    pool_free(&targets.pool);
    return status;
}

typedef struct {
    const Matrix *scattered, *total;
} Fields;

static void copy_rows(const Matrix *batch, size_t first, const Matrix *whole) {
    const Matrix rows = matrix_block(whole, first, 0, batch->rows, batch->columns);
    matrix_copy(batch, AS_IS, &rows);
}

static Status copy_batch(Context *context, void *user, size_t first, const Matrix *scattered,
                         const Matrix *total) {
    (void)context;
    const Fields *fields = user;
    copy_rows(scattered, first, fields->scattered);
    if (fields->total) {
        copy_rows(total, first, fields->total);
    }
    return HBEM_OK;
}

Status solution_near_field(Context *context, Solution *solution, const double *points,
                           const Matrix *scattered, const Matrix *total, double *error) {
    return solution_stream_near_field(context, solution, scattered->rows, points, copy_batch,
                                      &(Fields){scattered, total}, error);
}
