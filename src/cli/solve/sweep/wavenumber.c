#include "cli/solve/sweep/wavenumber.h"

#include "cli/solve/run/checkpoint.h"
#include "cli/solve/store/replaced.h"
#include "core/budget.h"

#include <math.h>

typedef struct {
    const Run *run;
    Task task;
    double k;
    hbem_solver *solver;
    CheckpointWriter result_file, charge_file;
    /* For one batch of waves, as the library fills them. */
    Pool pool;
    size_t first_wave;
    hbem_complex *far, *charges;
    /* For all waves. */
    double *scattering, *extinction, *extra;
    double error_estimate;
    json_t *notes;
    bool missed;
    char why_missed[MESSAGE_CAPACITY];
} Work;

static void keep_note(void *user, const char *note) {
    Work *work = user;
    if (note_set_add(work->notes, note)) {
        show_wavenumber_note(work->run->notes, note);
    }
}

/* A call that misses the tolerance still gives its best result, so the work goes on. */
static Status accept_best(const Context *context, Work *work, Status status) {
    if (status != HBEM_TOLERANCE_NOT_REACHED || work->task.may_give_up) {
        return status;
    }
    work->missed = true;
    (void)snprintf(work->why_missed, sizeof work->why_missed, "%s", context->message);
    return HBEM_OK;
}

static Status allocate_fields(Context *context, Work *work) {
    const Run *run = work->run;
    const Problem *problem = &run->problem;
    work->far = pool_allocate(context, &work->pool,
                              run->batch_size * (problem->directions.count + run->charge_count),
                              sizeof(hbem_complex));
    work->scattering =
        pool_allocate(context, &work->pool, 3 * problem->waves.count, sizeof(double));
    if (!work->far || !work->scattering) {
        return HBEM_OUT_OF_MEMORY;
    }
    work->charges = work->far + run->batch_size * problem->directions.count;
    work->extinction = work->scattering + problem->waves.count;
    work->extra = work->extinction + problem->waves.count;
    return HBEM_OK;
}

/* The cross-sections miss the tolerance whenever a field has, and the field's reason says more. */
static Status evaluate_cross_sections(Context *context, Work *work, hbem_solution *solution,
                                      size_t first, bool field_missed) {
    const ExtraSection *extra = work->run->problem.scattering.extra;
    /* It may refine the solver, and the other two should come from the same system. */
    Status status = extra ? extra->evaluate(context, solution, work->extra + first) : HBEM_OK;
    if (status == HBEM_OK || status == HBEM_TOLERANCE_NOT_REACHED) {
        const Status rest = hbem_cross_sections(context, solution, work->scattering + first,
                                                work->extinction + first);
        status = rest == HBEM_OK ? status : rest;
    }
    return field_missed && status == HBEM_TOLERANCE_NOT_REACHED
               ? HBEM_OK
               : accept_best(context, work, status);
}

static Status evaluate_far_field(Context *context, const Work *work, hbem_solution *solution,
                                 double *estimate) {
    const FarFieldDirections *directions = &work->run->problem.directions;
    return directions->is_backscatter ? hbem_backscatter(context, solution, work->far, estimate)
                                      : hbem_far_field(context, solution, directions->count,
                                                       directions->vectors, work->far, estimate);
}

static bool all_finite(size_t count, const hbem_complex *values) {
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(values[i].re) || !isfinite(values[i].im)) {
            return false;
        }
    }
    return true;
}

static Status refuse_infinite(Context *context, size_t wave) {
    return FAIL(context, HBEM_SINGULAR,
                "the field of wave %zu is not finite; check the sizes of k, the screen and the "
                "points",
                wave + 1);
}

/* What the near field's callback needs, and where it leaves a failure. */
typedef struct {
    Work *work;
    Context context;
    Status status;
} NearStore;

static Status store_points(Context *context, Work *work, size_t wave, size_t first, size_t count,
                           const hbem_complex *scattered, const hbem_complex *total) {
    const Problem *problem = &work->run->problem;
    const bool total_is_finite = all_finite(count, total);
    if (!all_finite(count, scattered) ||
        !(total_is_finite || problem->waves.items[wave].is_source)) {
        return refuse_infinite(context, wave);
    }
    if (!total_is_finite) {
        add_note(context,
                 "a point lies on the source of wave %zu; the total field is infinite there, and "
                 "is left empty",
                 wave + 1);
    }
    const size_t start = wave * values_per_wave(problem) + problem->directions.count + first;
    TRY(checkpoint_write(context, &work->result_file, start, count, scattered));
    return checkpoint_write(context, &work->result_file, start + problem->points.count, count,
                            total);
}

static int take_points(void *user, size_t wave, size_t first, size_t count,
                       const hbem_complex *scattered, const hbem_complex *total) {
    NearStore *store = user;
    store->status = store_points(&store->context, store->work, store->work->first_wave + wave,
                                 first, count, scattered, total);
    return store->status != HBEM_OK;
}

static Status store_near_field(Context *context, Work *work, hbem_solution *solution,
                               double *estimate) {
    const PointList *points = &work->run->problem.points;
    NearStore store = {work, *context, HBEM_OK};
    const Status status = hbem_stream_near_field(
        context, solution, points->count, points->coordinates, take_points, &store, estimate);
    TRY(adopt_status(context, &store.context, store.status));
    return status;
}

/* Of wave i of the batch. */
static Status store_far_field(Context *context, Work *work, size_t i) {
    const Problem *problem = &work->run->problem;
    const size_t wave = work->first_wave + i;
    const size_t count = problem->directions.count;
    const hbem_complex *far = work->far + i * count;
    if (!all_finite(count, far) || !isfinite(work->scattering[wave])) {
        return refuse_infinite(context, wave);
    }
    return checkpoint_write(context, &work->result_file, wave * values_per_wave(problem), count,
                            far);
}

/* The near field comes first: it refines the solver most, and the rest gains by that. */
static Status evaluate(Context *context, Work *work, hbem_solution *solution, size_t first) {
    const Problem *problem = &work->run->problem;
    double near_estimate = NAN;
    double far_estimate = NAN;
    Status near = HBEM_OK;
    if (problem->points.count > 0) {
        near = store_near_field(context, work, solution, &near_estimate);
        TRY(accept_best(context, work, near));
    }
    const Status far = evaluate_far_field(context, work, solution, &far_estimate);
    TRY(accept_best(context, work, far));
    work->error_estimate = fmax(work->error_estimate, fmax(near_estimate, far_estimate));
    return evaluate_cross_sections(context, work, solution, first,
                                   near != HBEM_OK || far != HBEM_OK);
}

/* A picture is not worth losing the numbers for. */
static Status store_density(Context *context, const Work *work, hbem_solution *solution) {
    const PictureRun pictures = run_for_pictures(work->run);
    TRY(store_claim(context, pictures.folder, DENSITY_FILE));
    const Status status = save_density(context, &pictures, solution);
    if (status == HBEM_OUT_OF_MEMORY && !work->task.may_give_up) {
        add_note(context, "no " DENSITY_FILE ": %s", context->message);
        return HBEM_OK;
    }
    return status;
}

/* A rank that only helps with the solve. */
static bool is_helper(const Work *work) {
    return !work->task.result && !work->task.charges && !work->task.density;
}

static Status use_solution(Context *context, Work *work, hbem_solution *solution, size_t first,
                           size_t count) {
    const Run *run = work->run;
    if (is_helper(work)) {
        return HBEM_OK;
    }
    work->first_wave = first;
    TRY(evaluate(context, work, solution, first));
    for (size_t i = 0; i < count; i++) {
        TRY(store_far_field(context, work, i));
    }
    if (work->task.charges) {
        TRY(hbem_charges(context, solution, run->charge_mesh, work->charges));
        TRY(checkpoint_write(context, &work->charge_file, first * run->charge_count,
                             count * run->charge_count, work->charges));
    }
    return work->task.density && run->problem.waves.count == 1
               ? store_density(context, work, solution)
               : HBEM_OK;
}

static Status solve_batch(Context *context, Work *work, size_t first, size_t count) {
    hbem_waves *waves = NULL;
    hbem_solution *solution = NULL;
    Status status = problem_waves(context, &work->run->problem, first, count, &waves);
    if (status == HBEM_OK) {
        status = accept_best(context, work, hbem_solve(context, work->solver, waves, &solution));
    }
    if (status == HBEM_OK) {
        status = use_solution(context, work, solution, first, count);
    }
    hbem_solution_free(solution);
    hbem_waves_free(waves);
    return status;
}

/* The library gives the charges of all a solution's waves, and the picture shows only the first.
 * Its far field settles the accuracy, as it did among the others, who have reported any miss. */
static Status solve_first_alone(Context *context, Work *work) {
    Context silent = *context;
    silent.note = silent.trace = NULL;
    hbem_waves *waves = NULL;
    hbem_solution *solution = NULL;
    Status status = problem_waves(&silent, &work->run->problem, 0, 1, &waves);
    if (status == HBEM_OK) {
        status = hbem_solve(&silent, work->solver, waves, &solution);
    }
    if (status == HBEM_OK && work->task.density) {
        status = evaluate_far_field(&silent, work, solution, NULL);
    }
    status =
        adopt_status(context, &silent, status == HBEM_TOLERANCE_NOT_REACHED ? HBEM_OK : status);
    if (status == HBEM_OK && work->task.density) {
        status = store_density(context, work, solution);
    }
    hbem_solution_free(solution);
    hbem_waves_free(waves);
    return status;
}

static Status solve_batches(Context *context, Work *work) {
    const Run *run = work->run;
    const Problem *problem = &run->problem;
    TRY(allocate_fields(context, work));
    if (work->task.result) {
        TRY(checkpoint_begin(context, run, work->task.index, STORED_RESULT, &work->result_file));
    }
    if (work->task.charges) {
        TRY(checkpoint_begin(context, run, work->task.index, STORED_CHARGES, &work->charge_file));
    }
    TRY(accept_best(
        context, work,
        hbem_solver_create(context, problem->screen, problem->options, work->k, &work->solver)));
    for (size_t first = 0; first < problem->waves.count; first += run->batch_size) {
        const size_t left = problem->waves.count - first;
        TRY(solve_batch(context, work, first, left < run->batch_size ? left : run->batch_size));
    }
    /* Ranks that solve one system together must all take the same steps. */
    const bool is_shown = run->pictures && work->task.index + 1 == problem->wavenumbers.count;
    return is_shown && problem->waves.count > 1 ? solve_first_alone(context, work) : HBEM_OK;
}

static json_t *describe_waves(const Work *work) {
    const Problem *problem = &work->run->problem;
    const ExtraSection *extra = problem->scattering.extra;
    json_t *waves = json_array();
    for (size_t i = 0; waves && i < problem->waves.count; i++) {
        const Wave *wave = &problem->waves.items[i];
        waves = json_append(
            waves, json_pack("{so so so so*}", wave->is_source ? "source" : "direction",
                             json_numbers((size_t)problem->ambient, wave->vector),
                             "scattering_cross_section", json_number(work->scattering[i]),
                             "extinction_cross_section", json_number(work->extinction[i]),
                             extra ? extra->key : "", extra ? json_number(work->extra[i]) : NULL));
    }
    return waves;
}

static json_t *describe_seconds(const hbem_solver *solver) {
    return json_pack("{sf sf sf sf sf}", "mesh", hbem_solver_seconds(solver, HBEM_STAGE_MESH),
                     "assembly", hbem_solver_seconds(solver, HBEM_STAGE_ASSEMBLY), "solve",
                     hbem_solver_seconds(solver, HBEM_STAGE_SOLVE), "far_field",
                     hbem_solver_seconds(solver, HBEM_STAGE_FAR_FIELD), "near_field",
                     hbem_solver_seconds(solver, HBEM_STAGE_NEAR_FIELD));
}

static json_t *describe_work(const Work *work) {
    const hbem_solver *solver = work->solver;
    json_t *result = json_pack(
        "{so so so ss ss so so so}", "k", json_number(work->k), "elements",
        json_number(hbem_solver_elements(solver)), "h", json_number(hbem_solver_h(solver)), "rule",
        RULE_NAMES[hbem_solver_rule(solver)], "solver", hbem_solver_method(solver),
        "error_estimate", json_number(work->error_estimate), "seconds", describe_seconds(solver),
        "waves", describe_waves(work));
    return json_pack("{so so so}", "result", result, "notes", note_set_list(work->notes), "missed",
                     work->missed ? json_text(work->why_missed) : json_null());
}

Status solve_wavenumber(Context *context, const Run *run, Task task) {
    Work work = {.run = run,
                 .task = task,
                 .k = run->problem.wavenumbers.values[task.index],
                 .error_estimate = NAN,
                 .notes = json_object()};
    Context own = holding_memory(context, run->held_bytes);
    own.note = keep_note;
    own.note_user = &work;
    Status status = solve_batches(&own, &work);
    status = checkpoint_end(&own, &work.charge_file, json_object(), status);
    status = checkpoint_end(&own, &work.result_file,
                            status == HBEM_OK ? describe_work(&work) : NULL, status);
    if (status == HBEM_OK && task.result) {
        replaced_discard(run->folder.path.text);
    }
    hbem_solver_free(work.solver);
    json_decref(work.notes);
    pool_free(&work.pool);
    if (status != HBEM_OK) {
        set_message(context, run->problem.wavenumbers.count > 1 ? "%s (at %s)" : "%s", own.message,
                    problem_pitch(&run->problem, task.index).text);
    }
    return status;
}
