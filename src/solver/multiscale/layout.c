#include "solver/multiscale/layout.h"

#include <math.h>

#include "core/budget.h"
#include "solver/multiscale/roughness.h"
#include "solver/multiscale/tuning.h"
#include "solver/skeleton/field_probe.h"
#include "solver/stop.h"

static double most_phase(const Problem *problem) {
    if (problem->shape->n == 3) {
        return most_solid_phase;
    }
    if (problem->ambient == 3) {
        return most_screen_phase;
    }
    return fmin(most_plane_phase, most_trapped_phase / (1 - 1 / problem_largest_index(problem)));
}

/* A piece without neighbours is its own patch, and so is never dear. */
double layout_top_size(const Problem *problem, const Schedule *schedule) {
    const double wavenumber = problem_frame_wavenumber(problem) * problem_largest_index(problem);
    const double wanted = schedule->clearance > 0
                              ? INFINITY
                              : wavenumber * pow(few_elements, -1 / problem->shape->dimension);
    return fmin(fmax(wanted, least_top_phase), most_phase(problem)) / wavenumber;
}

/* Down to a power of 4, so that a slightly closer point does not start everything afresh. */
static double round_distance(double distance) {
    return exp2(2 * floor(log2(distance) / 2));
}

/* A medium's absorption tests a source's field with itself, so there a source counts as rough. */
static void schedule_incidence(const Problem *problem, const Focus *focus, double roughest,
                               Schedule *schedule) {
    schedule->source = round_distance(fmin(focus->closest_source, roughest));
    schedule->rough = problem_has_media(problem) ? schedule->source : round_distance(roughest);
}

/* A medium's field smooths the residual out. */
static double probe_tolerance(const Problem *problem, const Schedule *schedule) {
    const bool is_felt = schedule->point < schedule->unit && problem_has_soft_part(problem);
    return schedule->tolerance * (is_felt ? pointwise_probe : 1);
}

static Location field_point(const Problem *problem, const Focus *focus, size_t i) {
    return problem_locate(problem, focus->points.coordinates + i * (size_t)problem->ambient);
}

/* The elements that could fit in memory. */
static size_t most_elements(const Context *context) {
    return (size_t)(memory_available(context) / least_element_bytes);
}

/* Bases at the outline alone would make a boundary equation, which fails at the eigenvalues of the
 * interior. So a solid in the plane is split until it has an interior element, to damp those. */
static Status uncover_interior(Context *context, const Problem *problem, TypeTable *types,
                               TopMesh *mesh) {
    bool is_wanted = false;
    for (size_t t = 0; t < types->count; t++) {
        is_wanted |= types->types[t]->is_interior;
    }
    is_wanted &= problem->ambient == 2 && !problem_has_media(problem);
    while (is_wanted && (double)mesh->element_count < few_elements) {
        double largest = 0;
        for (const TopNode *node = mesh->nodes; node < mesh->nodes + mesh->count; node++) {
            is_wanted &= !node->type->is_interior;
            largest = node->first_child == 0 ? fmax(largest, node->placement.map.ratio) : largest;
        }
        if (is_wanted) {
            TRY(top_mesh_refine(context, types, largest * (1 - SIZE_TIE), SIZE_MAX, mesh));
        }
    }
    return HBEM_OK;
}

static Status lay_for_waves(Context *context, const Problem *problem, TypeTable *types,
                            const Focus *focus, Layout *layout) {
    TopMesh *mesh = &layout->mesh;
    const size_t limit = most_elements(context);
    TRY(top_mesh_start(context, types, mesh));
    TRY(top_mesh_split(context, types, mesh, 0));
    TRY(top_mesh_refine(context, types, layout_top_size(problem, &layout->schedule), limit, mesh));
    TRY(uncover_interior(context, problem, types, mesh));
    for (size_t w = 0; w < focus->waves.count; w++) {
        if (focus->waves.items[w].kind == WAVE_SOURCE) {
            const Location source = problem_locate(problem, focus->waves.items[w].vector);
            TRY(top_mesh_refine_near(context, types, &source, layout->schedule.leaf_size, limit,
                                     mesh));
        }
    }
    if (mesh->element_count > limit) {
        return memory_require(context, (double)mesh->element_count * least_element_bytes,
                              "the multiscale solver, at the very least,",
                              "use a lower wavenumber, or fewer sources close to the screen");
    }
    double roughest = INFINITY;
    TRY(refine_where_rough(context, problem, types, &focus->waves,
                           probe_tolerance(problem, &layout->schedule), mesh, &roughest));
    schedule_incidence(problem, focus, roughest, &layout->schedule);
    return HBEM_OK;
}

Status layout_create(Context *context, const Problem *problem, TypeTable *types, const Focus *focus,
                     const LayoutRequest *request, Layout *layout) {
    *layout = (Layout){.schedule = schedule_create(problem, request->tolerance)};
    Schedule *schedule = &layout->schedule;
    TopMesh *mesh = &layout->mesh;
    survey_inform(request->survey, schedule);
    schedule_incidence(problem, focus, INFINITY, schedule);
    schedule->point = round_distance(focus->points.closest);
    if (focus->points.count == 0) { /* charges always come from a descent */
        schedule->descent = schedule->point;
    }
    schedule_leaves(schedule, problem->shape, request->last_leaf_size);
    if (schedule->leaf_size * least_map_ratio(problem->shape) < underflowing_leaf) {
        return GIVE_UP(context, STOP_ROUNDING, "smaller pieces would underflow");
    }
    TRY(lay_for_waves(context, problem, types, focus, layout));
    /* Again, since a rough field may have moved the source. */
    schedule_leaves(schedule, problem->shape, request->last_leaf_size);
    const size_t limit =
        mesh->element_count +
        (problem->shape->n == 3 && !problem_has_media(problem) ? MOST_GRADED_ELEMENTS : 0);
    for (size_t i = 0; i < focus->points.count && mesh->element_count <= limit; i++) {
        const Location point = field_point(problem, focus, i);
        TRY(top_mesh_refine_near(context, types, &point, schedule->leaf_size, limit, mesh));
    }
    if (mesh->element_count <= limit) {
        return HBEM_OK;
    }
    schedule->descent = schedule->point;
    return lay_for_waves(context, problem, types, focus, layout);
}

Status layout_serves(Context *context, const Problem *problem, const Schedule *schedule,
                     const TopMesh *mesh, const Focus *focus, bool *serves) {
    const FieldPoints *points = &focus->points;
    *serves = fmin(schedule->source, schedule->unit) <= focus->closest_source &&
              fmin(schedule->point, schedule->unit) <= points->closest &&
              (points->count > 0 || schedule->descent <= points->closest);
    for (size_t w = 0; *serves && w < focus->waves.count; w++) {
        if (focus->waves.items[w].kind == WAVE_SOURCE) {
            const Location source = problem_locate(problem, focus->waves.items[w].vector);
            *serves = top_mesh_resolves(mesh, &source, schedule->leaf_size);
        }
    }
    for (size_t i = 0; *serves && schedule->descent > points->closest && i < points->count; i++) {
        const Location point = field_point(problem, focus, i);
        *serves = top_mesh_resolves(mesh, &point, schedule->leaf_size);
    }
    return *serves ? is_smooth_on(context, problem, &focus->waves,
                                  probe_tolerance(problem, schedule), mesh, serves)
                   : HBEM_OK;
}
