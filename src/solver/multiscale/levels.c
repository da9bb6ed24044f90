#include "solver/multiscale/levels.h"

#include <math.h>
#include <omp.h>
#include <string.h>

#include "core/parallel.h"
#include "solver/equation.h"
#include "solver/multiscale/static_store.h"
#include "solver/multiscale/tuning.h"
#include "solver/skeleton/spread_points.h"

Status level_find(Context *context, Hierarchy *hierarchy, const Form *form, double size,
                  Level **level) {
    const double tie = size_slack(size);
    size_t first = 0;
    for (size_t end = hierarchy->level_count; first < end;) {
        const size_t middle = (first + end) / 2;
        if (hierarchy->levels[middle]->size > size * (1 + tie)) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    for (size_t i = first;
         i < hierarchy->level_count && hierarchy->levels[i]->size >= size * (1 - tie); i++) {
        if (hierarchy->levels[i]->form == form) {
            *level = hierarchy->levels[i];
            return HBEM_OK;
        }
    }
    Level **levels = grow(context, (void *)hierarchy->levels, &hierarchy->level_capacity,
                          hierarchy->level_count + 1, sizeof(Level *));
    hierarchy->levels = levels ? levels : hierarchy->levels;
    *level = pool_allocate(context, &hierarchy->pool, 1, sizeof(Level));
    if (!levels || !*level) {
        return HBEM_OUT_OF_MEMORY;
    }
    const Schedule *schedule = &hierarchy->schedule;
    const double complex mass = equation_mass(hierarchy->problem, form->shape, size);
    **level = (Level){.form = form,
                      .index = (Index)hierarchy->level_count,
                      .size = size,
                      .mass = mass == 0 ? 0 : mass / cabs(mass),
                      .is_leaf = size <= schedule->leaf_size,
                      .is_linear = mass != 0 && schedule_is_linear(schedule, size),
                      .threshold = schedule_threshold(schedule, size, mass != 0),
                      .tolerances = {schedule_block_tolerance(schedule, size, mass != 0, FINE),
                                     schedule_block_tolerance(schedule, size, mass != 0, ROUGH)}};
    memmove((void *)(levels + first + 1), (void *)(levels + first),
            (hierarchy->level_count++ - first) * sizeof(Level *));
    levels[first] = *level;
    return HBEM_OK;
}

static Status find_skeleton(Context *context, Hierarchy *hierarchy, const Viewpoint *view,
                            const FarSkeleton *source, FarSkeleton **skeleton) {
    for (size_t i = hierarchy->skeleton_count; i-- > 0;) {
        *skeleton = hierarchy->skeletons[i];
        if ((*skeleton)->source == source && same_view(&(*skeleton)->view, view)) {
            return HBEM_OK;
        }
    }
    FarSkeleton **skeletons =
        grow(context, (void *)hierarchy->skeletons, &hierarchy->skeleton_capacity,
             hierarchy->skeleton_count + 1, sizeof(FarSkeleton *));
    hierarchy->skeletons = skeletons ? skeletons : hierarchy->skeletons;
    *skeleton = pool_allocate(context, &hierarchy->pool, 1, sizeof(FarSkeleton));
    if (!skeletons || !*skeleton) {
        return HBEM_OUT_OF_MEMORY;
    }
    **skeleton = (FarSkeleton){.view = *view, .source = source};
    skeletons[hierarchy->skeleton_count++] = *skeleton;
    return HBEM_OK;
}

/* A leaf's one point is its barycentre, and its tolerance is 0. */
Status level_want_skeleton(Context *context, Hierarchy *hierarchy, Level *level,
                           Precision precision, size_t reach) {
    FarSkeleton **skeleton = &level->skeletons[precision][reach];
    if (*skeleton) {
        return HBEM_OK;
    }
    const Problem *problem = hierarchy->problem;
    if (level->is_leaf) {
        const Viewpoint point = {.shape = level->form->shape};
        return find_skeleton(context, hierarchy, &point, NULL, skeleton);
    }
    /* A small element's error in a plane wave is one in the field next to it, undiminished. */
    const double tolerance = reach == PLANE_WAVES
                                 ? schedule_block_tolerance(&hierarchy->schedule, 1, false, FINE)
                                 : level->tolerances[precision];
    const Viewpoint view = viewpoint_of(level->form->shape, problem->ambient,
                                        problem_frame_wavenumber(problem) * level->size,
                                        SKELETON_REACHES[reach], tolerance);
    FarSkeleton *whole = level->skeletons[FINE][0];
    if (whole && same_view(&whole->view, &view)) {
        *skeleton = whole;
        return HBEM_OK;
    }
    return find_skeleton(context, hierarchy, &view, whole, skeleton);
}

typedef struct {
    const Hierarchy *hierarchy;
    Cloud *candidates; /* by form */
    bool has_source;
} SkeletonJob;

/* It has candidates of its own, so that it depends on its view alone. */
static Status build_static_skeleton(Context *context, Scatterer *scatterer, FarSkeleton *skeleton) {
    if (static_store_lend_skeleton(scatterer, skeleton)) {
        return HBEM_OK;
    }
    Cloud candidates = {0};
    if (!skeleton->source) {
        TRY(spread_points(context, &skeleton->pool, skeleton->view.shape,
                          viewpoint_candidates(&skeleton->view), &candidates));
    }
    TRY(far_skeleton_build(context, &candidates, skeleton));
    return static_store_keep_skeleton(context, scatterer, skeleton);
}

static Status build_skeleton(Context *context, void *user, size_t index) {
    const SkeletonJob *job = user;
    FarSkeleton *skeleton = job->hierarchy->skeletons[index];
    const Shape *shape = skeleton->view.shape;
    if ((skeleton->source != NULL) != job->has_source) {
        return HBEM_OK;
    }
    if (skeleton->view.tolerance == 0) {
        TRY(cloud_create(context, &skeleton->pool, shape->n, 1, &skeleton->points));
        cloud_set(&skeleton->points, 0, shape->barycentre);
        return HBEM_OK;
    }
    if (far_skeleton_is_static(skeleton)) {
        return build_static_skeleton(context, job->hierarchy->scatterer, skeleton);
    }
    size_t form = 0;
    while (job->hierarchy->types->sites.forms[form].shape != shape) {
        form++;
    }
    return far_skeleton_build(context, &job->candidates[form], skeleton);
}

/* Point charges in a row have less energy than the pieces that they stand for. Along a line that
 * error goes like s log s, against the s of its ends and with the other sign, so that two solves
 * could agree and both be wrong. A smaller shell makes up the energy. */
static double row_correction(const Shape *shape) {
    const double thinness = fmax(0, 1 - shape_breadth(shape) / square_breadth);
    const double closeness = fmax(0, 1 - fabs(shape->dimension - 1) / row_dimensions);
    return pow(row_shell, thinness * closeness);
}

static Status prepare_form(Context *context, Hierarchy *hierarchy, const Form *form,
                           Cloud *candidates) {
    const Shape *shape = form->shape;
    size_t count = 0;
    for (size_t i = 0; i < hierarchy->skeleton_count; i++) {
        const FarSkeleton *skeleton = hierarchy->skeletons[i];
        if (skeleton->view.shape == shape && !skeleton->source && skeleton->view.tolerance > 0) {
            const double rows = (double)viewpoint_rows(&skeleton->view);
            const size_t own = viewpoint_candidates(&skeleton->view);
            count = own > count && !far_skeleton_is_static(skeleton) ? own : count;
            hierarchy->work->operations += 2 * rows * rows * (double)own;
        }
    }
    if (count > 0) {
        TRY(spread_points(context, &hierarchy->plan_pool, shape, count, candidates));
    }
    /* The error of this rule dies with depth, like that of the point charges. */
    const int ambient = hierarchy->problem->ambient;
    const Problem laplace = problem_create(shape, ambient, 0);
    double complex mean = 0;
    TRY(equation_self_term(context, &laplace, shape, 1, pow(shape->largest_ratio, 2), GALERKIN,
                           &mean));
    const double shell = ambient == 2 ? exp(-2 * M_PI * creal(mean)) * row_correction(shape)
                                      : 1 / (4 * M_PI * creal(mean));
    for (size_t i = 0; i < hierarchy->level_count; i++) {
        if (hierarchy->levels[i]->form == form) {
            hierarchy->levels[i]->shell = shell;
        }
    }
    return HBEM_OK;
}

/* A stored skeleton is charged like a new one, so that no result depends on the store. */
static Status build_skeletons(Context *context, Hierarchy *hierarchy, SkeletonJob *job) {
    double kept = 0;
    double scratch = 0;
    double largest = 0;
    for (size_t i = 0; i < hierarchy->skeleton_count; i++) {
        const FarSkeleton *skeleton = hierarchy->skeletons[i];
        if ((skeleton->source != NULL) == job->has_source && skeleton->view.tolerance > 0) {
            kept += far_skeleton_most_bytes(skeleton);
            scratch += far_skeleton_scratch_bytes(skeleton);
            largest = fmax(largest, far_skeleton_scratch_bytes(skeleton));
        }
    }
    TRY(hierarchy_afford(context, hierarchy, 0,
                         kept + fmin(scratch, omp_get_max_threads() * largest)));
    TRY(run_parallel(context, hierarchy->skeleton_count, 1, build_skeleton, job));
    for (size_t i = 0; i < hierarchy->skeleton_count; i++) {
        if ((hierarchy->skeletons[i]->source != NULL) == job->has_source) {
            hierarchy->bytes += far_skeleton_bytes(hierarchy->skeletons[i]);
        }
    }
    return HBEM_OK;
}

Status levels_build(Context *context, Hierarchy *hierarchy) {
    const Form *forms = hierarchy->types->sites.forms;
    SkeletonJob job = {
        hierarchy,
        pool_allocate(context, &hierarchy->plan_pool, forms->shape->child_count + 1, sizeof(Cloud)),
        false};
    if (!job.candidates) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (const Form *form = forms; form->shape; form++) {
        if (!form->shape->is_union) {
            TRY(prepare_form(context, hierarchy, form, &job.candidates[form->index]));
        }
    }
    TRY(build_skeletons(context, hierarchy, &job));
    job.has_source = true;
    return build_skeletons(context, hierarchy, &job);
}
