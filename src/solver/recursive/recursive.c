#include "solver/recursive/recursive.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "core/budget.h"
#include "solver/mode_search.h"
#include "solver/recursive/descent.h"
#include "solver/recursive/leaves.h"
#include "solver/recursive/side_by_side.h"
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

static size_t child_emitters(const System *system, size_t child) {
    return ((const Recursive *)system)->descent.root.responses[child].rows;
}

static void destroy(System *system) {
    Recursive *recursive = (Recursive *)system;
    descent_free(&recursive->descent);
    skeleton_tree_free(&recursive->tree);
    elements_free(&recursive->elements);
    free(recursive);
}

/* The pass up the tree. Skeletons run ahead of merges, so that their cost is known in time. */
typedef struct {
    Recursive *recursive;
    Compressor compressor;
    size_t uncompressed, unmerged; /* the pieces with a lower index are still to come */
} Ascent;

static bool needs_merge(const Recursive *recursive, size_t index) {
    return recursive->tree.by_piece[index] == &recursive->tree.own[index] &&
           !recursive->elements.mesh.pieces[index].is_element;
}

static Status compress_next(Context *context, void *user) {
    const Ascent *ascent = user;
    return compress_for_merging(context, &ascent->compressor,
                                &ascent->recursive->elements.mesh.pieces[ascent->uncompressed - 1]);
}

static Status respond_next(Context *context, void *user) {
    Ascent *ascent = user;
    Recursive *recursive = ascent->recursive;
    const Piece *piece = &recursive->elements.mesh.pieces[--ascent->unmerged];
    Skeleton *skeleton = &recursive->tree.own[piece->index];
    if (recursive->tree.by_piece[piece->index] != skeleton) {
        return HBEM_OK;
    }
    if (piece->is_element) {
        return respond_as_element(context, &recursive->elements, piece, skeleton);
    }
    skeleton_set_constants(skeleton);
    return piece->index > 0
               ? skeleton_merge(context, skeleton)
               : descent_create(context, &recursive->system, skeleton, &recursive->descent);
}

static bool is_small(const Recursive *recursive, size_t index) {
    return skeleton_candidate_count(&recursive->tree.own[index]) <= MOST_PIPELINED_POINTS;
}

/* With a merge beside it, where there is a thread for that. */
static Status compress_piece(Context *context, Ascent *ascent) {
    Recursive *recursive = ascent->recursive;
    const size_t index = ascent->uncompressed - 1;
    TRY(skeleton_tree_branch(context, &recursive->system.problem,
                             &recursive->elements.mesh.pieces[index], &recursive->tree));
    if (usable_threads() == 1 || index == 0 || !is_small(recursive, index)) {
        return compress_next(context, ascent);
    }
    while (ascent->unmerged > ascent->uncompressed &&
           !needs_merge(recursive, ascent->unmerged - 1)) {
        TRY(respond_next(context, ascent));
    }
    return ascent->unmerged > ascent->uncompressed && is_small(recursive, ascent->unmerged - 1)
               ? run_side_by_side(context, (SideTask){compress_next, ascent},
                                  (SideTask){respond_next, ascent})
               : compress_next(context, ascent);
}

static Status compress_upwards(Context *context, Ascent *ascent) {
    Compressor *compressor = &ascent->compressor;
    const Mesh *mesh = &ascent->recursive->elements.mesh;
    TRY(neighbours_create(context, mesh->count, mesh->pieces, REACH, 0, &compressor->neighbours));
    for (; ascent->uncompressed > 0; ascent->uncompressed--) {
        if (!compressor->tree->by_piece[ascent->uncompressed - 1]) {
            TRY(compress_piece(context, ascent));
        }
    }
    return band_store_keep(context, compressor->scatterer, &compressor->key, compressor->tree);
}

static double own_operations(const Recursive *recursive, size_t index) {
    const Skeleton *skeleton = &recursive->tree.own[index];
    return needs_merge(recursive, index)
               ? merge_operations(skeleton, (double)skeleton->points.count)
               : 0;
}

static Status merge_upwards(Context *context, Ascent *ascent) {
    double total = 1;
    double done = 0;
    for (size_t i = 0; i < ascent->unmerged; i++) {
        total += own_operations(ascent->recursive, i);
    }
    while (ascent->unmerged > 0) {
        TRY(report_progress(context, "merging", done / total));
        done += own_operations(ascent->recursive, ascent->unmerged - 1);
        TRY(respond_next(context, ascent));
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

/* A system in the making. */
typedef struct {
    Scatterer *scatterer;
    BandKey key;
    Work *work;
    Recursive *recursive; /* to be destroyed after a failure, unless it is NULL */
} Build;

static Status make_leaves(Context *context, const Problem *problem, Build *build) {
    Recursive *recursive = allocate(context, 1, sizeof *recursive);
    build->recursive = recursive;
    if (!recursive) {
        return HBEM_OUT_OF_MEMORY;
    }
    System *system = &recursive->system;
    Elements *elements = &recursive->elements;
    const BandKey *key = &build->key;
    *system = (System){.problem = *problem,
                       .solve = solve,
                       .attach_tree = attach_tree,
                       .child_emitters = child_emitters,
                       .destroy = destroy,
                       .sampling_error = callback_safety * key->demand.tolerance,
                       .error.compression =
                           compression_safety * key->demand.tolerance * long_wave_damping(problem)};
    double start = wall_seconds();
    TRY(elements_create(context, &system->problem, &key->discretisation, elements));
    TRY(skeleton_tree_create(context, &elements->mesh, &recursive->tree));
    system->largest_element = mesh_largest_element(&elements->mesh);
    work_clock(build->work, HBEM_STAGE_MESH, &start);
    TRY(key->is_limit ? make_static_leaves(context, build->scatterer, elements, &key->demand,
                                           build->work, &recursive->tree, &system->error.truncation)
                      : make_node_leaves(context, elements, &recursive->tree));
    system->error.truncation *= long_wave_damping(problem);
    work_clock(build->work, HBEM_STAGE_ASSEMBLY, &start);
    return HBEM_OK;
}

static Status ascend(Context *context, void *user) {
    const Build *build = user;
    Recursive *recursive = build->recursive;
    System *system = &recursive->system;
    SkeletonTree *tree = &recursive->tree;
    Ascent ascent = {
        recursive,
        {build->scatterer, &system->problem, build->key, .work = build->work, .tree = tree},
        tree->count,
        tree->count};
    ascent.compressor.key.threads = usable_threads();
    double start = wall_seconds();
    const Status status = compress_upwards(context, &ascent);
    neighbours_free(&ascent.compressor.neighbours);
    TRY(status);
    work_clock(build->work, HBEM_STAGE_ASSEMBLY, &start);
    TRY(merge_upwards(context, &ascent));
    work_clock(build->work, HBEM_STAGE_SOLVE, &start);
    system->emitters.centres = recursive->descent.root.points;
    system->bytes = tree->bytes;
    system->error.rounding = long_wave_rounding(&system->problem);
    const Inverse inverse = {.order = system->emitters.centres.count,
                             .solve = solve_factored,
                             .data = &recursive->descent.root.factor,
                             .unit = 1};
    TRY(resonance_measure(context, system, &inverse));
    for (size_t i = 0; i < tree->count; i++) {
        resonance_add_piece(&system->resonance, tree->own[i].amplification);
    }
    return HBEM_OK;
}

static Status hand_over(const Build *build, Status status, System **system) {
    if (status == HBEM_OK) {
        *system = &build->recursive->system;
    } else if (build->recursive) {
        destroy(&build->recursive->system);
    }
    return status;
}

static Status create(Context *context, const Problem *problem, Build *build, System **system) {
    const Status status = make_leaves(context, problem, build);
    return hand_over(build, status == HBEM_OK ? ascend(context, build) : status, system);
}

Status recursive_on_mesh(Context *context, Scatterer *scatterer, const Problem *problem,
                         const Discretisation *discretisation, const Demand *demand, Work *work,
                         System **system) {
    Build build = {scatterer, {.demand = *demand, .discretisation = *discretisation}, work, NULL};
    return create(context, problem, &build, system);
}

static BandKey limit_key(const Problem *problem, const Demand *demand, double static_below) {
    const double width = fmin(static_width(problem, demand), just_below * static_below);
    return (BandKey){.demand = *demand, .discretisation.widths.h = width, .is_limit = true};
}

Status recursive_limit(Context *context, Scatterer *scatterer, const Problem *problem,
                       const Demand *demand, double static_below, Work *work, System **system) {
    Build build = {scatterer, limit_key(problem, demand, static_below), work, NULL};
    return create(context, problem, &build, system);
}

/* The leaves come first, with all threads: the chains that they share then round alike. */
static Status build_pair(Context *context, const Problem *problem, const Demand demands[2],
                         Build builds[2]) {
    double static_below = INFINITY;
    for (int i = 0; i < 2; i++) {
        builds[i].key = limit_key(problem, &demands[i], static_below);
        TRY(make_leaves(context, problem, &builds[i]));
        static_below = builds[i].recursive->system.largest_element;
    }
    Context half = *context;
    half.max_memory = fmax(memory_available(context) / 2, 1);
    return adopt_status(
        context, &half,
        run_side_by_side(&half, (SideTask){ascend, &builds[1]}, (SideTask){ascend, &builds[0]}));
}

Status recursive_limit_pair(Context *context, Scatterer *scatterer, const Problem *problem,
                            const Demand demands[2], Work *work, double operations[2],
                            System *systems[2]) {
    const Work before = *work;
    Work beside = *work;
    Build builds[2] = {{.scatterer = scatterer, .work = &beside},
                       {.scatterer = scatterer, .work = work}};
    double start = wall_seconds();
    Status status = build_pair(context, problem, demands, builds);
    operations[0] = beside.operations - before.operations;
    operations[1] = work->operations - before.operations;
    work->operations += operations[0];
    /* Whatever the finer solve has not clocked went on the other's leaves, or on waiting for it. */
    for (int stage = 0; stage < STAGE_COUNT; stage++) {
        start += work->seconds[stage] - before.seconds[stage];
    }
    work_clock(work, HBEM_STAGE_ASSEMBLY, &start);
    status = status == HBEM_OK ? work_afford(context, work, 0, 0) : status;
    (void)hand_over(&builds[0], status, &systems[0]);
    return hand_over(&builds[1], status, &systems[1]);
}
