#include "solver/multiscale/top/iterative.h"

#include <math.h>

#include "core/budget.h"
#include "core/gmres.h"
#include "solver/multiscale/top/absorbers.h"
#include "solver/multiscale/top/groups.h"
#include "solver/multiscale/top/tuning.h"
#include "solver/solver.h"

typedef struct {
    Multiscale *top;
    TopMatrix matrix;
    Groups groups;
    Cost direct;     /* of factoring the whole matrix */
    double spent;    /* operations of all steps so far */
    double progress; /* of the waves in hand */
    Matrix room;
} Iterative;

/* Columns of the room. */
enum { SOLUTION, RESIDUAL, ROOM_COLUMNS };

static Status find_kind(Context *context, Multiscale *top, const TopNode *node, Kind **kind) {
    return (is_shielded(&top->system.problem, node) ? absorber_kind : top_kind)(context, top, node,
                                                                                kind);
}

static Status plan(Context *context, Multiscale *top) {
    Iterative *own = top->state;
    own->top = top;
    TRY(smooth_part_plan(context, top, &own->matrix.smooth));
    return near_part_plan(context, top, &own->matrix.near);
}

static double column_bytes(const Iterative *own) {
    return sizeof(double complex) * (double)own->top->system.coefficient_count;
}

static double held_bytes(const Iterative *own) {
    return own->matrix.smooth.bytes + own->matrix.near.bytes + own->groups.cost.bytes +
           (double)ROOM_COLUMNS * column_bytes(own);
}

static double step_operations(const Iterative *own) {
    return own->matrix.smooth.operations + own->matrix.near.operations +
           own->groups.solve_operations;
}

static Status fill_masses(Context *context, Iterative *own) {
    Multiscale *top = own->top;
    own->matrix.masses =
        pool_allocate(context, &top->pool, top->mesh.element_count, sizeof(double complex));
    if (!own->matrix.masses) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t e = 0; e < top->mesh.element_count; e++) {
        const TopElement *element = &top->elements[e];
        own->matrix.masses[e] = is_shielded(&top->system.problem, element->node)
                                    ? absorber_mass(&own->matrix.smooth.kernel)
                                    : kind_mass(element->kind);
    }
    return HBEM_OK;
}

/* What the memory has left beside the systems. A system is counted once it has its serial number.
 */
static Context beside_systems(const Context *context, const Iterative *own) {
    const Multiscale *top = own->top;
    return holding_memory(
        context, top->hierarchy.work->bytes +
                     (top->system.serial == 0 ? top->hierarchy.bytes + held_bytes(own) : 0));
}

/* The largest groups that cost no more than their part of the steps expected. */
static Status choose_groups(Context *context, Iterative *own) {
    const TopMatrix *matrix = &own->matrix;
    const double steps = own->top->plan.expected_steps;
    const double allowance =
        group_cost * steps * (matrix->smooth.operations + matrix->near.operations);
    const Context beside = beside_systems(context, own);
    const double order = (double)own->top->system.coefficient_count;
    for (int halvings = 0;; halvings++) {
        const double unknowns = ldexp(order, -halvings);
        groups_free(&own->groups);
        TRY(groups_create(context, matrix, unknowns, &own->groups));
        const Cost *cost = &own->groups.cost;
        own->direct = halvings == 0 ? *cost : own->direct;
        if (halvings > 0 &&
            (unknowns < least_group ||
             (cost->operations + steps * own->groups.solve_operations <= allowance &&
              memory_holds(&beside, 1, 2 * cost->bytes) == 1))) {
            return HBEM_OK;
        }
    }
}

static Status build(Context *context, Multiscale *top) {
    Iterative *own = top->state;
    TopMatrix *matrix = &own->matrix;
    TRY(smooth_part_build(context, top, &matrix->smooth));
    TRY(near_part_build(context, top, &matrix->smooth, &matrix->near));
    hierarchy_free_blocks(&top->hierarchy);
    TRY(fill_masses(context, own));
    TRY(choose_groups(context, own));
    top->system.bytes = held_bytes(own);
    TRY(top_afford(context, top, own->groups.cost.operations,
                   top->system.bytes + (double)LEAST_CYCLE * column_bytes(own)));
    TRY(work_afford(context, top->hierarchy.work, top->plan.expected_steps * step_operations(own),
                    0));
    TRY(matrix_create(context, COMPLEX, top->system.coefficient_count, ROOM_COLUMNS, &own->room));
    return groups_factor(context, matrix, &own->groups);
}

static Status multiply(Context *context, void *user, const Matrix *vector, const Matrix *product) {
    Iterative *own = user;
    const TopMatrix *matrix = &own->matrix;
    TRY(report_progress(context, "iteration", own->progress));
    TRY(smooth_part_multiply(context, &matrix->smooth, vector, product));
    TRY(near_part_multiply(context, &matrix->near, vector, product));
    const TopElement *elements = own->top->elements;
    for (size_t e = 0; e < own->top->mesh.element_count; e++) {
        for (size_t u = elements[e].first_unknown; u < elements[e + 1].first_unknown; u++) {
            *complex_entry(product, u, 0) += matrix->masses[e] * *complex_entry(vector, u, 0);
        }
    }
    return HBEM_OK;
}

static Status precondition(Context *context, void *user, const Matrix *sides) {
    return groups_solve(context, &((const Iterative *)user)->groups, sides);
}

static bool direct_is_affordable(const Context *context, const Iterative *own) {
    const Context beside = beside_systems(context, own);
    const Work *work = own->top->hierarchy.work;
    return !own->top->plan.is_forced && memory_holds(&beside, 1, own->direct.bytes) == 1 &&
           (work->is_tolerance_explicit || own->direct.operations < DEFAULT_OPERATIONS);
}

static Status go_direct(Context *context, Iterative *own) {
    System *system = &own->top->system;
    Work *work = own->top->hierarchy.work;
    Groups whole;
    Status status = groups_create(context, &own->matrix, INFINITY, &whole);
    if (status == HBEM_OK) {
        status = groups_factor(context, &own->matrix, &whole);
    }
    if (status != HBEM_OK) {
        groups_free(&whole);
        return status;
    }
    const double added = whole.cost.bytes - own->groups.cost.bytes;
    system->bytes += added;
    work->bytes += system->serial != 0 ? added : 0;
    work->operations += whole.cost.operations;
    groups_free(&own->groups);
    own->groups = whole;
    return HBEM_OK;
}

/* The error of the far field's mean square is Im(e^H A e), which is |r|^2 |A^-1| at most, against
 * Im(x^H A x) = Im(x^H b). The functions have unit energy, so |A^-1| is about 1 but at a resonance.
 * The error in one direction may be larger by the root of the directivity. This is the residual
 * that makes a relative error of 1. */
static double residual_scale(const Iterative *own, const Matrix *side, const Matrix *x) {
    double power = 0;
    for (size_t i = 0; i < x->rows; i++) {
        power += cimag(conj(*complex_entry(x, i, 0)) * *complex_entry(side, i, 0));
    }
    return sqrt(fabs(power)) / fmin(own->top->hierarchy.schedule.peak, sqrt((double)x->rows));
}

/* Leaves the solution and its residual in the room. It stalls if, at the rate of its last cycle,
 * the allowance would not reach the target. */
static Status iterate(Context *context, Iterative *own, const Matrix *side, double target,
                      double allowance, bool *has_converged) {
    const Matrix x = matrix_block(&own->room, 0, SOLUTION, side->rows, 1);
    const Matrix residual = matrix_block(&own->room, 0, RESIDUAL, side->rows, 1);
    const LinearOperator system = {multiply, precondition, own};
    const Context beside = beside_systems(context, own);
    const double cycle =
        fmax((double)memory_holds(&beside, MOST_CYCLE, column_bytes(own)), LEAST_CYCLE);
    matrix_clear(&x);
    matrix_copy(side, AS_IS, &residual);
    for (double before = column_norm(side);;) {
        const double steps = fmin(cycle, ceil(allowance / step_operations(own)));
        Iteration done;
        TRY(gmres(context, &system, &residual, target, (size_t)steps, &x, &done));
        TRY(multiply(context, own, &x, &residual));
        for (size_t i = 0; i < 2 * side->rows; i++) {
            residual.data[i] = side->data[i] - residual.data[i];
        }
        const double orthogonalising = 2 * entry_operations * (double)(side->rows * done.steps);
        const double operations =
            (double)(done.steps + 1) * (step_operations(own) + orthogonalising);
        own->top->hierarchy.work->operations += operations;
        own->spent += operations;
        allowance -= operations;
        *has_converged = done.residual <= target;
        const double cycles_left = allowance / operations;
        if (*has_converged || done.residual * pow(done.residual / before, cycles_left) > target) {
            return HBEM_OK;
        }
        before = done.residual;
    }
}

/* The preconditioner's solution tells the scale well enough to aim by. */
static Status find_target(Context *context, const Iterative *own, const Matrix *side,
                          double *target) {
    const Matrix x = matrix_block(&own->room, 0, SOLUTION, side->rows, 1);
    matrix_copy(side, AS_IS, &x);
    TRY(groups_solve(context, &own->groups, &x));
    *target = fmax(residual_tolerance * own->top->hierarchy.schedule.tolerance *
                       residual_scale(own, side, &x),
                   least_residual * column_norm(side));
    return HBEM_OK;
}

/* A random side holds 1 / sqrt(order) of each mode. */
static Status solve_side(Context *context, Iterative *own, const Matrix *side, bool is_rough) {
    Multiscale *top = own->top;
    double target = rough_residual * column_norm(side) / sqrt((double)side->rows);
    if (!is_rough) {
        TRY(find_target(context, own, side, &target));
    }
    const bool may_go_direct = direct_is_affordable(context, own);
    const double allowance = fmin(may_go_direct ? own->direct.operations : INFINITY,
                                  top->plan.most_steps * step_operations(own));
    bool has_converged = false;
    TRY(iterate(context, own, side, target, allowance, &has_converged));
    if (!has_converged && may_go_direct) {
        TRY(go_direct(context, own));
        return groups_solve(context, &own->groups, side);
    }
    const Matrix x = matrix_block(&own->room, 0, SOLUTION, side->rows, 1);
    const Matrix residual = matrix_block(&own->room, 0, RESIDUAL, side->rows, 1);
    const double norm = column_norm(&residual);
    ErrorEstimate *error = &top->system.error;
    if (!has_converged) {
        top->stalled_at = fmax(top->stalled_at, norm / column_norm(side));
        error->unresolved = 1;
    }
    if (!is_rough && norm > 0) {
        error->residual = fmax(error->residual, fmin(norm / residual_scale(own, side, &x), 1));
    }
    matrix_copy(&x, AS_IS, side);
    return HBEM_OK;
}

static Status solve_sides(Context *context, Iterative *own, const Matrix *sides, bool is_rough) {
    const double before = own->spent;
    for (size_t w = 0; w < sides->columns; w++) {
        const size_t left = sides->columns - w;
        const double expected = w > 0 ? (own->spent - before) * (double)left / (double)w : 0;
        if (own->groups.count > 1 && fmax(expected, before) > own->direct.operations &&
            direct_is_affordable(context, own)) {
            TRY(go_direct(context, own));
        }
        if (own->groups.count == 1) {
            const Matrix rest = matrix_block(sides, 0, w, sides->rows, left);
            return groups_solve(context, &own->groups, &rest);
        }
        const Matrix side = matrix_block(sides, 0, w, sides->rows, 1);
        own->progress = (double)w / (double)sides->columns;
        TRY(solve_side(context, own, &side, is_rough));
    }
    return HBEM_OK;
}

static Status solve(Context *context, void *top, const Matrix *sides) {
    return solve_sides(context, ((Multiscale *)top)->state, sides, false);
}

static Status solve_roughly(Context *context, void *top, const Matrix *sides) {
    const Multiscale *own = top;
    return own->stalled_at > 0 ? HBEM_OK : solve_sides(context, own->state, sides, true);
}

static void free_state(void *state) {
    Iterative *own = state;
    smooth_part_free(&own->matrix.smooth);
    near_part_free(&own->matrix.near);
    groups_free(&own->groups);
    matrix_free(&own->room);
}

const TopSolver ITERATIVE_TOP = {sizeof(Iterative), find_kind, plan, build, solve,
                                 solve_roughly,     free_state};
