#include "solver/limit/mesh_sequence.h"

#include <math.h>

#include "core/budget.h"
#include "geometry/pairs/contact.h"
#include "solver/dense/dense.h"
#include "solver/skeleton/proxies.h"

static const double entry_tolerance = 1e-7;

typedef struct {
    double order, operations, bytes;
} Cost;

/* A solid obstacle has its charge at its outline. Its interior needs elements only to keep standing
 * waves out, for which half a wavelength will do. */
static Discretisation discretisation_at(const Problem *problem, int level) {
    const bool is_obstacle = problem->shape->n == problem->ambient;
    const double half_wavelength = M_PI / fmax(problem_frame_wavenumber(problem), M_PI);
    return (Discretisation){
        .widths = {.level = level, .h_interior = is_obstacle ? half_wavelength : 0},
        .rule = HBEM_RULE_HIGH_ORDER,
        .tolerance = entry_tolerance};
}

static Status cost_at(Context *context, const Solver *solver, int level, Cost *cost) {
    const Discretisation discretisation = discretisation_at(&solver->problem, level);
    Mesh mesh;
    TRY(mesh_create(context, solver->problem.shape, &discretisation.widths, &mesh));
    const double order = mesh.pieces[0].elements;
    *cost = (Cost){order, dense_operations(&solver->problem, &discretisation, order),
                   local_backend()->bytes(local_backend(), order)};
    mesh_free(&mesh);
    return HBEM_OK;
}

/* A step refines every element, and by enough that the differences are not too alike. The error of
 * a set of dimension d falls no faster than h^(d - D + 2), and at an outline no faster than h. */
static void set_trend(Solver *solver) {
    const Shape *whole = solver->problem.shape;
    const size_t parts = whole->is_union ? whole->child_count : 1;
    solver->level_step = 1;
    for (size_t p = 0; p < parts; p++) {
        const Shape *part = whole->children[p];
        double least = 0.6;
        for (size_t m = 0; m < part->child_count; m++) {
            least = fmin(least, fmax(part->maps[m].ratio, 0.33));
        }
        solver->level_step =
            (int)fmax(solver->level_step, ceil(log(least) / log(part->largest_ratio) - 0.1));
    }
    Trend *trend = &solver->trend;
    *trend = (Trend){.error_ratio = 1, .is_polygonal = true};
    for (size_t p = 0; p < parts; p++) {
        const Shape *part = whole->children[p];
        const double ratio = pow(part->largest_ratio, solver->level_step);
        trend->width_ratio = fmax(trend->width_ratio, ratio);
        const double error_ratio =
            pow(ratio, 2 * potential_exponent(part, solver->problem.ambient));
        trend->error_ratio = fmin(trend->error_ratio, error_ratio);
        trend->slowest_ratio = fmax(trend->slowest_ratio, error_ratio);
        if (p == 0 || part != whole->children[p - 1]) {
            trend->is_polygonal &= part->largest_ratio == whole->children[0]->largest_ratio &&
                                   part->dimension >= solver->problem.ambient - 1 &&
                                   contact_is_polygonal(part);
        }
    }
}

/* The first level is chosen so that the steps end on the finest mesh that the default budget
 * allows. */
Status mesh_sequence_plan(Context *context, Solver *solver, double *operations, double *bytes) {
    set_trend(solver);
    const double available = memory_available(context);
    int last = 0;
    for (;; last++) {
        Cost cost;
        TRY(cost_at(context, solver, last + 1, &cost));
        if (cost.operations > 0.8 * DEFAULT_OPERATIONS || 1.2 * cost.bytes > available) {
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
    const Discretisation discretisation = discretisation_at(&solver->problem, level);
    System *system = NULL;
    TRY(dense_create(context, &solver->problem, &discretisation,
                     solver->problem.wavenumber > 0 ? local_backend() : static_backend(),
                     &solver->work, &system));
    solver->level = level;
    solver->trend.width = pow(solver->trend.width_ratio, (double)level / solver->level_step);

    solver_push(context, solver, system, MAX_SYSTEMS);
    return HBEM_OK;
}

Status mesh_sequence_start(Context *context, Solver *solver) {
    TRY(add_mesh(context, solver, solver->first_level));
    return add_mesh(context, solver, solver->level + solver->level_step);
}

/* Beyond the default budget, a step takes minutes. It is taken only for an explicit tolerance that
 * the meshes which fit in memory could reach, if the error fell like h^2. */
static Status check_worth(Context *context, const Solver *solver, const Cost *next, double error) {
    if (!solver->settings.is_tolerance_explicit) {
        return FAIL(context, HBEM_OUT_OF_MEMORY, "the default budget is spent; --tol lifts it");
    }
    const double gain = pow(solver->trend.width_ratio, 2);
    const double steps = fmax(1, round(log(solver->settings.tolerance / error) / log(gain)));
    const double growth = next->bytes / solver->systems[solver->count - 1]->bytes;
    return memory_require(context, solver->work.bytes + next->bytes * pow(growth, steps - 1),
                          "a mesh that fine",
                          "the pieces touch along lines, where errors fall slowly");
}

Status mesh_sequence_refine(Context *context, Solver *solver, double error) {
    const int level = solver->level + solver->level_step;
    Cost cost;
    TRY(cost_at(context, solver, level, &cost));
    /* Where pair classes do not recur, assembly outweighs the factorisation. It grows like N or
     * more. */
    const System *last = solver->systems[solver->count - 1];
    const double assembly =
        last->assembly_operations * cost.order / (double)last->emitters.centres.count;
    if (solver->work.operations + cost.operations + assembly > DEFAULT_OPERATIONS) {
        TRY(check_worth(context, solver, &cost, error));
    }
    return add_mesh(context, solver, level);
}

/* Within an element's width of a corner, the field converges only like h^(1/4), and not in the way
 * that extrapolation assumes. Any close point is taken to be near a corner. */
static double close_error(const Solver *solver, double closest) {
    const Shape *whole = solver->problem.shape;
    const double h = solver->trend.width * (whole->is_union ? whole->largest_ratio : 1);
    return 0.8 * pow(solver->trend.width, 0.25) * pow(h / (h + closest / 1.5), 3);
}

double mesh_sequence_least_error(const Solver *solver, double closest) {
    const bool is_early = solver->count < MAX_SYSTEMS && !solver->is_exhausted;
    const double width = solver->systems[solver->count - 1]->largest_element;
    if (is_early || problem_frame_wavenumber(&solver->problem) * width > M_PI * (1 + 1e-9)) {
        return 1;
    }
    return solver->problem.wavenumber > 0 ? close_error(solver, closest) : 0;
}
