#include "solver/choice/choice.h"

#include <math.h>

#include "core/terms.h"
#include "geometry/pairs/contact.h"
#include "solver/dense/dense_method.h"
#include "solver/limit/mesh_sequence.h"
#include "solver/multiscale/survey.h"
#include "solver/multiscale/top/multiscale_method.h"
#include "solver/recursive/recursive_method.h"

/* Below this the dense solver takes a tenth of a second, and no choice is worth making. */
static const double trivial_operations = 3e9;
/* The recursive solver's small matrices, and its compression, make each operation dearer. */
static const double recursive_handicap = 2.5;

/* Predictions for the limit may be off by a small factor. So the multiscale method is tried only
 * for a clear gain, and then gets room. */
static const double least_gain = 2, trial_allowance = 10;
/* Where pieces lie far apart, its prediction is the more cautious of the two. */
static const double least_gain_apart = 0.7;

/* The recursive solver knows its cost only once it has its ranks. So it is tried first, with the
 * dense solver's cost as its budget. */
static Status choose_on_mesh(Context *context, Solver *solver, Prediction *cost) {
    const hbem_solver_kind wanted = solver->settings.kind;
    const Status dense = DENSE_METHOD.plan(context, solver, cost);
    const bool may_be_dense = wanted == HBEM_SOLVER_AUTO && dense == HBEM_OK;
    if (!RECURSIVE_METHOD.applies(solver) || wanted == HBEM_SOLVER_DENSE ||
        (may_be_dense && cost->operations < trivial_operations)) {
        return dense;
    }
    Context trial = *context;
    Prediction own = {0};
    const Status recursive = RECURSIVE_METHOD.plan(&trial, solver, &own);
    if (recursive != HBEM_OK) {
        return wanted == HBEM_SOLVER_AUTO ? dense : adopt_status(context, &trial, recursive);
    }
    solver->method = &RECURSIVE_METHOD;
    if (may_be_dense) {
        solver->fallback = &DENSE_METHOD;
        solver->trial_operations = cost->operations / recursive_handicap;
    }
    if (!may_be_dense || own.operations < cost->operations) {
        *cost = own;
    }
    return HBEM_OK;
}

/* The recursive solver reaches any tolerance unless pieces touch along lines. There the multiscale
 * method has only extrapolation to fall back on. Elsewhere it is tried if it should be the cheaper,
 * with the other's cost as its budget. */
static Status choose_for_limit(Context *context, Solver *solver, Prediction *cost) {
    const char *hindrance = multiscale_hindrance(solver);
    const bool is_rival = RECURSIVE_LIMIT_METHOD.applies(solver);
    if (!is_rival && solver->settings.kind == HBEM_SOLVER_RECURSIVE) {
        add_note(context, "the recursive solver is passed over: without a given mesh, it needs "
                          "pieces that touch only at points, and no medium");
    }
    if (problem_has_media(&solver->problem)) {
        solver->method = &MULTISCALE_METHOD;
        return hindrance ? FAIL(context, HBEM_INVALID_INPUT,
                                "%s, so its medium needs a given mesh; give %s or %s", hindrance,
                                term(context, TERM_H), term(context, TERM_LEVEL))
                         : MULTISCALE_METHOD.plan(context, solver, cost);
    }
    solver->method = is_rival ? &RECURSIVE_LIMIT_METHOD : &MESH_SEQUENCE_METHOD;
    const Status other = solver->method->plan(context, solver, cost);
    if (is_rival && !solver->settings.is_tolerance_explicit &&
        solver->settings.kind != HBEM_SOLVER_RECURSIVE && mesh_sequence_resolves(solver)) {
        solver->last_resort = &MESH_SEQUENCE_METHOD;
    }
    if (hindrance && !is_rival && other == HBEM_OK) {
        add_note(context, FALLBACK_NOTE, MULTISCALE_METHOD.name, hindrance);
    }
    if (hindrance || (is_rival && (solver->settings.kind == HBEM_SOLVER_RECURSIVE ||
                                   !multiscale_reaches_tolerance(solver)))) {
        return other;
    }
    Context trial = *context;
    Prediction own = {0};
    const Status multiscale = MULTISCALE_METHOD.plan(&trial, solver, &own);
    if (multiscale != HBEM_OK && !is_rival && other == HBEM_OK) {
        add_note(context, FALLBACK_NOTE, MULTISCALE_METHOD.name, trial.message);
    }
    if (multiscale != HBEM_OK) {
        return other;
    }
    Survey survey;
    TRY(survey_screen(context, solver->scatterer, &survey));
    /* However few the contacts along a covered stretch, they are dear to the recursive solver. */
    const bool competes = is_rival && survey.cover_gap == 0;
    const double gain = contact_is_remote(solver->problem.shape) ? least_gain_apart : least_gain;
    if (competes && other == HBEM_OK && gain * own.operations > cost->operations) {
        return other;
    }
    solver->fallback = other == HBEM_OK ? solver->method : NULL;
    solver->trial_operations = competes ? trial_allowance * cost->operations : INFINITY;
    solver->method = &MULTISCALE_METHOD;
    *cost = own;
    return HBEM_OK;
}

static Status choose(Context *context, Solver *solver, Prediction *cost) {
    solver->method = solver->settings.has_mesh ? &DENSE_METHOD : &RECURSIVE_LIMIT_METHOD;
    if (!solver_scatters(solver)) {
        return HBEM_OK;
    }
    if (solver->settings.method) {
        solver->method = solver->settings.method;
        return solver->method->plan(context, solver, cost);
    }
    return solver->settings.has_mesh ? choose_on_mesh(context, solver, cost)
                                     : choose_for_limit(context, solver, cost);
}

Status solver_choose(Context *context, Solver *solver, Prediction *cost) {
    *cost = (Prediction){0};
    const Status status = choose(context, solver, cost);
    solver->wave_bytes = cost->wave_bytes;
    return status;
}
