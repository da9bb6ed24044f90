#include "solver/choice/choice.h"

#include "solver/dense/dense_method.h"
#include "solver/limit/mesh_sequence.h"
#include "solver/recursive/recursive_method.h"

/* Below this the dense solver takes a tenth of a second, and no choice is worth making. */
static const double trivial_operations = 3e9;
/* The recursive solver's small matrices, and its compression, make each operation dearer. */
static const double recursive_handicap = 2.5;

/* The recursive solver knows its cost only once it has its ranks. So it is tried first, with the
 * dense solver's cost as its budget. */
static Status choose_on_mesh(Context *context, Solver *solver, Cost *cost) {
    const hbem_solver_kind wanted = solver->settings.kind;
    const Status dense = DENSE_METHOD.plan(context, solver, cost);
    const bool may_be_dense = wanted == HBEM_SOLVER_AUTO && dense == HBEM_OK;
    if (!RECURSIVE_METHOD.applies(solver) || wanted == HBEM_SOLVER_DENSE ||
        (may_be_dense && cost->operations < trivial_operations)) {
        return dense;
    }
    Context trial = *context;
    Cost own = {0};
    const Status recursive = RECURSIVE_METHOD.plan(&trial, solver, &own);
    if (recursive != HBEM_OK) {
        return wanted == HBEM_SOLVER_AUTO ? dense : adopt_status(context, &trial, recursive);
    }
    solver->method = &RECURSIVE_METHOD;
    if (may_be_dense) {
        solver->fallback = &DENSE_METHOD;
        solver->work.operation_limit = cost->operations / recursive_handicap;
    }
    if (!may_be_dense || own.operations < cost->operations) {
        *cost = own;
    }
    return HBEM_OK;
}

Status solver_choose(Context *context, Solver *solver, Cost *cost) {
    *cost = (Cost){0};
    solver->method = DENSE_METHOD.applies(solver) ? &DENSE_METHOD : &RECURSIVE_LIMIT_METHOD;
    if (!solver->scatterer->shape) {
        return HBEM_OK;
    }
    if (solver->settings.has_mesh) {
        return choose_on_mesh(context, solver, cost);
    }
    if (!RECURSIVE_LIMIT_METHOD.applies(solver)) {
        solver->method = &MESH_SEQUENCE_METHOD;
    }
    return solver->method->plan(context, solver, cost);
}
