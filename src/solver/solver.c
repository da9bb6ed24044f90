#include "solver/solver.h"

#include <math.h>
#include <string.h>

#include "geometry/pairs/contact.h"
#include "solver/choice/choice.h"
#include "solver/limit/mesh_sequence.h"
#include "solver/limit/recursive_limit.h"

/* Beyond this, rounding leaves less than half the digits of a phase. */
static const double largest_frame_wavenumber = 1e8;
static const double resonant_amplification = 1e5;

Status solver_plan(Context *context, Scatterer *scatterer, const Settings *settings,
                   double wavenumber, Solver *solver, double *operations, double *bytes) {
    const Shape *shape = scatterer->shape ? scatterer->shape : scatterer->whole;
    *solver = (Solver){.scatterer = scatterer,
                       .problem = problem_create(shape, scatterer->ambient, wavenumber),
                       .settings = *settings,
                       .used = HBEM_SOLVER_DENSE,
                       .elements = NAN,
                       .h = NAN,
                       .work = {.operation_limit = INFINITY},
                       .closest = INFINITY};
    *operations = *bytes = 0;
    const double frame_wavenumber = problem_frame_wavenumber(&solver->problem);
    if (frame_wavenumber > largest_frame_wavenumber ||
        (wavenumber > 0 && frame_wavenumber < 1e-100)) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "k times the screen's diameter is %g; it must lie between 1e-100 and 1e8",
                    frame_wavenumber);
    }
    if (settings->has_mesh) {
        return given_mesh_plan(context, solver, operations, bytes);
    }
    if (scatterer->shape && contact_is_extended(shape)) {
        solver->strategy = EXTRAPOLATING;
        return mesh_sequence_plan(context, solver, operations, bytes);
    }
    solver->strategy = TIGHTENING;
    solver->used = HBEM_SOLVER_RECURSIVE;
    return scatterer->shape ? recursive_plan(context, &solver->problem, 0, operations, bytes)
                            : HBEM_OK;
}

static void note_what_cannot_scatter(Context *context, const Scatterer *scatterer) {
    const Shape *whole = scatterer->whole;
    if (!scatterer->shape) {
        add_note(context,
                 "the screen's dimension is %.6g, not above D - 2 = %d: it has no capacity and "
                 "scatters nothing, so the result is exactly zero",
                 whole->dimension, scatterer->ambient - 2);
        return;
    }
    for (size_t p = 0; whole->is_union && p < whole->child_count; p++) {
        if (!attractor_scatters(whole->children[p], scatterer->ambient)) {
            add_note(context,
                     "part %zu is left out: its dimension is %.6g, not above D - 2 = %d, so it "
                     "scatters nothing",
                     p + 1, whole->children[p]->dimension, scatterer->ambient - 2);
        }
    }
}

Status solver_start(Context *context, Solver *solver) {
    note_what_cannot_scatter(context, solver->scatterer);
    return solver->strategy == GIVEN_MESH ? solver_prepare(context, solver, INFINITY) : HBEM_OK;
}

static void drop_oldest(Solver *solver) {
    System *oldest = solver->systems[0];
    solver->work.bytes -= oldest->bytes;
    oldest->destroy(oldest);
    solver->count--;
    memmove((void *)solver->systems, (void *)(solver->systems + 1),
            solver->count * sizeof(System *));
}

void solver_clear(Solver *solver) {
    while (solver->count > 0) {
        drop_oldest(solver);
    }
    solver->is_exhausted = false;
    solver->work.operations = 0;
}

void solver_push(Context *context, Solver *solver, System *system, size_t keep) {
    while (solver->count >= keep) {
        drop_oldest(solver);
    }
    system->serial = ++solver->serial;
    solver->systems[solver->count++] = system;
    solver->work.bytes += system->bytes;
    if (system->amplification > resonant_amplification && !solver->has_warned) {
        solver->has_warned = true;
        add_note(
            context,
            "at k = %.10g the system is close to singular, and amplifies errors %.1e-fold: k is "
            "near a resonance of a cavity in the set. Trust no charges, and no field within "
            "the cavity",
            solver->problem.wavenumber, system->amplification);
    }
}

void solver_exhaust(const Context *context, Solver *solver) {
    solver->is_exhausted = true;
    memcpy(solver->obstacle, context->message, sizeof solver->obstacle);
}

Status solver_prepare(Context *context, Solver *solver, double closest) {
    if (!solver->scatterer->shape) {
        return HBEM_OK;
    }
    /* Powers of 8, so that a slightly closer point does not start everything afresh. */
    closest = closest < 0.125 ? exp2(3 * floor(log2(closest) / 3)) : INFINITY;
    if (closest < solver->closest && solver->used == HBEM_SOLVER_RECURSIVE) {
        solver_clear(solver);
    }
    solver->closest = fmin(solver->closest, closest);
    if (solver->count > 0) {
        return HBEM_OK;
    }
    Status status = HBEM_OK;
    if (solver->strategy == GIVEN_MESH) {
        status = given_mesh_start(context, solver);
    } else {
        status = solver->strategy == TIGHTENING ? tightening_start(context, solver)
                                                : mesh_sequence_start(context, solver);
    }
    if (status != HBEM_OK) {
        solver_clear(solver);
    }
    return status;
}

Status solver_refine(Context *context, Solver *solver, double error) {
    const Status status = solver->strategy == TIGHTENING
                              ? tightening_refine(context, solver)
                              : mesh_sequence_refine(context, solver, error);
    if (status == HBEM_OUT_OF_MEMORY) {
        solver_exhaust(context, solver);
        return HBEM_OK;
    }
    return status;
}
