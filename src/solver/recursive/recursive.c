#include "solver/recursive/recursive.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "solver/recursive/descent.h"
#include "solver/recursive/leaves.h"
#include "solver/recursive/tuning.h"

/* Clear of the allowance that a mesh makes for ties. */
static const double just_below = 0.999;

typedef struct {
    System system;
    Elements elements;
    SkeletonTree tree;
    Descent descent;
} Recursive;

static Status solve(Context *context, System *system, const Waves *waves, const Matrix *charges) {
    return descent_solve(context, &((Recursive *)system)->descent, waves, charges);
}

static Status attach_tree(Context *context, System *system, size_t point_count, ChargeTree *tree) {
    (void)context;
    (void)point_count;
    descent_attach(&((Recursive *)system)->descent, tree);
    return HBEM_OK;
}

static void destroy(System *system) {
    Recursive *recursive = (Recursive *)system;
    descent_free(&recursive->descent);
    skeleton_tree_free(&recursive->tree);
    elements_free(&recursive->elements);
    free(recursive);
}

static Status merge_upwards(Context *context, Recursive *recursive) {
    const Mesh *mesh = &recursive->elements.mesh;
    SkeletonTree *tree = &recursive->tree;
    double total = 1;
    double done = 0;
    for (size_t i = 0; i < mesh->count; i++) {
        const Skeleton *skeleton = &tree->own[i];
        total += mesh->pieces[i].is_element
                     ? 0
                     : merge_operations(skeleton, (double)skeleton->points.count);
    }
    for (size_t i = mesh->count; i-- > 0;) {
        const Piece *piece = &mesh->pieces[i];
        Skeleton *skeleton = &tree->own[i];
        if (tree->by_piece[i] != skeleton) {
            continue;
        }
        TRY(report_progress(context, "merging", done / total));
        if (piece->is_element) {
            TRY(respond_as_element(context, &recursive->elements, piece, skeleton));
            continue;
        }
        skeleton_set_constants(skeleton);
        TRY(i > 0 ? skeleton_merge(context, skeleton)
                  : descent_create(context, &recursive->system.problem, skeleton,
                                   &recursive->descent));
        done += merge_operations(skeleton, (double)skeleton->points.count);
    }
    return HBEM_OK;
}

/* In the plane, a long wave adds the constant -log(k) / (2 pi) to the kernel. Its rounding swamps
 * the rest of K, and is magnified as much again by the merge. */
static double long_wave_rounding(const Problem *problem) {
    const double wavenumber = problem_frame_wavenumber(problem);
    return problem->ambient == 2 && wavenumber > 0 && wavenumber < 1
               ? DBL_EPSILON * pow(log(wavenumber), 2)
               : 0;
}

static Status build(Context *context, Scatterer *scatterer, const BandKey *key, Work *work,
                    Recursive *recursive) {
    const Demand *demand = &key->demand;
    System *system = &recursive->system;
    Elements *elements = &recursive->elements;
    SkeletonTree *tree = &recursive->tree;
    double start = wall_seconds();
    TRY(elements_create(context, &system->problem, &key->discretisation, elements));
    TRY(skeleton_tree_create(context, &elements->mesh, tree));
    work_clock(work, HBEM_STAGE_MESH, &start);
    TRY(key->is_limit ? make_static_leaves(context, scatterer, elements, demand, work, tree,
                                           &system->error.truncation)
                      : make_node_leaves(context, elements, tree));
    system->error.compression = compression_safety * demand->tolerance;
    TRY(compress_for_merging(context, scatterer, elements, key, work, tree));
    work_clock(work, HBEM_STAGE_ASSEMBLY, &start);
    TRY(merge_upwards(context, recursive));
    work_clock(work, HBEM_STAGE_SOLVE, &start);
    system->emitters.centres = recursive->descent.root.points;
    system->bytes = tree->bytes;
    system->error.rounding = long_wave_rounding(&system->problem);
    system->largest_element = mesh_largest_element(&elements->mesh);
    const Inverse inverse = {system->emitters.centres.count, solve_factored,
                             &recursive->descent.root.factor, 1, NULL};
    TRY(resonance_measure(context, &system->problem, &system->emitters, &inverse,
                          &system->resonance));
    for (size_t i = 0; i < tree->count; i++) {
        if (tree->own[i].amplification > system->resonance.amplification) {
            system->resonance = (Resonance){tree->own[i].amplification, INFINITY};
        }
    }
    return HBEM_OK;
}

static Status create(Context *context, Scatterer *scatterer, const Problem *problem,
                     const BandKey *key, Work *work, System **system) {
    Recursive *recursive = allocate(context, 1, sizeof *recursive);
    if (!recursive) {
        return HBEM_OUT_OF_MEMORY;
    }
    recursive->system = (System){
        .problem = *problem, .solve = solve, .attach_tree = attach_tree, .destroy = destroy};
    const Status status = build(context, scatterer, key, work, recursive);
    if (status != HBEM_OK) {
        destroy(&recursive->system);
        return status;
    }
    *system = &recursive->system;
    return HBEM_OK;
}

Status recursive_on_mesh(Context *context, Scatterer *scatterer, const Problem *problem,
                         const Discretisation *discretisation, const Demand *demand, Work *work,
                         System **system) {
    const BandKey key = {*demand, *discretisation, false};
    return create(context, scatterer, problem, &key, work, system);
}

Status recursive_limit(Context *context, Scatterer *scatterer, const Problem *problem,
                       const Demand *demand, double static_below, Work *work, System **system) {
    const Discretisation cut = {
        .widths = {.h = fmin(static_width(problem, demand), just_below * static_below)}};
    const BandKey key = {*demand, cut, true};
    return create(context, scatterer, problem, &key, work, system);
}
