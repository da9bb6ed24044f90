#include "solver/multiscale/top/multiscale_method.h"

#include <math.h>
#include <stdio.h>

#include "core/budget.h"
#include "core/terms.h"
#include "geometry/construction/mesh_builder.h"
#include "geometry/pairs/interior.h"
#include "solver/multiscale/survey.h"
#include "solver/multiscale/top/multiscale.h"
#include "solver/multiscale/top/spread.h"
#include "solver/multiscale/top/top_plan.h"
#include "solver/multiscale/tuning.h"

#define UNDERFLOW_EXPLANATION "a part barely scatters, and smaller pieces of it would underflow"

typedef struct {
    Survey survey;
    TypeTable types;
    double tolerance;   /* of the last solve */
    double widening;    /* as in TopSize */
    double basis_bytes; /* of the last solve, with its plan */
    Cost costs[2];      /* of the last two */
} Refinement;

/* Where a part barely scatters, the leaves' sizes would underflow long before rounding matters. */
static double finest_solve(const Solver *solver) {
    const Schedule schedule = schedule_create(&solver->problem, solver->settings.tolerance);
    return fmax(tightest_solve,
                schedule.balance.leaf_error * pow(least_leaf, schedule.energy_exponent));
}

static double first_solve(const Solver *solver) {
    return balance_in(solver->problem.ambient).first_solve * solver->settings.tolerance;
}

bool multiscale_reaches_tolerance(const Solver *solver) {
    return finest_solve(solver) <= fmax(tightest_solve, refinement_step * first_solve(solver));
}

const char *multiscale_hindrance(const Solver *solver) {
    const Shape *whole = solver->problem.shape;
    for (size_t p = 0; p < whole->child_count; p++) {
        if (whole->children[p]->child_count > MOST_MAPS) {
            return "the screen has too many maps for multiscale bases";
        }
        if (whole->children[p]->least_ratio <
            pow(whole->children[p]->largest_ratio, MOST_SPANNED_LEVELS)) {
            return "the screen's ratios are too uneven for multiscale bases";
        }
    }
    return finest_solve(solver) > refinement_step * loosest_solve ? UNDERFLOW_EXPLANATION : NULL;
}

static double first_tolerance(const Solver *solver) {
    const double tolerance = solver->settings.tolerance;
    const double trapping =
        problem_can_resonate(&solver->problem)
            ? fmin(schedule_create(&solver->problem, tolerance).peak, most_trapping)
            : 1;
    /* A power of 2, so that a band's wavenumbers mostly keep one schedule. */
    const double damping = exp2(ceil(log2(long_wave_damping(&solver->problem))));
    return fmin(
        fmax(first_solve(solver) / (trapping * damping), finest_solve(solver) / refinement_step),
        loosest_solve);
}

/* The kinds of piece down to a size, and the elements of that size. */
static Status count_pieces(Context *context, const Shape *shape, double size, double *kinds,
                           double *elements) {
    Mesh mesh;
    TRY(mesh_create(context, shape, &(MeshWidths){.h = size}, &mesh));
    *kinds = (double)mesh.count;
    *elements = mesh.pieces[0].elements;
    mesh_free(&mesh);
    return HBEM_OK;
}

/* A model, fitted to the operations that solves count. Widths fall with depth, so the cubes of the
 * patches' orders are summed over about a quarter of the sizes. */
static Status plan(Context *context, const Solver *solver, Prediction *cost) {
    const Problem *problem = &solver->problem;
    Survey survey;
    TRY(survey_screen(context, solver->scatterer, &survey));
    Schedule schedule = schedule_create(problem, refinement_step * first_tolerance(solver));
    survey_inform(&survey, &schedule);
    schedule_leaves(&schedule, problem->shape, INFINITY);
    double sizes = 0;
    double elements = 0;
    double unused = 0;
    const double top = fmin(layout_top_size(problem, &schedule), problem->shape->largest_ratio);
    TRY(count_pieces(context, problem->shape, top, &unused, &elements));
    const TopSize size = {.elements = elements,
                          .radius = top * problem->shape->radius,
                          .waves = 1,
                          .ranks = spread_ranks(context),
                          .widening = 1};
    const Cost system = top_plan(solver, &schedule, &size, memory_available(context)).cost;
    char advice[PHRASE_CAPACITY];
    (void)snprintf(advice, sizeof advice, "use a lower %s", term(context, TERM_WAVENUMBER));
    TRY(memory_require(context, system.bytes / prediction_error,
                       "the multiscale solver, at the very least,", advice));
    if (count_pieces(context, problem->shape, schedule.leaf_size, &sizes, &unused) != HBEM_OK) {
        sizes = INFINITY; /* more than any mesh may have */
    }
    const double width = schedule_width(&schedule, problem->ambient);
    const Viewpoint view = {problem->shape, problem->ambient, 0, REACH,
                            schedule_fitted_tolerance(&schedule)};
    const double rows = (double)viewpoint_rows(&view);
    const double skeletons = skeleton_operations * rows * rows * fmin(rows, efficient_rows);
    const double patches =
        sizes * (survey.cubes * pow(width, 3) / 4 + planned_pair_operations * survey.squares);
    *cost = (Prediction){
        operation_weight * patches + skeletons + size_operations * sizes + 2 * system.operations,
        2 * system.bytes +
            survey.squares * (planned_pair_bytes * sizes + sizeof(double) * width * width),
        2 * top_wave_bytes(problem, &schedule, &size)};
    return HBEM_OK;
}

/* The first of a pair leaves room for the second. */
static TopPlan plan_top(const Context *context, const Solver *solver, const Schedule *schedule,
                        const TopSize *size) {
    const double room = memory_available(context) - solver->work.bytes;
    const double bases = ((const Refinement *)solver->state)->basis_bytes;
    return top_plan(solver, schedule, size, (solver->count > 0 ? room : room / 2) - bases);
}

/* Widths are predicted only roughly. So the top's solver is chosen again once they are known,
 * and if the other then saves more than the bases took, `has_misjudged` is set. */
static Status start_system(Context *context, Solver *solver, const Focus *focus, double tolerance,
                           Multiscale **made, bool *has_misjudged) {
    Refinement *refinement = solver->state;
    /* Two solves that stopped at the same depth in any part would share that error, and hide it. */
    const Multiscale *last =
        solver->count > 0 ? (const Multiscale *)solver->systems[solver->count - 1] : NULL;
    const LayoutRequest request = {tolerance, last ? last->hierarchy.schedule.leaf_size : INFINITY,
                                   &refinement->survey};
    const double before = solver->work.operations;
    Layout layout;
    TopSize size;
    TopPlan top;
    Status status =
        layout_create(context, &solver->problem, &refinement->types, focus, &request, &layout);
    if (status == HBEM_OK) {
        size = top_size_of(&solver->problem, &layout, focus->waves.count);
        size.ranks = spread_ranks(context);
        size.widening = refinement->widening;
        top = plan_top(context, solver, &layout.schedule, &size);
        status = multiscale_start(context, solver, &refinement->types, &layout, &top, made);
    }
    top_mesh_free(&layout.mesh);
    TRY(status);
    size.widening = refinement->widening = top_widening(*made, &size);
    size.begun = top.solver;
    size.sunk_operations = solver->work.operations - before;
    refinement->basis_bytes = (*made)->hierarchy.bytes + hierarchy_plan_bytes(&(*made)->hierarchy);
    *has_misjudged = plan_top(context, solver, &layout.schedule, &size).solver != top.solver;
    return HBEM_OK;
}

static Status add_solve(Context *context, Solver *solver, const Focus *focus, double tolerance) {
    Refinement *refinement = solver->state;
    const double before = solver->work.operations;
    Multiscale *made = NULL;
    bool has_misjudged = false;
    Status status = start_system(context, solver, focus, tolerance, &made, &has_misjudged);
    if (has_misjudged) {
        made->system.destroy(&made->system);
        made = NULL;
        status = start_system(context, solver, focus, tolerance, &made, &has_misjudged);
    }
    if (status == HBEM_OK) {
        status = multiscale_finish(context, made);
    }
    if (status != HBEM_OK) {
        if (made) {
            made->system.destroy(&made->system);
        }
        return status;
    }
    refinement->tolerance = tolerance;
    refinement->costs[0] = refinement->costs[1];
    refinement->costs[1] = (Cost){solver->work.operations - before, made->peak_bytes};
    solver_push(context, solver, &made->system, 2);
    return HBEM_OK;
}

static double step_of(const Refinement *refinement) {
    return refinement->survey.closes ? refinement_step : cautious_step;
}

static Status add_pair(Context *context, Solver *solver, const Focus *focus, double tolerance) {
    solver_drop_systems(solver);
    ((Refinement *)solver->state)->basis_bytes = 0;
    TRY(add_solve(context, solver, focus, tolerance));
    return add_solve(context, solver, focus, step_of(solver->state) * tolerance);
}

/* Where the types are few, the tolerance is tried at once. Otherwise, or if that cannot be
 * afforded, refinement starts from the loosest, so that there is a result wherever it ends. A
 * fallback that could reach the tolerance has left its cost as the limit, and takes over instead.
 */
static Status start(Context *context, Solver *solver, const Focus *focus) {
    Refinement *refinement = solver->state;
    Work *work = &solver->work;
    refinement->widening = 1;
    TRY(survey_screen(context, solver->scatterer, &refinement->survey));
    TRY(survey_types(context, solver->problem.shape, &refinement->survey, &refinement->types));
    if (refinement->survey.closes && resonance_is_possible(&solver->problem)) {
        TRY(types_mark_interior(context, &refinement->types));
    }
    if (isfinite(work->operation_limit)) {
        return add_pair(context, solver, focus, first_tolerance(solver));
    }
    if (refinement->survey.closes) {
        work->operation_limit =
            solver->settings.is_tolerance_explicit ? INFINITY : DEFAULT_OPERATIONS;
        Context spared = sparing_memory(context, work->bytes);
        const Status status = add_pair(&spared, solver, focus, first_tolerance(solver));
        if (stop_reason(status) == STOP_NONE) {
            return adopt_status(context, &spared, status);
        }
    }
    const double share = solver->settings.is_tolerance_explicit ? 1 : FIRST_PAIR_SHARE;
    work->operation_limit = refinement->survey.closes ? INFINITY : share * DEFAULT_OPERATIONS;
    return add_pair(context, solver, focus, loosest_solve);
}

static double refinement_budget(const Refinement *refinement) {
    return DEFAULT_OPERATIONS / (refinement->survey.closes ? 1 : multiplying_weight);
}

/* Where types multiply, a step beyond the default budget takes minutes. It is taken only if the
 * steps that fit in memory could reach the tolerance. */
static Status check_worth(Context *context, const Solver *solver, double error) {
    const Refinement *refinement = solver->state;
    const Cost *costs = refinement->costs;
    const double next = costs[1].operations * costs[1].operations / costs[0].operations;
    if (solver->work.operations + next <= (solver->settings.is_tolerance_explicit
                                               ? DEFAULT_OPERATIONS
                                               : refinement_budget(refinement))) {
        return HBEM_OK;
    }
    if (!solver->settings.is_tolerance_explicit) {
        return work_give_up(context, &solver->work);
    }
    if (refinement->survey.closes) {
        return HBEM_OK;
    }
    const double steps =
        fmax(1, round(log(solver->settings.tolerance / error) / log(cautious_step)));
    char advice[PHRASE_CAPACITY];
    (void)snprintf(
        advice, sizeof advice,
        "the pieces have very many kinds of neighbourhood, so digits are dear: use a larger %s",
        term(context, TERM_TOLERANCE));
    return memory_require(context, costs[1].bytes * pow(costs[1].bytes / costs[0].bytes, steps),
                          "a solve that fine", advice);
}

static Status give_up_stalled(Context *context, const Solver *solver, double residual) {
    const bool is_explicit = solver->settings.is_tolerance_explicit;
    return GIVE_UP(context, is_explicit ? STOP_MEMORY : STOP_BUDGET,
                   "the set traps waves, so that the iteration stalls at a residual of %.1e, and a "
                   "direct solve does not fit in %s; use a lower %s, or %s %s",
                   residual, is_explicit ? "memory" : "memory or the default budget",
                   term(context, TERM_WAVENUMBER), is_explicit ? "raise" : "give a",
                   term(context, is_explicit ? TERM_MAX_MEMORY : TERM_TOLERANCE));
}

static Status refine(Context *context, Solver *solver, const Focus *focus, double error) {
    const Refinement *refinement = solver->state;
    const double finest = finest_solve(solver);
    if (refinement->tolerance * cautious_step < finest) {
        return GIVE_UP(context, STOP_ROUNDING, "%s",
                       finest > tightest_solve ? UNDERFLOW_EXPLANATION : ROUNDING_EXPLANATION);
    }
    const Multiscale *last = (const Multiscale *)solver->systems[solver->count - 1];
    if (refinement->tolerance < schedule_cover_error(&last->hierarchy.schedule)) {
        return GIVE_UP(
            context, STOP_ROUNDING,
            "two parts run along each other, and a gap between them may be too narrow to "
            "resolve; leave the doubled stretch out of one");
    }
    if (last->stalled_at > 0) {
        return give_up_stalled(context, solver, last->stalled_at);
    }
    TRY(check_worth(context, solver, error));
    solver->work.operation_limit =
        solver->settings.is_tolerance_explicit ? INFINITY : refinement_budget(refinement);
    return add_solve(context, solver, focus,
                     fmax(step_of(refinement) * refinement->tolerance, finest));
}

static Status serves(Context *context, const Solver *solver, const Focus *focus, bool *does) {
    for (size_t j = 0; j < solver->count && *does; j++) {
        const Multiscale *own = (const Multiscale *)solver->systems[j];
        TRY(layout_serves(context, &solver->problem, &own->hierarchy.schedule, &own->mesh, focus,
                          does));
    }
    return HBEM_OK;
}

static void free_state(void *state) {
    types_free(&((Refinement *)state)->types);
}

const Method MULTISCALE_METHOD = {.name = "multiscale",
                                  .kind = HBEM_SOLVER_RECURSIVE,
                                  .plan = plan,
                                  .state_size = sizeof(Refinement),
                                  .start = start,
                                  .refine = refine,
                                  .free_state = free_state,
                                  .serves = serves};
