#include "solver/limit/mesh_sequence.h"

#include <math.h>
#include <stdio.h>

#include "core/budget.h"
#include "core/terms.h"
#include "geometry/construction/mesh_builder.h"
#include "geometry/pairs/contact.h"
#include "geometry/pairs/stack.h"
#include "solver/dense/dense.h"
#include "solver/limit/extrapolation.h"
#include "solver/limit/extrapolation_tuning.h"
#include "solver/steepness.h"

/* At a corner the field converges like the first power of h. That error fades like the second power
 * of the distance. */
static const double corner_rate = 0.25, corner_fading = 3;

typedef struct {
    int first_level, level_step, level;
    Trend trend;
    double stack_offset; /* the widest among the elements of the meshes that count, or 0 */
    double contact_energy;
} Sequence;

typedef struct {
    double order, operations, bytes;
} MeshCost;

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

static Status cost_at(Context *context, const Solver *solver, int level, MeshCost *cost) {
    const Discretisation discretisation = discretisation_at(&solver->problem, level);
    Mesh mesh;
    TRY(mesh_create(context, solver->problem.shape, &discretisation.widths, &mesh));
    const double order = mesh.pieces[0].elements;
    *cost = (MeshCost){order, dense_operations(&solver->problem, &discretisation, order),
                       local_backend()->bytes(local_backend(), order)};
    mesh_free(&mesh);
    return HBEM_OK;
}

static double levels_spanning(const Shape *part, double ratio) {
    return log(ratio) / log(part->largest_ratio) - step_allowance;
}

/* A step refines most elements, and by enough that the differences are not too alike. The error of
 * a set of dimension d falls no faster than h^(d - D + 2), and at an outline no faster than h. */
static void set_trend(const Solver *solver, Sequence *sequence) {
    const Shape *whole = solver->problem.shape;
    const size_t parts = part_count(whole);
    sequence->level_step = 1;
    for (size_t p = 0; p < parts; p++) {
        const Shape *part = whole->children[p];
        const double least = fmin(gentlest_step, fmax(part->least_ratio, harshest_step));
        sequence->level_step = (int)fmax(sequence->level_step, ceil(levels_spanning(part, least)));
    }
    Trend *trend = &sequence->trend;
    *trend = (Trend){.error_ratio = 1, .is_polygonal = true};
    for (size_t p = 0; p < parts; p++) {
        const Shape *part = whole->children[p];
        const double ratio = pow(part->largest_ratio, sequence->level_step);
        trend->width_ratio = fmax(trend->width_ratio, ratio);
        const double error_ratio =
            pow(ratio, 2 * potential_exponent(part, solver->problem.ambient));
        trend->error_ratio = fmin(trend->error_ratio, error_ratio);
        trend->slowest_ratio = fmax(trend->slowest_ratio,
                                    pow(ratio, 2 * part_potential_exponent(&solver->problem, p)));
        if (p == 0 || part != whole->children[p - 1]) {
            trend->is_polygonal &= part->largest_ratio == whole->children[0]->largest_ratio &&
                                   part->dimension >= solver->problem.ambient - 1 &&
                                   contact_is_polygonal(part);
        }
    }
}

/* The first level is chosen so that the steps end on the finest mesh that the default budget
 * allows. */
static Status lay_out(Context *context, const Solver *solver, Sequence *sequence,
                      Prediction *total) {
    set_trend(solver, sequence);
    const Context spared = sparing_memory(context, 0);
    const double available = memory_available(&spared);
    int last = 0;
    for (;; last++) {
        MeshCost cost;
        TRY(cost_at(context, solver, last + 1, &cost));
        if (cost.operations > last_mesh_budget * solver_budget(solver) ||
            sequence_bytes * cost.bytes > available) {
            break;
        }
        *total = (Prediction){cost.operations, sequence_bytes * cost.bytes,
                              sequence_charges * cost.order * sizeof(double complex)};
    }
    sequence->first_level = last % sequence->level_step;
    /* The unsplit set says nothing of the trend, so it is never one of a full sequence. */
    if (sequence->first_level == 0 && last >= (MAX_SYSTEMS - 1) * sequence->level_step) {
        sequence->first_level = sequence->level_step;
    }
    MeshCost second;
    TRY(cost_at(context, solver, sequence->first_level + sequence->level_step, &second));
    return memory_require(context, second.bytes, "the coarsest pair of meshes", "use fewer maps");
}

static Status plan(Context *context, const Solver *solver, Prediction *cost) {
    Sequence sequence = {0};
    return lay_out(context, solver, &sequence, cost);
}

/* Of what the widths are relative to, in diameters. */
static double meshed_size(const Solver *solver) {
    const Shape *whole = solver->problem.shape;
    return whole->is_union ? whole->largest_ratio : 1;
}

/* Over the last three meshes, from which the value comes. */
static double widest_offset(const Solver *solver, const Trend *trend) {
    const Shape *whole = solver->problem.shape;
    double widest = 0;
    for (int back = 0; back < MAX_SYSTEMS - 1; back++) {
        const double h = meshed_size(solver) * trend->width / pow(trend->width_ratio, back);
        widest = fmax(widest, widest_stack_offset(whole, h));
        for (size_t p = 0; whole->is_union && p < whole->child_count; p++) {
            const double size = whole->maps[p].ratio;
            widest = fmax(widest, size * widest_stack_offset(whole->children[p], h / size));
        }
    }
    return widest;
}

static Status add_mesh(Context *context, Solver *solver, int level) {
    Sequence *sequence = solver->state;
    char advice[PHRASE_CAPACITY];
    (void)snprintf(advice, sizeof advice, "use a larger %s", term(context, TERM_TOLERANCE));
    MeshCost cost;
    TRY(cost_at(context, solver, level, &cost));
    TRY(memory_require(context, solver->work.bytes + cost.bytes, "the next mesh", advice));
    const Discretisation discretisation = discretisation_at(&solver->problem, level);
    System *system = NULL;
    TRY(dense_create(context, &solver->problem, &discretisation,
                     solver->problem.wavenumber > 0 ? local_backend() : static_backend(),
                     &solver->work, &system));
    sequence->level = level;
    const double steps = (double)level / sequence->level_step;
    sequence->trend.width = pow(sequence->trend.width_ratio, steps);
    const double h = meshed_size(solver) * sequence->trend.width;
    sequence->contact_energy =
        contact_energy(&solver->problem, h, h / pow(sequence->trend.width_ratio, MAX_SYSTEMS - 2));
    sequence->stack_offset = widest_offset(solver, &sequence->trend);
    system->mesh_error = pow(sequence->trend.slowest_ratio, steps);
    solver_push(context, solver, system, MAX_SYSTEMS);
    return HBEM_OK;
}

static Status start(Context *context, Solver *solver, const Focus *focus) {
    (void)focus;
    Sequence *sequence = solver->state;
    Prediction cost;
    TRY(lay_out(context, solver, sequence, &cost));
    TRY(add_mesh(context, solver, sequence->first_level));
    return add_mesh(context, solver, sequence->level + sequence->level_step);
}

/* Beyond the default budget, a step takes minutes. It is taken only for an explicit tolerance that
 * the meshes which fit in memory could reach, if the error fell like h^2. */
static Status check_worth(Context *context, const Solver *solver, const MeshCost *next,
                          double error) {
    const Sequence *sequence = solver->state;
    if (!solver->settings.is_tolerance_explicit) {
        return work_give_up(context, &solver->work);
    }
    const double gain = pow(sequence->trend.width_ratio, 2);
    const double steps = fmax(1, round(log(solver->settings.tolerance / error) / log(gain)));
    const double growth = next->bytes / solver->systems[solver->count - 1]->bytes;
    char advice[PHRASE_CAPACITY];
    (void)snprintf(advice, sizeof advice,
                   "the pieces touch along lines, where errors fall slowly: use a larger %s",
                   term(context, TERM_TOLERANCE));
    return memory_require(context, solver->work.bytes + next->bytes * pow(growth, steps - 1),
                          "a mesh that fine", advice);
}

static Status refine(Context *context, Solver *solver, const Focus *focus, double error) {
    (void)focus;
    const Sequence *sequence = solver->state;
    const int level = sequence->level + sequence->level_step;
    /* Rounding could put two elements at a contact into one place. */
    const Shape *whole = solver->problem.shape;
    const double h = meshed_size(solver) * sequence->trend.width * sequence->trend.width_ratio;
    if (h < contact_resolutions * whole->resolution && contact_is_within(whole, h)) {
        return GIVE_UP(context, STOP_ROUNDING, ROUNDING_EXPLANATION);
    }
    MeshCost cost;
    TRY(cost_at(context, solver, level, &cost));
    /* Where pair classes do not recur, assembly outweighs the factorisation. It grows like N or
     * more. */
    const System *last = solver->systems[solver->count - 1];
    const double assembly =
        last->assembly_operations * cost.order / (double)last->emitters.centres.count;
    const double spare = solver_budget(solver) - solver->work.operations - cost.operations;
    if (assembly > spare) {
        TRY(check_worth(context, solver, &cost, error));
    }
    if (solver->settings.is_tolerance_explicit) {
        return add_mesh(context, solver, level);
    }
    Meter meter = {.limit = spare};
    Context metered = *context;
    metered.meter = &meter;
    const Status status = add_mesh(&metered, solver, level);
    return meter.spent > meter.limit ? work_give_up(context, &solver->work)
                                     : adopt_status(context, &metered, status);
}

/* Within an element's width of a corner, the field converges only like h^(1/4), and not in the way
 * that extrapolation assumes. Any close point is taken to be near a corner. */
static double close_error(const Solver *solver, double closest) {
    const Sequence *sequence = solver->state;
    const double h = sequence->trend.width * meshed_size(solver);
    return corner_error * pow(sequence->trend.width, corner_rate) *
           pow(h / (h + closest / corner_reach), corner_fading);
}

/* A step does not span a very small ratio. Elements in the range of sizes that it misses stay
 * whole, and no difference shows their error. That is an error of their energy, or, within an
 * element of the closest point, of their potential. A step from the unsplit set counts for nothing.
 */
static double unsplit_error(const Solver *solver, double closest) {
    const Sequence *sequence = solver->state;
    const Problem *problem = &solver->problem;
    const int step = sequence->level > sequence->level_step ? sequence->level_step : 0;
    const double h = sequence->trend.width * meshed_size(solver);
    const double unit = fmin(meshed_size(solver), 1 / fmax(1, problem_frame_wavenumber(problem)));
    const double seen = problem->wavenumber > 0 ? fmin(unit, fmax(h, closest)) : unit;
    double error = 0;
    for (size_t p = 0; p < part_count(problem->shape); p++) {
        const Shape *part = problem->shape->children[p];
        const double missed =
            (step - levels_spanning(part, part->least_ratio)) * log(part->largest_ratio);
        error =
            fmax(error, missed * pow(h * h / (unit * seen), part_potential_exponent(problem, p)));
    }
    return fmin(unsplit_element_error * error, 1);
}

/* Elements cannot see a narrower gap between them, so the meshes converge to a set without it. */
static double gap_error(const Solver *solver, const Focus *focus) {
    const Sequence *sequence = solver->state;
    const Problem *problem = &solver->problem;
    const double offset =
        fmin(sequence->stack_offset, solver->systems[solver->count - 1]->largest_element);
    const double stacked = error_sensitivity(problem, problem_frame_wavenumber(problem),
                                             focus_nearness(focus), offset);
    return fmax(sequence->contact_energy, offset > 0 ? stacked : 0);
}

/* Between a close source and a close point, the field comes from charges that no element resolves.
 * The largest element counts, since the walls of a narrow gap may pass for a solid's interior. */
static bool hides_reflection(const Solver *solver, const Focus *focus) {
    return fmax(focus->closest_source, focus->points.closest) <
           reflection_reach * solver->systems[solver->count - 1]->largest_element;
}

/* 1 while the meshes are too few, or their elements wider than half a wavelength. If they stay too
 * few to show a trend, that goes for the last two. */
static double unresolved_error(const Solver *solver, const Focus *focus) {
    const Sequence *sequence = solver->state;
    const bool is_short = solver->count < MAX_SYSTEMS;
    const bool is_early = is_short && solver->stop.reason == STOP_NONE;
    const double width = solver->systems[solver->count - (is_short ? 2 : 1)]->largest_element;
    if (is_early || hides_reflection(solver, focus) ||
        problem_frame_wavenumber(&solver->problem) * width > M_PI * (1 + 1e-9)) {
        return 1;
    }
    const double closest = focus_closest(focus);
    /* A jump in the incident field cuts this part of the elements, whose nodes do not follow it. */
    const double cut = focus->has_jump ? sequence->trend.width : 0;
    return fmax(fmax(fmax(cut, gap_error(solver, focus)), unsplit_error(solver, closest)),
                solver->problem.wavenumber > 0 ? close_error(solver, closest) : 0);
}

static Combination combine(const Solver *solver, double closest,
                           const double complex *const *signatures, size_t length) {
    Trend trend = ((const Sequence *)solver->state)->trend;
    trend.smooth_length =
        solver->problem.wavenumber > 0 ? fmin(closest / meshed_size(solver), 1) : 1;
    return combine_sequence(&trend, solver->count, signatures, length);
}

bool mesh_sequence_resolves(const Solver *solver) {
    const Problem *problem = &solver->problem;
    return pow(problem_frame_wavenumber(problem), problem->shape->dimension) <= resolving_elements;
}

const Method MESH_SEQUENCE_METHOD = {.name = "dense",
                                     .kind = HBEM_SOLVER_DENSE,
                                     .has_exact_entries = true,
                                     .plan = plan,
                                     .state_size = sizeof(Sequence),
                                     .start = start,
                                     .refine = refine,
                                     .combine = combine,
                                     .unresolved_error = unresolved_error};
