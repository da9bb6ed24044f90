#include "solver/dense/dense_method.h"

#include <math.h>
#include <stdio.h>

#include "core/budget.h"
#include "core/terms.h"
#include "geometry/construction/mesh_builder.h"
#include "solver/dense/dense.h"

/* Beyond this a double no longer counts elements exactly. */
static const double most_counted = 1e15;
/* Exact entries that are worse than this are worth a note. */
static const double noted_entry_error = 1e-9;

static const DenseBackend *backend_of(const Context *context) {
    return context->dense_backend ? context->dense_backend : local_backend();
}

static int largest_dense_level(Context *context, const Solver *solver) {
    const DenseBackend *backend = backend_of(context);
    const double available = memory_available(context);
    for (int level = 1;; level++) {
        const MeshWidths widths = {.level = level};
        Mesh mesh;
        const bool fits = mesh_create(context, solver->problem.shape, &widths, &mesh) == HBEM_OK &&
                          backend->bytes(backend, mesh.pieces[0].elements) <= available;
        mesh_free(&mesh);
        if (!fits) {
            return level - 1;
        }
    }
}

static Status plan(Context *context, const Solver *solver, Prediction *cost) {
    const DenseBackend *backend = backend_of(context);
    *cost = (Prediction){
        dense_operations(&solver->problem, &solver->settings.discretisation, solver->elements),
        backend->bytes(backend, solver->elements), solver->elements * sizeof(double complex)};
    char what[PHRASE_CAPACITY];
    char advice[PHRASE_CAPACITY] = "raise the limit";
    (void)snprintf(what, sizeof what, "the dense system of %.0f elements", solver->elements);
    if (solver->elements > most_counted) {
        (void)snprintf(what, sizeof what, "the dense system of over 1e%d elements",
                       (int)log10(solver->elements));
    }
    if (cost->bytes > memory_available(context)) {
        (void)snprintf(advice, sizeof advice, "%s %d would fit, and %s needs no mesh",
                       term(context, TERM_LEVEL), largest_dense_level(context, solver),
                       term(context, TERM_TOLERANCE));
    }
    return backend->check(context, backend, solver->elements, what, advice);
}

static Status start(Context *context, Solver *solver, const Focus *focus) {
    (void)focus;
    System *system = NULL;
    TRY(dense_create(context, &solver->problem, &solver->settings.discretisation,
                     backend_of(context), &solver->work, &system));
    if (error_total(&system->error) > noted_entry_error) {
        add_note(context,
                 "the pair classes of this screen do not close, so entries are good to %.1e only",
                 error_total(&system->error));
    }
    solver_push(context, solver, system, 1);
    return HBEM_OK;
}

const Method DENSE_METHOD = {
    .name = "dense", .kind = HBEM_SOLVER_DENSE, .plan = plan, .start = start};
