#include "cli/solve/sweep/sweep.h"

#include "cli/solve/run/checkpoint.h"
#include "cli/solve/sweep/forecast.h"
#include "cli/streams/console.h"
#include "core/budget.h"

#include <math.h>
#include <omp.h>
#include <stdatomic.h>
#include <stdlib.h>

/* A problem is small if one thread solves it in seconds. */
static const double SMALL_OPERATIONS = 1e11;
static const double SMALL_BYTES = 1e9;
/* A worker's share of the memory is this many times the plan's figure, which is rough. */
static const double MEMORY_MARGIN = 2;
/* Seconds. A forecast looks at every task, so it is not made for each of very many. */
static const double FORECAST_INTERVAL = 0.2;

static Task missing_of(const Run *run, size_t index) {
    const bool is_last = index + 1 == run->problem.wavenumbers.count;
    return (Task){
        .index = index,
        .result = !checkpoint_is_whole(run, index, STORED_RESULT),
        .charges = run->hdf5 && !checkpoint_is_whole(run, index, STORED_CHARGES),
        .density = run->pictures && is_last && !store_owns(run->folder.path.text, DENSITY_FILE),
    };
}

Status sweep_list_tasks(Context *context, const Run *run, TaskList *list) {
    const NumberList *wavenumbers = &run->problem.wavenumbers;
    *list = (TaskList){.tasks = allocate(context, wavenumbers->count, sizeof(Task))};
    if (!list->tasks) {
        return HBEM_OUT_OF_MEMORY;
    }
    size_t finished = 0;
    bool lacks_charges = false;
    for (size_t index = 0; index < wavenumbers->count; index++) {
        TRY(report_progress(context, "checking stored results", fraction_of_run(run, index, 0)));
        const Task task = missing_of(run, index);
        if (task.result && checkpoint_exists(run, index, STORED_RESULT)) {
            add_note(context, "the stored result for k = %g is damaged, and is computed again",
                     wavenumbers->values[index]);
        }
        if (task.result || task.charges || task.density) {
            list->tasks[list->count++] = task;
        }
        finished += !task.result;
        lacks_charges = lacks_charges || (task.charges && !task.result);
    }
    if (finished > 0) {
        console_say("%s already holds %zu of %zu %s", run->folder.path.text, finished,
                    wavenumbers->count, problem_pitches(&run->problem));
    }
    const size_t again = finished + list->count - wavenumbers->count;
    if (again > 0) {
        console_say("solving %zu of them again, for the charges that %s", again,
                    lacks_charges ? HDF5_FILE " holds" : "the picture of the screen shows");
    }
    return HBEM_OK;
}

double task_cost(const Run *run, Task task) {
    const Problem *problem = &run->problem;
    const double least = fmax(run->cost.least_operations, 1);
    const double greatest = fmax(run->cost.greatest_operations, 1);
    const double range = log(problem->greatest_k) - log(problem->least_k);
    const double way = log(problem->wavenumbers.values[task.index]) - log(problem->least_k);
    return range > 0 ? least * pow(greatest / least, way / range) : least;
}

/* What the workers share. */
typedef struct {
    const Run *run;
    const TaskList *list;
    Alarm alarm;
    int workers;
    Pool pool;
    double began, last_forecast;
    Timing *timings;     /* by task */
    _Atomic double ends; /* NaN if that cannot be told yet */
    atomic_size_t next, finished;
    atomic_bool failed;
    Context *caller; /* the first worker to fail leaves its message here */
    Status status;
    /* Tasks for which a share of the memory was too little. Without room if nothing is shared. */
    TaskList postponed;
} Sweep;

typedef struct {
    Sweep *sweep;
    Pitch pitch;
} Worker;

static bool is_alarmed(const Sweep *sweep) {
    return sweep->alarm && sweep->alarm();
}

static int report_stage(void *user, const char *stage, double fraction) {
    const Worker *worker = user;
    const Sweep *sweep = worker->sweep;
    if (sweep->list->count == 1) {
        return console_progress(NULL, stage, fraction) || is_alarmed(sweep);
    }
    char task[MESSAGE_CAPACITY];
    (void)snprintf(task, sizeof task, "%zu of %zu done (%s: %s %.0f%%)", (size_t)sweep->finished,
                   sweep->list->count, worker->pitch.text, stage, floor(100 * fraction));
    console_task(task, sweep->ends - wall_seconds());
    return sweep->failed || is_alarmed(sweep);
}

static void count_finished(Sweep *sweep, size_t task, double began) {
#pragma omp critical(forecast)
    {
        const double now = wall_seconds();
        sweep->finished++;
        sweep->timings[task].seconds = now - began;
        if (now - sweep->last_forecast >= FORECAST_INTERVAL) {
            const double seconds =
                forecast_seconds(sweep->list->count, sweep->timings, (size_t)sweep->workers);
            sweep->ends = sweep->began + seconds / sweep->workers;
            sweep->last_forecast = wall_seconds();
        }
    }
}

static void give_up(Sweep *sweep, Task task) {
    if (sweep->postponed.tasks) {
#pragma omp critical(postponed)
        sweep->postponed.tasks[sweep->postponed.count++] = task;
    } else if (task.given_up) {
        *task.given_up = true;
    }
}

static void work_through(Sweep *sweep, double max_memory, const char *memory_source) {
    Worker worker = {.sweep = sweep};
    Context context = {.progress = report_stage,
                       .progress_user = &worker,
                       .trace = sweep->caller->trace,
                       .trace_user = sweep->caller->trace_user,
                       .terms = sweep->caller->terms,
                       .max_memory = max_memory,
                       .memory_source = memory_source,
                       .sharers = sweep->caller->sharers,
                       .dense_backend = sweep->caller->dense_backend};
    for (size_t i; !sweep->failed && (i = sweep->next++) < sweep->list->count;) {
        Task task = sweep->list->tasks[i];
        task.may_give_up = sweep->postponed.tasks || task.given_up;
        worker.pitch = problem_pitch(&sweep->run->problem, task.index);
        const double began = wall_seconds();
        report_stage(&worker, "solving", 0);
        const Status status = solve_wavenumber(&context, sweep->run, task);
        if (status == HBEM_OK) {
            count_finished(sweep, i, began);
            report_stage(&worker, "saved", 1);
        } else if (task.may_give_up &&
                   (status == HBEM_OUT_OF_MEMORY || status == HBEM_TOLERANCE_NOT_REACHED)) {
            give_up(sweep, task);
        } else if (!atomic_exchange(&sweep->failed, true)) {
            sweep->status = FAIL(sweep->caller, status, "%s", context.message);
        }
    }
}

/* The number of threads in a solve changes its last bits. So this looks at the whole run, never at
 * what is left of it or at the memory that is free. */
static bool runs_side_by_side(const Run *run) {
    const size_t count = run->problem.wavenumbers.count;
    return count > 1 && count >= (size_t)omp_get_max_threads() &&
           run->cost.greatest_operations <= SMALL_OPERATIONS && run->cost.bytes <= SMALL_BYTES;
}

static Status sweep_begin(Context *context, const Run *run, const TaskList *list, Alarm alarm,
                          int workers, Sweep *sweep) {
    *sweep = (Sweep){.run = run,
                     .list = list,
                     .alarm = alarm,
                     .workers = workers,
                     .began = wall_seconds(),
                     .ends = NAN,
                     .caller = context};
    sweep->timings = pool_allocate(context, &sweep->pool, list->count + 1, sizeof(Timing));
    if (workers > 1) {
        sweep->postponed.tasks = pool_allocate(context, &sweep->pool, list->count, sizeof(Task));
    }
    if (!sweep->timings || (workers > 1 && !sweep->postponed.tasks)) {
        pool_free(&sweep->pool);
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < list->count; i++) {
        sweep->timings[i].k = run->problem.wavenumbers.values[list->tasks[i].index];
    }
    return HBEM_OK;
}

/* With all of the memory. */
static Status solve_in_turn(Context *context, const Run *run, const TaskList *list, Alarm alarm,
                            int threads) {
    Sweep sweep;
    TRY(sweep_begin(context, run, list, alarm, 1, &sweep));
    const int before = omp_get_max_threads();
    omp_set_num_threads(threads);
    work_through(&sweep, context->max_memory, NULL);
    omp_set_num_threads(before);
    pool_free(&sweep.pool);
    return sweep.status;
}

static Status solve_side_by_side(Context *context, const Run *run, const TaskList *list,
                                 Alarm alarm) {
    const Context spared = sparing_memory(context, 0);
    const double memory = memory_available(&spared);
    const double fitting = floor(memory / (MEMORY_MARGIN * run->cost.bytes));
    /* Memory can cut a refinement short, so a share stays the same however few tasks are left. */
    const int workers = (int)fmin(fitting, omp_get_max_threads());
    if (workers < 2 || list->count == 0) {
        return solve_in_turn(context, run, list, alarm, 1);
    }
    Sweep sweep;
    TRY(sweep_begin(context, run, list, alarm, workers, &sweep));
#pragma omp parallel num_threads(workers)
    {
        omp_set_num_threads(1);
        work_through(&sweep, memory / workers, "a thread's share");
    }
    const Status status = sweep.status == HBEM_OK
                              ? solve_in_turn(context, run, &sweep.postponed, alarm, 1)
                              : sweep.status;
    pool_free(&sweep.pool);
    return status;
}

Status sweep_solve(Context *context, const Run *run, const TaskList *list, Alarm alarm) {
    return !context->dense_backend && runs_side_by_side(run)
               ? solve_side_by_side(context, run, list, alarm)
               : solve_in_turn(context, run, list, alarm, omp_get_max_threads());
}
