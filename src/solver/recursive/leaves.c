#include "solver/recursive/leaves.h"

#include <math.h>
#include <string.h>

#include "geometry/pairs/contact.h"
#include "solver/recursive/merge.h"
#include "solver/recursive/static_chain.h"
#include "solver/recursive/tuning.h"

/* A focus goes in steps of this many octaves, so that wavenumbers share chains. */
static const double focus_octaves = 4;

/* The barycentre, and for collocation the fixed point too. */
static Status make_node_leaf(Context *context, Elements *elements, const Piece *piece,
                             SkeletonTree *tree) {
    const Discretisation *discretisation = &elements->discretisation;
    const Shape *shape = piece->shape;
    const size_t count = discretisation->is_collocation ? 2 : 1;
    Cloud points;
    TRY(cloud_create(context, &elements->pool, shape->n, count, &points));
    cloud_set(&points, 0, shape->barycentre);
    if (discretisation->is_collocation) {
        double point[MAX_DIMENSION] = {0};
        similarity_fixed_point(&shape->maps[discretisation->collocation_map], point);
        cloud_set(&points, 1, point);
    }
    TRY(skeleton_tree_leaf(context, &elements->problem, piece, &points, tree));
    Skeleton *leaf = &tree->own[piece->index];
    leaf->is_standing = skeleton_may_stand(leaf, true);
    Matrix *functions = &leaf->functions;
    TRY(matrix_create(context, REAL, count, 2, functions));
    *real_entry(functions, 0, TRIAL) = 1;
    *real_entry(functions, count - 1, TEST) = 1;
    return HBEM_OK;
}

Status make_node_leaves(Context *context, Elements *elements, SkeletonTree *tree) {
    for (size_t i = 0; i < elements->mesh.count; i++) {
        if (!elements->mesh.pieces[i].children) {
            TRY(make_node_leaf(context, elements, &elements->mesh.pieces[i], tree));
        }
    }
    return HBEM_OK;
}

static Status gather_functions(Context *context, const Discretisation *discretisation,
                               Skeleton *skeleton) {
    const Shape *shape = skeleton->shape;
    skeleton->test_weights = shape->weights;
    if (discretisation->is_collocation) {
        double *weights =
            pool_allocate(context, &skeleton->pool, shape->child_count, sizeof *weights);
        if (!weights) {
            return HBEM_OUT_OF_MEMORY;
        }
        weights[discretisation->collocation_map] = 1;
        skeleton->test_weights = weights;
    }
    Matrix stacked;
    TRY(matrix_create(context, REAL, skeleton_candidate_count(skeleton), 2, &stacked));
    size_t row = 0;
    for (size_t m = 0; m < shape->child_count; m++) {
        const Matrix *own = &skeleton->children[m]->functions;
        for (size_t i = 0; i < own->rows; i++, row++) {
            *real_entry(&stacked, row, TRIAL) = shape->weights[m] * *real_entry(own, i, TRIAL);
            *real_entry(&stacked, row, TEST) =
                skeleton->test_weights[m] * *real_entry(own, i, TEST);
        }
    }
    const Status status = skeleton_gather(context, skeleton, &stacked, &skeleton->functions);
    matrix_free(&stacked);
    return status;
}

Status respond_as_element(Context *context, const Elements *elements, const Piece *piece,
                          Skeleton *skeleton) {
    if (piece->children) {
        TRY(gather_functions(context, &elements->discretisation, skeleton));
    }
    if (!piece->is_in_mesh) {
        return HBEM_OK;
    }
    const Matrix *functions = &skeleton->functions;
    skeleton->is_element = true;
    TRY(elements_self_mean(context, elements, piece, &skeleton->self_mean));
    if (skeleton->is_standing) {
        skeleton->self_mean = standing_part(skeleton->self_mean);
    }
    const Scalar scalar = skeleton_scalar(skeleton);
    TRY(matrix_create(context, scalar, functions->rows, functions->rows, &skeleton->response));
    for (size_t j = 0; j < functions->rows; j++) {
        const double complex charge = *real_entry(functions, j, TEST) / skeleton->self_mean;
        for (size_t i = 0; i < functions->rows; i++) {
            const double complex entry = *real_entry(functions, i, TRIAL) * charge;
            memcpy(real_entry(&skeleton->response, i, j), &entry, scalar * sizeof(double));
        }
    }
    return HBEM_OK;
}

/* The relative error in a static piece of diameter s, from the next term of the kernel's series. */
static double static_error(int ambient, double ks) {
    return static_error_constant * ks * ks * (ambient == 2 ? 1 + fabs(log(ks)) : 1);
}

double static_width(const Problem *problem, const Demand *demand) {
    const double wavenumber = demand->wavenumber;
    double width = problem->shape->largest_ratio;
    while (wavenumber > 0 && static_error(problem->ambient, wavenumber * width) *
                                     demand_sensitivity(problem, demand, width) >
                                 demand->tolerance) {
        width *= width_search_step;
    }
    return width;
}

/* The chain must go on below the closest point, until its own error is lost there too. */
static Depth point_depth(const Problem *problem, const Demand *demand, const Piece *leaf) {
    Depth depth = {0, demand_sensitivity(problem, demand, leaf->size)};
    for (double size = leaf->size;
         size > demand->nearness.closest && depth.sensitivity > demand->tolerance;) {
        size *= leaf->shape->largest_ratio;
        depth = (Depth){depth.levels + 1, demand_sensitivity(problem, demand, size)};
    }
    return depth;
}

/* Likewise below the gaps between a union's parts, since no change in one part's chain shows them.
 * A level knows its neighbours only by the level below, so the slowest part sets the pace. */
static Depth contact_depth(const Problem *problem, const Demand *demand, const Piece *leaf) {
    const Shape *whole = problem->shape;
    const double step = slowest_map_ratio(whole);
    Depth depth = {0, demand_sensitivity(problem, demand, leaf->size)};
    for (double size = leaf->size;
         whole->is_union && size > whole->resolution && depth.levels < MAX_CHAIN_LEVELS &&
         depth.sensitivity > demand->tolerance && contact_is_within(whole, size);) {
        size *= step;
        depth = (Depth){depth.levels + 1, demand_sensitivity(problem, demand, size)};
    }
    return depth;
}

static StaticRequest static_request(const Problem *problem, const Demand *demand,
                                    const Piece *leaf) {
    const double width = leaf->size;
    StaticRequest request = {{finest_chain_tolerance, INFINITY},
                             demand->tolerance,
                             {[POINT_DEPTH] = point_depth(problem, demand, leaf),
                              [CONTACT_DEPTH] = contact_depth(problem, demand, leaf)}};
    if (demand->nearness.closest < close_point * width) {
        request.finest.focus =
            exp2(focus_octaves * floor(log2(demand->nearness.closest / width) / focus_octaves));
    }
    if (request.depths[POINT_DEPTH].levels > 0) {
        /* In powers of 2, so that a screen keeps few chains however many tolerances it sees. */
        request.finest.tolerance = exp2(
            floor(log2(fmax(finest_chain_tolerance, close_level_tolerance * demand->tolerance))));
    }
    return request;
}

Status make_static_leaves(Context *context, Scatterer *scatterer, const Elements *elements,
                          const Demand *demand, Work *work, SkeletonTree *tree, double *error) {
    const Mesh *mesh = &elements->mesh;
    *error = 0;
    for (size_t i = 1; i < mesh->count; i++) {
        const Piece *piece = &mesh->pieces[i];
        if (piece->children || tree->by_piece[i]) {
            continue;
        }
        /* This is the largest leaf of its shape. All of that shape get what it needs. */
        double reached = 0;
        const StaticRequest request = static_request(&elements->problem, demand, piece);
        TRY(static_skeleton(context, scatterer, &request, piece->shape, work, &tree->by_piece[i],
                            &reached));
        *error = fmax(*error, reached);
        for (size_t j = i + 1; j < mesh->count; j++) {
            if (!mesh->pieces[j].children && mesh->pieces[j].shape == piece->shape) {
                tree->by_piece[j] = tree->by_piece[i];
            }
        }
    }
    return HBEM_OK;
}
