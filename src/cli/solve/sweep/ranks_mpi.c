/* The ranks either solve each wavenumber together, as one distributed dense system, or take a share
 * of the wavenumbers each and store them in the leader's folder. In the limit h -> 0 the leader
 * keeps a single wavenumber, and those too large for one rank, and all ranks factor their tops. */
#include "cli/solve/sweep/ranks.h"

#include "cli/solve/sweep/balance.h"
#include "cli/solve/sweep/world_mpi.h"
#include "cli/streams/console.h"
#include "core/budget.h"
#include "solver/dense/service_mpi.h"

/* The memory of a solve in the limit may be this many times the plan's figure. */
static const double PLAN_ERROR = 10;

/* What the leader tells the others, before the tasks. */
typedef struct {
    Path folder;
    size_t count;
} Briefing;

/* What this rank knows of a solve at the greatest wavenumber. */
typedef struct {
    bool is_dense, fits_alone;
    double extra_bytes; /* to hold the whole system, rather than a part */
} Survey;

static void broadcast(void *data, size_t bytes) {
    MPI_Bcast(data, (int)bytes, MPI_BYTE, 0, world()->communicator);
}

static bool holds_on_every_rank(bool condition) {
    MPI_Allreduce(MPI_IN_PLACE, &condition, 1, MPI_C_BOOL, MPI_LAND, world()->communicator);
    return condition;
}

Status ranks_join(Context *context, const Run *run, bool *leads) {
    *leads = world()->rank == 0;
    TRY(team_agree(context, world(), STEP_JOIN, HBEM_OK));
    uint64_t digest = run->identity.digest;
    broadcast(&digest, sizeof digest);
    const Status same = digest == run->identity.digest
                            ? HBEM_OK
                            : FAIL(context, HBEM_INVALID_INPUT,
                                   "the inputs differ from those of rank 0; give every rank the "
                                   "same arguments and files");
    return team_agree(context, world(), STEP_JOIN, same);
}

static bool another_rank_failed(void) {
    int is_main = 0;
    MPI_Is_thread_main(&is_main);
    return is_main && team_is_alarmed(world());
}

static Status plan_with(const Context *context, const Problem *problem, hbem_solver_kind solver,
                        double *operations, double *bytes) {
    Context unheard = *context;
    unheard.note = unheard.trace = NULL;
    TRY(hbem_options_set_solver(problem->options, solver));
    const Status status = hbem_solver_plan(&unheard, problem->screen, problem->options,
                                           problem->greatest_k, NULL, operations, bytes);
    TRY(hbem_options_set_solver(problem->options,
                                (hbem_solver_kind)problem->discretisation.solver));
    return status;
}

/* The automatic choice is the dense solver if the two plans count the same operations. */
static Survey survey(const Context *context, const Problem *problem) {
    const hbem_solver_kind asked = (hbem_solver_kind)problem->discretisation.solver;
    double chosen = 0, dense = 0, part = 0, whole = 0;
    if (!context->dense_backend || plan_with(context, problem, asked, &chosen, NULL) != HBEM_OK ||
        plan_with(context, problem, HBEM_SOLVER_DENSE, &dense, &part) != HBEM_OK ||
        chosen != dense) {
        return (Survey){.fits_alone = true};
    }
    Context alone = *context;
    alone.dense_backend = NULL;
    const bool fits_alone = plan_with(&alone, problem, HBEM_SOLVER_DENSE, NULL, &whole) == HBEM_OK;
    return (Survey){.is_dense = true, .fits_alone = fits_alone, .extra_bytes = whole - part};
}

static Status solve_together(Context *context, const Run *run, const TaskList *list) {
    TRY(hbem_options_set_solver(run->problem.options, HBEM_SOLVER_DENSE));
    for (size_t i = 0; i < list->count; i++) {
        /* The others take part in the solve, and store nothing. */
        Task task = world()->rank == 0 ? list->tasks[i] : (Task){.index = list->tasks[i].index};
        console_say("k = %g, %zu of %zu: one system on all %d ranks",
                    run->problem.wavenumbers.values[task.index], i + 1, list->count, world()->size);
        /* No rank looks at the free memory again until all have released this matrix. */
        const Status solved = sweep_solve(context, run, &(TaskList){1, &task}, another_rank_failed);
        TRY(team_agree(context, world(), STEP_GATHER, solved));
    }
    return HBEM_OK;
}

static Status choose_owners(Context *context, Pool *pool, const Run *run, const TaskList *list,
                            int **owners) {
    double *costs = pool_allocate(context, pool, list->count, sizeof *costs);
    *owners = pool_allocate(context, pool, list->count, sizeof **owners);
    if (!costs || !*owners) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < list->count; i++) {
        costs[i] = task_cost(run, list->tasks[i]);
    }
    return balance(context, list->count, costs, world()->size, *owners);
}

static Status solve_own_share(Context *context, Pool *pool, const Run *run, const TaskList *list) {
    int *owners = NULL;
    const Status chosen = choose_owners(context, pool, run, list, &owners);
    TRY(team_agree(context, world(), STEP_SHARE, chosen));
    TRY(chosen);
    /* Ranks may round their costs differently, so the leader's choice holds. */
    broadcast(owners, list->count * sizeof *owners);
    TaskList own = {.tasks = list->tasks};
    for (size_t i = 0; i < list->count; i++) {
        if (owners[i] == world()->rank) {
            own.tasks[own.count++] = list->tasks[i];
        }
    }
    if (world()->size > 1 && list->count > 1) {
        console_say("sharing %zu wavenumbers among %d ranks; progress is that of rank 0's %zu",
                    list->count, world()->size, own.count);
    } else if (world()->size > 1) {
        console_say("only one rank is at work: ranks share a sweep, a system of --solver dense, or "
                    "the top system of --tol");
    }
    const struct DenseBackend *backend = context->dense_backend;
    context->dense_backend = NULL;
    const Status status = sweep_solve(context, run, &own, another_rank_failed);
    context->dense_backend = backend;
    return status;
}

/* A plan for the limit. It has a note if the best method did not fit, and gave way to another. */
typedef struct {
    bool is_refused, has_note;
    double operations, bytes;
} Plan;

static void mark_note(void *user, const char *note) {
    (void)note;
    ((Plan *)user)->has_note = true;
}

static Plan plan_at(const Context *context, const Problem *problem, double k, bool is_alone) {
    Plan plan = {0};
    Context own = without_callbacks(context);
    own.note = mark_note;
    own.note_user = &plan;
    own.dense_backend = is_alone ? NULL : context->dense_backend;
    plan.is_refused = hbem_solver_plan(&own, problem->screen, problem->options, k, NULL,
                                       &plan.operations, &plan.bytes) != HBEM_OK;
    return plan;
}

static bool may_not_fit(const Context *context, const Problem *problem, double k) {
    const Plan alone = plan_at(context, problem, k, true);
    const Context spared = sparing_memory(context, 0);
    return alone.is_refused || alone.has_note ||
           PLAN_ERROR * alone.bytes > memory_available(&spared);
}

/* The run was planned for all ranks together. */
static void plan_for_one_rank(const Context *context, Run *run) {
    const Problem *problem = &run->problem;
    const Plan least = plan_at(context, problem, problem->least_k, true);
    const Plan alone = plan_at(context, problem, problem->greatest_k, true);
    const Plan shared = plan_at(context, problem, problem->greatest_k, false);
    if (!least.is_refused && !alone.is_refused && !shared.is_refused) {
        run->cost = (Cost){least.operations, alone.operations,
                           run->cost.bytes + (alone.bytes - shared.bytes)};
    }
}

typedef struct {
    const Run *run;
    TaskList list;
} Kept;

static Status solve_kept(Context *context, const void *user) {
    const Kept *kept = user;
    return sweep_solve(context, kept->run, &kept->list, NULL);
}

static Status solve_with_service(Context *context, const Kept *kept) {
    const size_t count = kept->list.count;
    console_say("rank 0 solves %zu wavenumber%s, and all %d ranks factor any large top system",
                count, count == 1 ? "" : "s", world()->size);
    size_t factored = 0;
    const Status status = service_run(context, world(), solve_kept, kept, &factored);
    if (status == HBEM_OUT_OF_MEMORY && factored > 0) {
        return FAIL(context, status, "%s; more ranks would each hold less", context->message);
    }
    TRY(status);
    if (factored == 0) {
        console_say("only one rank was at work: the solve had no large matrix to factor");
    }
    return HBEM_OK;
}

/* Shares out the tasks, and lists those that a rank gave up. A task that surely fits may not be
 * given up, since more memory would not help it to its tolerance. */
static Status try_alone(Context *context, Pool *pool, const Run *run, const TaskList *list,
                        TaskList *left) {
    const Problem *problem = &run->problem;
    bool *given_up = pool_allocate(context, pool, list->count, sizeof *given_up);
    TaskList own = {list->count, pool_allocate(context, pool, list->count, sizeof(Task))};
    if (!given_up || !own.tasks) {
        return HBEM_OUT_OF_MEMORY;
    }
    const bool is_tight = may_not_fit(context, problem, problem->greatest_k);
    for (size_t i = 0; i < list->count; i++) {
        own.tasks[i] = list->tasks[i];
        if (is_tight &&
            may_not_fit(context, problem, problem->wavenumbers.values[own.tasks[i].index])) {
            own.tasks[i].given_up = &given_up[i];
        }
    }
    TRY(solve_own_share(context, pool, run, &own));
    TRY(team_agree(context, world(), STEP_GATHER, HBEM_OK));
    MPI_Allreduce(MPI_IN_PLACE, given_up, (int)list->count, MPI_C_BOOL, MPI_LOR,
                  world()->communicator);
    *left = (TaskList){.tasks = own.tasks};
    for (size_t i = 0; i < list->count; i++) {
        if (given_up[i]) {
            left->tasks[left->count++] = list->tasks[i];
        }
    }
    return HBEM_OK;
}

static Status solve_limits(Context *context, Pool *pool, Run *run, const TaskList *list) {
    Kept kept = {run, *list};
    if (list->count > 1) {
        plan_for_one_rank(context, run);
        TRY(try_alone(context, pool, run, list, &kept.list));
    }
    return kept.list.count > 0 ? solve_with_service(context, &kept) : HBEM_OK;
}

/* Gives every rank its own copy of the leader's list, and the path of the folder. */
static Status brief(Context *context, Pool *pool, const TaskList *leaders, Run *run,
                    TaskList *list) {
    Briefing briefing = {run->folder.path, leaders->count};
    TRY(team_agree(context, world(), STEP_SHARE, HBEM_OK));
    broadcast(&briefing, sizeof briefing);
    run->folder.path = briefing.folder;
    *list = (TaskList){briefing.count, pool_allocate(context, pool, briefing.count, sizeof(Task))};
    const Status allocated = list->tasks ? HBEM_OK : HBEM_OUT_OF_MEMORY;
    TRY(team_agree(context, world(), STEP_SHARE, allocated));
    TRY(allocated);
    for (size_t i = 0; i < leaders->count; i++) {
        list->tasks[i] = leaders->tasks[i];
    }
    broadcast(list->tasks, list->count * sizeof(Task));
    return HBEM_OK;
}

static Status solve_on_this_rank(Context *context, Pool *pool, Run *run, const TaskList *leaders) {
    TaskList list;
    TRY(brief(context, pool, leaders, run, &list));
    if (list.count == 0) {
        return HBEM_OK;
    }
    if (world()->size > 1 && !has_given_mesh(&run->problem.discretisation)) {
        return solve_limits(context, pool, run, &list);
    }
    const Survey found = survey(context, &run->problem);
    const bool is_dense = holds_on_every_rank(found.is_dense);
    const bool fits_alone = holds_on_every_rank(found.fits_alone);
    if (is_dense && (!fits_alone || list.count < (size_t)world()->size)) {
        return solve_together(context, run, &list);
    }
    run->cost.bytes += found.extra_bytes;
    return solve_own_share(context, pool, run, &list);
}

Status ranks_solve(Context *context, const Run *run, const TaskList *list) {
    Pool pool = {0};
    Run own = *run;
    const Status status = solve_on_this_rank(context, &pool, &own, list);
    pool_free(&pool);
    return team_agree(context, world(), STEP_GATHER, status);
}
