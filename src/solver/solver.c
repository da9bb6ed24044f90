#include "solver/solver.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/budget.h"
#include "core/terms.h"
#include "geometry/construction/mesh_builder.h"
#include "solver/equilibrium.h"
#include "solver/media.h"
#include "solver/steepness.h"

/* Beyond this, rounding leaves less than half the digits of a phase. */
static const double largest_frame_wavenumber = 1e8;
/* Below this, k^2 times a small length underflows. */
static const double least_frame_wavenumber = 1e-100;
/* Five digits lost: well-posed problems lose two or three. */
static const double resonant_amplification = 1e5;
/* Refinement that ran out of memory is tried again with this much more. */
static const double more_memory = 1.25;
/* A method that takes over has at least this much of the default budget. */
static const double least_budget = 0.25;
/* In wavelengths. Piecewise constants have no digit on wider elements, and one on a tenth. */
static const double widest_element = 0.25, advised_element = 0.1;

static Status measure_mesh(Context *context, Solver *solver) {
    const Discretisation *discretisation = &solver->settings.discretisation;
    Mesh mesh;
    double h = 0;
    TRY(mesh_create(context, solver->problem.shape, &discretisation->widths, &mesh));
    const Status status = check_mesh(context, discretisation, &mesh, &h);
    solver->largest_element = mesh_largest_element(&mesh);
    solver->elements = mesh.pieces[0].elements;
    solver->h = h * solver->problem.shape->to_world.ratio;
    mesh_free(&mesh);
    return status;
}

Status solver_init(Context *context, Scatterer *scatterer, const Settings *settings,
                   double wavenumber, Solver *solver) {
    const Shape *shape = scatterer->shape ? scatterer->shape : scatterer->whole;
    *solver = (Solver){.scatterer = scatterer,
                       .problem = problem_create(shape, scatterer->ambient, wavenumber),
                       .settings = *settings,
                       .elements = NAN,
                       .h = NAN,
                       .work = {.operation_limit = INFINITY,
                                .has_mesh = settings->has_mesh,
                                .has_waves = wavenumber > 0,
                                .is_tolerance_explicit = settings->is_tolerance_explicit}};
    const double frame_wavenumber = problem_frame_wavenumber(&solver->problem);
    if (frame_wavenumber > largest_frame_wavenumber ||
        (wavenumber > 0 && frame_wavenumber < least_frame_wavenumber)) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "k times the screen's diameter is %g; it must lie between 1e-100 and 1e8",
                    frame_wavenumber);
    }
    if (wavenumber > 0) {
        TRY(media_attach(context, scatterer, settings->has_index, settings->index,
                         &solver->problem));
    }
    if (settings->has_mesh) {
        return measure_mesh(context, solver);
    }
    if (!scatterer->shape) {
        return HBEM_OK;
    }
    solver->stack_offset = INFINITY;
    if (problem_has_soft_part(&solver->problem)) {
        TRY(equilibrium_attach(context, scatterer, &solver->problem));
        TRY(narrowest_stack(context, scatterer, &solver->stack_offset));
    }
    return contact_steepness(context, scatterer, &solver->problem, &solver->contact_steepness);
}

bool solver_scatters(const Solver *solver) {
    return solver->scatterer->shape && !media_are_transparent(&solver->problem);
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

static void note_given_mesh(Context *context, const Solver *solver) {
    const Problem *problem = &solver->problem;
    const double wavelengths = problem_frame_wavenumber(problem) * problem_largest_index(problem) *
                               solver->largest_element / (2 * M_PI);
    if (wavelengths > widest_element) {
        add_note(
            context,
            "the mesh is too coarse for k = %.10g: elements are up to %.2g wavelengths across. "
            "Use %s %.2g or less, or give a %s in its place",
            problem->wavenumber, wavelengths, term(context, TERM_H),
            advised_element * 2 * M_PI / (problem->wavenumber * problem_largest_index(problem)),
            term(context, TERM_TOLERANCE));
    }
    if (solver->settings.kind == HBEM_SOLVER_RECURSIVE &&
        solver->method->kind != HBEM_SOLVER_RECURSIVE) {
        add_note(context,
                 "the dense solver takes over: the recursive one needs the barycentre rule, "
                 "two elements or more, and no medium");
    }
}

Status solver_start(Context *context, Solver *solver) {
    note_what_cannot_scatter(context, solver->scatterer);
    if (solver->settings.has_mesh && solver_scatters(solver)) {
        const Focus nothing = {.closest_source = INFINITY,
                               .closest_singularity = INFINITY,
                               .points.closest = INFINITY};
        TRY(solver_prepare(context, solver, &nothing));
        note_given_mesh(context, solver);
    }
    return HBEM_OK;
}

static void drop_oldest(Solver *solver) {
    System *oldest = solver->systems[0];
    solver->work.bytes -= oldest->bytes;
    oldest->destroy(oldest);
    solver->count--;
    memmove((void *)solver->systems, (void *)(solver->systems + 1),
            solver->count * sizeof(System *));
}

void solver_drop_systems(Solver *solver) {
    while (solver->count > 0) {
        drop_oldest(solver);
    }
    solver->stop.reason = STOP_NONE;
    solver->work.operations = 0;
}

void solver_clear(Solver *solver) {
    solver_drop_systems(solver);
    if (solver->state && solver->method->free_state) {
        solver->method->free_state(solver->state);
    }
    free(solver->state);
    solver->state = NULL;
}

void solver_push(Context *context, Solver *solver, System *system, size_t keep) {
    while (solver->count >= keep) {
        drop_oldest(solver);
    }
    system->serial = ++solver->serial;
    solver->systems[solver->count++] = system;
    solver->work.bytes += system->bytes;
    if (system->resonance.amplification > resonant_amplification &&
        !problem_has_media(&solver->problem) && !solver->has_warned) {
        solver->has_warned = true;
        add_note(
            context,
            "at k = %.10g the system is close to singular, and amplifies errors %.1e-fold: k is "
            "near a resonance of a cavity in the set. Trust no charges, and no field within "
            "the cavity",
            solver->problem.wavenumber, system->resonance.amplification);
    }
}

static Status start_method(Context *context, Solver *solver, const Focus *focus) {
    solver->serial_at_start = solver->serial;
    solver->work.method = solver->method->name;
    solver->state = allocate(context, 1, solver->method->state_size);
    const Status status =
        solver->state ? solver->method->start(context, solver, focus) : HBEM_OUT_OF_MEMORY;
    if (status != HBEM_OK) {
        solver->work.abandoned += solver->work.operations;
        solver_clear(solver);
    }
    return status;
}

/* Without a first system there is no result, so giving up here is an error. */
static Status start_or_fall_back(Context *context, Solver *solver, const Focus *focus) {
    solver->work.operation_limit = solver->fallback ? solver->trial_operations : INFINITY;
    Status status = start_method(context, solver, focus);
    while (stop_reason(status) != STOP_NONE && (solver->fallback || solver->last_resort)) {
        if (!solver->fallback || (!solver->settings.has_mesh && isinf(solver->trial_operations))) {
            add_note(context, FALLBACK_NOTE, solver->method->name, context->message);
        }
        solver->method = solver->fallback ? solver->fallback : solver->last_resort;
        solver->last_resort = solver->fallback ? solver->last_resort : NULL;
        solver->fallback = NULL;
        solver->work.operation_limit = INFINITY;
        status = start_method(context, solver, focus);
    }
    solver->work.operation_limit = INFINITY;
    if (status == HBEM_OK && solver->settings.has_mesh) { /* the choice has been reported */
        solver->fallback = NULL;
    }
    return stop_reason(status) != STOP_NONE ? HBEM_OUT_OF_MEMORY : status;
}

Status solver_prepare(Context *context, Solver *solver, const Focus *focus) {
    if (!solver_scatters(solver)) {
        return HBEM_OK;
    }
    if (solver->stop.reason == STOP_MEMORY &&
        memory_available(context) > more_memory * solver->memory_at_stop) {
        solver->stop.reason = STOP_NONE;
    }
    bool serves = true;
    if (solver->count > 0 && solver->method->serves) {
        TRY(solver->method->serves(context, solver, focus, &serves));
    }
    if (!serves) {
        solver_clear(solver);
    }
    return solver->count > 0 ? HBEM_OK : start_or_fall_back(context, solver, focus);
}

double solver_budget(const Solver *solver) {
    return fmax(DEFAULT_OPERATIONS - solver->work.abandoned, least_budget * DEFAULT_OPERATIONS);
}

Status solver_refine(Context *context, Solver *solver, const Focus *focus, double error) {
    Context spared = sparing_memory(context, solver->work.bytes);
    const Status status = solver->method->refine(&spared, solver, focus, error);
    TRY(stop_catch(context, adopt_status(context, &spared, status), &solver->stop));
    solver->memory_at_stop = solver->stop.reason == STOP_MEMORY ? memory_available(context) : 0;
    return HBEM_OK;
}
