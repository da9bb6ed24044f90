#include "solver/limit/recursive_limit.h"

#include <math.h>

#include "geometry/pairs/contact.h"
#include "solver/recursive/recursive.h"

static const double step = 0.1;

static const double loosest = 0.008;
static const double tightest = 0.7e-14;

static Status add_rung(Context *context, Solver *solver, double tolerance) {
    const Demand demand = {tolerance, solver->closest};
    const double before = solver->work.operations;
    System *system = NULL;
    /* Two rungs that stopped at the same depth would share that error, and hide it. */
    const double static_below =
        solver->count > 0 ? solver->systems[solver->count - 1]->largest_element : INFINITY;
    TRY(recursive_limit(context, solver->scatterer, &solver->problem, &demand, static_below,
                        &solver->work, &system));
    solver->rung_tolerance = tolerance;
    solver->rung_operations[0] = solver->rung_operations[1];
    solver->rung_operations[1] = solver->work.operations - before;
    solver_push(context, solver, system, 2);
    return HBEM_OK;
}

static Status add_pair(Context *context, Solver *solver, double tolerance) {
    solver_clear(solver);
    solver->work.operation_limit = INFINITY;
    TRY(add_rung(context, solver, tolerance));
    return add_rung(context, solver, step * tolerance);
}

/* An explicit tolerance is tried at once. Otherwise, or if memory does not allow it, the ladder is
 * climbed from the bottom, so that there is a result wherever it ends. */
Status tightening_start(Context *context, Solver *solver) {
    /* So chosen that the first pair seldom misses: a rung errs by a third of its own tolerance, and
     * near contacts by twice that. */
    const double share = contact_is_remote(solver->problem.shape) ? 1.6 : 0.8;
    const double direct = fmax(share * solver->settings.tolerance, tightest / step);
    if (solver->settings.is_tolerance_explicit && direct < loosest) {
        const Status status = add_pair(context, solver, direct);
        if (status != HBEM_OUT_OF_MEMORY) {
            return status;
        }
    }
    return add_pair(context, solver, loosest);
}

Status tightening_refine(Context *context, Solver *solver) {
    const double tolerance = step * solver->rung_tolerance;
    if (tolerance < 0.99 * tightest) {
        return FAIL(context, HBEM_OUT_OF_MEMORY, "rounding error allows no more");
    }
    if (!solver->settings.is_tolerance_explicit) {
        /* Small matrices and compression make each operation about twice as dear as a dense one. */
        const double *cost = solver->rung_operations;
        solver->work.operation_limit = DEFAULT_OPERATIONS / 2;
        TRY(work_afford(context, &solver->work, cost[1] * fmin(cost[1] / cost[0], 2), 0));
    }
    return add_rung(context, solver, tolerance);
}
