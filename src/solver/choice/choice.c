#include "solver/choice/choice.h"

#include <math.h>
#include <stdio.h>

#include "core/budget.h"
#include "geometry/pairs/contact.h"
#include "solver/dense/dense.h"
#include "solver/recursive/recursive.h"

/* Matches the dense solver to a few parts in 1e12. */
static const double recursive_tolerance = 1e-11;
/* Below this the dense solver takes a tenth of a second, and no choice is worth making. */
static const double trivial_operations = 3e9;
/* The recursive solver's small matrices, and its compression, make each operation dearer. */
static const double recursive_handicap = 2.5;

static const DenseBackend *backend_of(const Context *context) {
    return context->dense_backend ? context->dense_backend : local_backend();
}

Status recursive_plan(Context *context, const Problem *problem, double h, double *operations,
                      double *bytes) {
    /* The root has at least a point for each contact, and for each half wavelength that it shows.
     */
    const Shape *shape = problem->shape;
    const double entry = sizeof(double complex);
    const double most = sqrt(memory_available(context) / entry);
    const double contacts = h > 0 ? contact_count(shape, h, fmin(most, 1e6) + 1) : 0;
    double wave_points = 0;
    for (size_t m = 0; m < shape->child_count; m++) {
        const double size = shape->maps[m].ratio;
        const double across = fmin(problem_frame_wavenumber(problem) * size / 4, size / h);
        wave_points += pow(across, fmin(shape->children[m]->dimension, problem->ambient - 1));
    }
    const double least = fmax(contacts, wave_points);
    const double order = 3 * least + 25 * pow(3, shape->n - 1) * (double)shape->child_count;
    *operations = 15 * pow(order, 3) + 3e9;
    *bytes = 3 * entry * order * order;
    return memory_require(context, entry * least * least,
                          "the recursive solver, at the very least,",
                          contacts > wave_points ? "the pieces touch along lines, so use a lower "
                                                   "--level, or --tol"
                                                 : "use a lower -k");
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

static Status dense_plan(Context *context, const Solver *solver, double *operations,
                         double *bytes) {
    const DenseBackend *backend = backend_of(context);
    *operations =
        dense_operations(&solver->problem, &solver->settings.discretisation, solver->elements);
    *bytes = backend->bytes(backend, solver->elements);
    char what[80];
    char advice[120] = "raise the limit";
    (void)snprintf(what, sizeof what, "the dense system of %.0f elements", solver->elements);
    if (solver->elements > 1e15) {
        (void)snprintf(what, sizeof what, "the dense system of over 1e%d elements",
                       (int)log10(solver->elements));
    }
    if (*bytes > memory_available(context)) {
        (void)snprintf(advice, sizeof advice, "--level %d would fit, and --tol needs no mesh",
                       largest_dense_level(context, solver));
    }
    return backend->check(context, backend, solver->elements, what, advice);
}

static Status choose(Context *context, Solver *solver, double h, double *operations,
                     double *bytes) {
    const Settings *settings = &solver->settings;
    const bool must_be_dense =
        settings->discretisation.rule == HBEM_RULE_HIGH_ORDER || solver->elements < 2;
    const Status dense = dense_plan(context, solver, operations, bytes);
    if (must_be_dense || settings->kind == HBEM_SOLVER_DENSE ||
        (settings->kind == HBEM_SOLVER_AUTO && dense == HBEM_OK &&
         *operations < trivial_operations)) {
        return dense;
    }
    const Context dense_outcome = *context;
    double own_operations = 0;
    double own_bytes = 0;
    const Status recursive =
        recursive_plan(context, &solver->problem, h, &own_operations, &own_bytes);
    if (settings->kind == HBEM_SOLVER_AUTO && recursive != HBEM_OK) {
        return FAIL(context, dense, "%s", dense_outcome.message);
    }
    const bool is_open = settings->kind == HBEM_SOLVER_AUTO && dense == HBEM_OK;
    solver->used = is_open ? HBEM_SOLVER_AUTO : HBEM_SOLVER_RECURSIVE;
    if (!is_open || own_operations < *operations) {
        *operations = own_operations;
        *bytes = own_bytes;
    }
    return recursive;
}

Status given_mesh_plan(Context *context, Solver *solver, double *operations, double *bytes) {
    const Discretisation *discretisation = &solver->settings.discretisation;
    Mesh mesh;
    double h = 0;
    TRY(mesh_create(context, solver->problem.shape, &discretisation->widths, &mesh));
    const Status status = check_mesh(context, discretisation, &mesh, &h);
    const double largest = mesh_largest_element(&mesh);
    solver->elements = mesh.pieces[0].elements;
    solver->h = h * solver->problem.shape->to_world.ratio;

    mesh_free(&mesh);
    TRY(status);
    return solver->scatterer->shape ? choose(context, solver, largest, operations, bytes) : HBEM_OK;
}

static void note_choices(Context *context, const Solver *solver) {
    const Problem *problem = &solver->problem;
    const double wavelengths =
        problem_frame_wavenumber(problem) * solver->systems[0]->largest_element / (2 * M_PI);
    if (wavelengths > 0.25) {
        add_note(
            context,
            "the mesh is too coarse for k = %.10g: elements are up to %.2g wavelengths across. "
            "Use --h %.2g or less, or --tol",
            problem->wavenumber, wavelengths, 0.2 * M_PI / problem->wavenumber);
    }
    if (solver->settings.kind == HBEM_SOLVER_RECURSIVE && solver->used == HBEM_SOLVER_DENSE) {
        add_note(context,
                 "the dense solver takes over: the recursive one needs the barycentre rule "
                 "and two elements or more");
    }
}

Status given_mesh_start(Context *context, Solver *solver) {
    const Discretisation *discretisation = &solver->settings.discretisation;
    Work *work = &solver->work;
    System *system = NULL;

    if (solver->used != HBEM_SOLVER_DENSE) {
        /* The ranks, and so the cost, are known before any merge is made. */
        const bool is_open = solver->used == HBEM_SOLVER_AUTO;
        const Demand demand = {recursive_tolerance, solver->closest};
        work->operation_limit =
            is_open ? dense_operations(&solver->problem, discretisation, solver->elements) /
                          recursive_handicap
                    : INFINITY;
        const Status status =
            recursive_on_mesh(context, &solver->problem, discretisation, &demand, work, &system);
        if (status != HBEM_OK && (status != HBEM_OUT_OF_MEMORY || !is_open)) {
            return status;
        }
        solver->used = system ? HBEM_SOLVER_RECURSIVE : HBEM_SOLVER_DENSE;
    }
    if (!system) {
        TRY(dense_create(context, &solver->problem, discretisation, backend_of(context), work,
                         &system));
    }
    if (discretisation->rule == HBEM_RULE_HIGH_ORDER && system->hidden_error > 1e-9) {
        add_note(context,
                 "the pair classes of this screen do not close, so entries are good to %.1e only",
                 system->hidden_error);
    }
    solver_push(context, solver, system, 1);
    if (solver->serial == 1) {
        note_choices(context, solver);
    }
    return HBEM_OK;
}
