#include "solver/mesh_sequence.h"

#include <math.h>

#include "core/budget.h"
#include "solver/dense.h"

static const double entry_tolerance = 1e-7;

typedef struct {
    double operations, bytes;
} Cost;

static Discretisation discretisation_at(int level) {
    return (Discretisation){
        .widths = {.level = level}, .rule = HBEM_RULE_HIGH_ORDER, .tolerance = entry_tolerance};
}

static Status cost_at(Context *context, const Solver *solver, int level, Cost *cost) {
    const Discretisation discretisation = discretisation_at(level);
    Mesh mesh;
    TRY(mesh_create(context, solver->problem.shape, &discretisation.widths, &mesh));
    const double order = mesh.pieces[0].elements;
    *cost = (Cost){dense_operations(&discretisation, order),
                   local_backend()->bytes(local_backend(), order)};
    mesh_free(&mesh);
    return HBEM_OK;
}

static double slowest_ratio(const Shape *shape) {
    double ratio = shape->is_union ? 0 : shape->largest_ratio;
    for (size_t p = 0; shape->is_union && p < shape->child_count; p++) {
        ratio = fmax(ratio, shape->children[p]->largest_ratio);
    }
    return ratio;
}

/* Steps of less than this give differences too alike to extrapolate. The first level is chosen so
 * that the steps end on the finest mesh that the default budget allows. */
Status mesh_sequence_plan(Context *context, Solver *solver, double *operations, double *bytes) {
    solver->level_step = (int)ceil(log(0.6) / log(slowest_ratio(solver->problem.shape)));
    const double available = memory_available(context);
    int last = 0;
    for (;; last++) {
        Cost cost;
        TRY(cost_at(context, solver, last + 1, &cost));
        if (cost.operations > 0.9 * DEFAULT_OPERATIONS || 1.2 * cost.bytes > available) {
            break;
        }
        *operations = cost.operations;
        *bytes = 1.2 * cost.bytes;
    }
    solver->first_level = last % solver->level_step;
    Cost second;
    TRY(cost_at(context, solver, solver->first_level + solver->level_step, &second));
    return memory_require(context, second.bytes, "the coarsest pair of meshes", "raise the limit");
}

static Status add_mesh(Context *context, Solver *solver, int level) {
    Cost cost;
    TRY(cost_at(context, solver, level, &cost));
    TRY(memory_require(context, solver->work.bytes + cost.bytes, "the next mesh",
                       "use a larger --tol"));
    const Discretisation discretisation = discretisation_at(level);
    System *system = NULL;
    TRY(dense_create(context, &solver->problem, &discretisation, local_backend(), &solver->work,
                     &system));
    solver->level = level;

    solver_push(context, solver, system, MAX_SYSTEMS);
    return HBEM_OK;
}

Status mesh_sequence_start(Context *context, Solver *solver) {
    TRY(add_mesh(context, solver, solver->first_level));
    return add_mesh(context, solver, solver->level + solver->level_step);
}

/* Beyond the default budget, a step takes minutes. It is taken only for an explicit tolerance that
 * the meshes which fit in memory could reach, if the error fell like h^2. */
static Status check_worth(Context *context, const Solver *solver, double error) {
    if (!solver->settings.is_tolerance_explicit) {
        return FAIL(context, HBEM_OUT_OF_MEMORY, "the default budget is spent; --tol lifts it");
    }
    const double gain = pow(slowest_ratio(solver->problem.shape), 2 * solver->level_step);
    const double steps = fmax(1, round(log(solver->settings.tolerance / error) / log(gain)));
    Cost needed;
    TRY(cost_at(context, solver, solver->level + (int)fmin(steps, 8) * solver->level_step,
                &needed));
    return memory_require(context, solver->work.bytes + needed.bytes, "a mesh that fine",
                          "the pieces touch along lines, where errors fall slowly");
}

Status mesh_sequence_refine(Context *context, Solver *solver, double error) {
    const int level = solver->level + solver->level_step;
    Cost cost;
    TRY(cost_at(context, solver, level, &cost));
    if (solver->work.operations + cost.operations > DEFAULT_OPERATIONS) {
        TRY(check_worth(context, solver, error));
    }
    return add_mesh(context, solver, level);
}
