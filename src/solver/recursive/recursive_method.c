#include "solver/recursive/recursive_method.h"

#include <math.h>
#include <stdio.h>

#include "core/budget.h"
#include "core/terms.h"
#include "geometry/pairs/contact.h"
#include "solver/recursive/recursive.h"
#include "solver/recursive/side_by_side.h"
#include "solver/recursive/tuning.h"

/* Distances are rounded down in steps of this many octaves, so that a slightly closer point does
 * not start everything afresh. */
static const double distance_octaves = 3;
/* For predictions: levels and ranks both grow with the digits, and a merge is cubic in the rank.
 * Each further coordinate multiplies a rank by about the second. */
static const double digits_exponent = 4, rank_per_coordinate = 3;

typedef struct {
    Nearness nearness;    /* that the systems serve */
    double tolerance;     /* of the last solve */
    double operations[2]; /* of the last two */
} Refinement;

static double round_distance(double distance) {
    return distance < exp2(-distance_octaves)
               ? exp2(distance_octaves * floor(log2(distance) / distance_octaves))
               : INFINITY;
}

static Nearness nearness_of(const Focus *focus) {
    const Nearness exact = focus_nearness(focus);
    return (Nearness){round_distance(exact.closest), round_distance(exact.paired)};
}

static Status serves(Context *context, const Solver *solver, const Focus *focus, bool *does) {
    (void)context;
    const Nearness asked = nearness_of(focus);
    const Nearness *served = &((const Refinement *)solver->state)->nearness;
    *does = asked.closest >= served->closest && asked.paired >= served->paired;
    return HBEM_OK;
}

static double limit_operations(const Solver *solver) {
    const Shape *shape = solver->problem.shape;
    const bool is_remote = contact_count(shape, shape->largest_ratio, 1) == 0;
    const double loosest = is_remote ? loosest_solve : close_solve;
    const double digits = -log10(fmin(solver->settings.tolerance, loosest));
    return (is_remote ? remote_operations : close_operations) *
           pow(coordinate_factor, shape->n - 2) * pow(digits, digits_exponent);
}

/* The root has at least a point for each contact, and for each half wavelength that it shows. */
static Status plan(Context *context, const Solver *solver, Prediction *cost) {
    const Problem *problem = &solver->problem;
    const Shape *shape = problem->shape;
    const double h = solver->largest_element;
    const double entry = sizeof(double complex);
    const double most = fmin(sqrt(memory_available(context) / entry), most_contacts);
    const double contacts = h > 0 ? contact_count(shape, h, most + 1) : 0;
    double wave_points = 0;
    for (size_t m = 0; m < shape->child_count; m++) {
        const double size = shape->maps[m].ratio;
        const double across = fmin(problem_frame_wavenumber(problem) * size / 4, size / h);
        wave_points += pow(across, fmin(shape->children[m]->dimension, problem->ambient - 1));
    }
    const double least = fmax(contacts, wave_points);
    const double wave_rank = h > 0 ? 0
                                   : pow(wave_rank_per_digit * -log10(solver->settings.tolerance),
                                         problem->ambient / 2.0);
    const double order =
        fmax(points_per_contact * least, wave_rank * wave_points) +
        base_rank * pow(rank_per_coordinate, shape->n - 1) * (double)shape->child_count;
    *cost = (Prediction){operations_per_cube * pow(order, 3) +
                             (h > 0 ? static_operations : limit_operations(solver)),
                         root_matrices * entry * order * order, 2 * entry * order};
    char advice[PHRASE_CAPACITY];
    if (contacts > wave_points) {
        (void)snprintf(advice, sizeof advice,
                       "the pieces touch along lines, so use a lower %s, or a %s in its place",
                       term(context, TERM_LEVEL), term(context, TERM_TOLERANCE));
    } else {
        (void)snprintf(advice, sizeof advice, "use a lower %s", term(context, TERM_WAVENUMBER));
    }
    return memory_require(context, entry * least * least,
                          "the recursive solver, at the very least,", advice);
}

static bool applies_on_mesh(const Solver *solver) {
    return solver->settings.has_mesh && !problem_has_media(&solver->problem) &&
           solver->settings.discretisation.rule == HBEM_RULE_BARYCENTRE && solver->elements >= 2;
}

static Status start_on_mesh(Context *context, Solver *solver, const Focus *focus) {
    Refinement *refinement = solver->state;
    refinement->nearness = nearness_of(focus);
    const Demand demand = demand_of(&solver->problem, mesh_tolerance, refinement->nearness);
    System *system = NULL;
    TRY(recursive_on_mesh(context, solver->scatterer, &solver->problem,
                          &solver->settings.discretisation, &demand, &solver->work, &system));
    solver_push(context, solver, system, 1);
    return HBEM_OK;
}

const Method RECURSIVE_METHOD = {.name = "recursive",
                                 .kind = HBEM_SOLVER_RECURSIVE,
                                 .serves = serves,
                                 .applies = applies_on_mesh,
                                 .plan = plan,
                                 .state_size = sizeof(Refinement),
                                 .start = start_on_mesh};

/* Along lines of contact the ranks explode before the static regime is reached. */
static bool applies_to_limit(const Solver *solver) {
    return !solver->settings.has_mesh && !problem_has_media(&solver->problem) &&
           !contact_is_extended(solver->problem.shape);
}

static Status add_solve(Context *context, Solver *solver, double tolerance) {
    Refinement *refinement = solver->state;
    const Demand demand = demand_of(&solver->problem, tolerance, refinement->nearness);
    const double before = solver->work.operations;
    System *system = NULL;
    /* Two solves that stopped at the same depth would share that error, and hide it. */
    const double static_below =
        solver->count > 0 ? solver->systems[solver->count - 1]->largest_element : INFINITY;
    TRY(recursive_limit(context, solver->scatterer, &solver->problem, &demand, static_below,
                        &solver->work, &system));
    *refinement = (Refinement){
        demand.nearness, tolerance, {refinement->operations[1], solver->work.operations - before}};
    solver_push(context, solver, system, 2);
    return HBEM_OK;
}

static Status add_side_by_side(Context *context, Solver *solver, double tolerance) {
    Refinement *refinement = solver->state;
    const Problem *problem = &solver->problem;
    const Demand demands[2] = {
        demand_of(problem, tolerance, refinement->nearness),
        demand_of(problem, refinement_step * tolerance, refinement->nearness)};
    System *systems[2] = {NULL, NULL};
    TRY(recursive_limit_pair(context, solver->scatterer, problem, demands, &solver->work,
                             refinement->operations, systems));
    refinement->tolerance = demands[1].tolerance;
    solver_push(context, solver, systems[0], 2);
    solver_push(context, solver, systems[1], 2);
    return HBEM_OK;
}

static bool suits_side_by_side(Context *context, const Solver *solver) {
    Context trial = *context;
    Prediction cost = {0};
    return usable_threads() > 1 && usable_threads() <= MOST_PAIRED_THREADS &&
           plan(&trial, solver, &cost) == HBEM_OK && cost.bytes <= most_paired_bytes;
}

static Status add_pair(Context *context, Solver *solver, double tolerance) {
    solver_drop_systems(solver);
    solver->work.operation_limit =
        solver->last_resort ? solver_budget(solver) / operation_weight : INFINITY;
    if (suits_side_by_side(context, solver)) {
        const Status status = add_side_by_side(context, solver, tolerance);
        if (stop_reason(status) != STOP_MEMORY) {
            return status;
        }
        solver_drop_systems(solver);
    }
    TRY(add_solve(context, solver, tolerance));
    return add_solve(context, solver, refinement_step * tolerance);
}

/* An explicit tolerance is tried at once. Otherwise, or if memory does not allow it, refinement
 * starts from the loosest, so that there is a result wherever it ends. */
static Status start_limit(Context *context, Solver *solver, const Focus *focus) {
    ((Refinement *)solver->state)->nearness = nearness_of(focus);
    const double factor =
        contact_is_remote(solver->problem.shape) ? first_tolerance_apart : first_tolerance_close;
    const double direct =
        fmax(factor * solver->settings.tolerance, tightest_solve / refinement_step);
    if (solver->settings.is_tolerance_explicit && direct < loosest_solve) {
        Context spared = sparing_memory(context, solver->work.bytes);
        const Status status = add_pair(&spared, solver, direct);
        if (stop_reason(status) == STOP_NONE) {
            return adopt_status(context, &spared, status);
        }
    }
    return add_pair(context, solver, loosest_solve);
}

static Status refine_limit(Context *context, Solver *solver, const Focus *focus, double error) {
    (void)focus;
    (void)error;
    const Refinement *refinement = solver->state;
    const double tolerance = refinement_step * refinement->tolerance;
    const double rounded_products = 0.99;
    if (tolerance < rounded_products * tightest_solve) {
        return GIVE_UP(context, STOP_ROUNDING, ROUNDING_EXPLANATION);
    }
    if (!solver->settings.is_tolerance_explicit) {
        const double *cost = refinement->operations;
        solver->work.operation_limit = solver_budget(solver) / operation_weight;
        TRY(work_afford(context, &solver->work, cost[1] * fmin(cost[1] / cost[0], most_cost_growth),
                        0));
    }
    return add_solve(context, solver, tolerance);
}

const Method RECURSIVE_LIMIT_METHOD = {.name = "recursive",
                                       .kind = HBEM_SOLVER_RECURSIVE,
                                       .serves = serves,
                                       .applies = applies_to_limit,
                                       .plan = plan,
                                       .state_size = sizeof(Refinement),
                                       .start = start_limit,
                                       .refine = refine_limit};
