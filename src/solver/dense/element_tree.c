#include "solver/dense/element_tree.h"

#include <math.h>

#include "solver/skeleton/compress.h"

/* Each further coordinate makes compression about this much dearer, since ranks grow. */
static const double cost_per_coordinate = 10;

/* Near rounding: a given mesh's field has no estimate to carry this error. */
static const double field_tolerance = 1e-12;
/* Compressing one kind of piece costs about this many kernel values, for n = 1; 10 times more for
 * each further dimension. */
static const double compression_cost = 2e6;
/* Gathering one wave's charges up the tree costs as much as the field at this many points. */
static const double points_per_wave = 20;

static Status gather(Context *context, const ChargeTree *tree, const Piece *piece, size_t first,
                     Matrix *charges);

static Status stack_children(Context *context, const ChargeTree *tree, const Piece *piece,
                             size_t first, const Matrix *stacked) {
    size_t row = 0;
    for (size_t m = 0; m < piece->shape->child_count; m++) {
        Matrix own = {0};
        TRY(gather(context, tree, piece->children[m], first, &own));
        const Matrix block = matrix_block(stacked, row, 0, own.rows, own.columns);
        matrix_copy(&own, AS_IS, &block);
        matrix_free(&own);
        row += block.rows;
        first += (size_t)piece->children[m]->elements;
    }
    return HBEM_OK;
}

/* The charges at a piece's points, in the whole shape's frame, given its first element. */
static Status gather(Context *context, const ChargeTree *tree, const Piece *piece, size_t first,
                     Matrix *charges) {
    const Skeleton *skeleton = ((const SkeletonTree *)tree->owner)->by_piece[piece->index];
    if (piece->is_element) {
        TRY(matrix_create(context, COMPLEX, skeleton->points.count, tree->wave_count, charges));
        for (size_t w = 0; w < tree->wave_count; w++) {
            for (size_t i = 0; i < charges->rows; i++) {
                *complex_entry(charges, i, w) =
                    skeleton->points.weights[i] * *complex_entry(&tree->root.charges, first, w);
            }
        }
        return HBEM_OK;
    }
    Matrix stacked;
    TRY(matrix_create(context, COMPLEX, skeleton_candidate_count(skeleton), tree->wave_count,
                      &stacked));
    Status status = stack_children(context, tree, piece, first, &stacked);
    if (status == HBEM_OK) {
        status = skeleton_gather(context, skeleton, &stacked, charges);
    }
    matrix_free(&stacked);
    return status;
}

static Status open_branch(Context *context, const ChargeTree *tree, const Branch *branch,
                          Branch *children) {
    const SkeletonTree *skeletons = tree->owner;
    const Piece *piece = branch->kind;
    size_t first = branch->index;
    for (size_t m = 0; m < piece->shape->child_count; m++) {
        const Piece *own = piece->children[m];
        children[m].kind = own;
        children[m].index = first;
        children[m].is_element = own->is_element;
        children[m].points = &skeletons->by_piece[own->index]->points;
        TRY(gather(context, tree, own, first, &children[m].charges));
        matrix_scale(&children[m].charges, 1 / charge_scale(tree->problem->ambient, own->size));
        first += (size_t)own->elements;
    }
    return HBEM_OK;
}

/* For fields beyond each piece's reach. */
static Status compress_pieces(Context *context, const Elements *elements, double tolerance,
                              SkeletonTree *skeletons) {
    const Mesh *mesh = &elements->mesh;
    const Accuracy accuracy = {tolerance, INFINITY};
    for (size_t i = mesh->count; i-- > 0;) {
        if (skeletons->by_piece[i] || !mesh->pieces[i].is_in_mesh) {
            continue;
        }
        TRY(report_progress(context, "compression", 1 - (double)(i + 1) / (double)mesh->count));
        TRY(skeleton_tree_branch(context, &elements->problem, &mesh->pieces[i], skeletons));
        if (i > 0) {
            const Surroundings alone = {NULL, i, skeletons->by_piece};
            TRY(skeleton_compress(context, &alone, &accuracy, &skeletons->own[i]));
        }
    }
    return HBEM_OK;
}

static Status build(Context *context, Elements *elements, size_t point_count, size_t wave_count,
                    ElementTree *element_tree) {
    const Mesh *mesh = &elements->mesh;
    SkeletonTree *skeletons = &element_tree->skeletons;
    Cloud *nodes = NULL;
    TRY(elements_nodes(context, &element_tree->pool, elements, TRIAL, REACH, &nodes));
    TRY(skeleton_tree_create(context, mesh, skeletons));
    double most_nodes = 0;
    for (size_t i = 0; i < mesh->count; i++) {
        if (nodes[i].count > 0) {
            TRY(skeleton_tree_leaf(context, &elements->problem, &mesh->pieces[i], &nodes[i],
                                   skeletons));
            most_nodes = fmax(most_nodes, (double)nodes[i].count);
        }
    }
    const double direct_cost = most_nodes * mesh->pieces[0].elements *
                               ((double)point_count + points_per_wave * (double)wave_count);
    const double wavelengths = problem_frame_wavenumber(&elements->problem) / (2 * M_PI);
    const int n = elements->problem.shape->n;
    element_tree->is_compressed =
        direct_cost > (double)mesh->count * compression_cost * pow(cost_per_coordinate, n - 1) +
                          pow(wavelengths, 3 * n);
    return compress_pieces(context, elements, element_tree->is_compressed ? field_tolerance : 0,
                           skeletons);
}

Status element_tree_attach(Context *context, Elements *elements, size_t point_count,
                           ElementTree *element_tree, ChargeTree *tree) {
    if (!element_tree->is_compressed) {
        element_tree_free(element_tree);
        const Status status = build(context, elements, point_count, tree->wave_count, element_tree);
        if (status != HBEM_OK) {
            element_tree_free(element_tree);
            return status;
        }
    }
    tree->root.kind = &elements->mesh.pieces[0];
    tree->root.is_element = elements->mesh.pieces[0].is_element;
    tree->open = open_branch;
    tree->owner = &element_tree->skeletons;
    return HBEM_OK;
}

void element_tree_free(ElementTree *element_tree) {
    skeleton_tree_free(&element_tree->skeletons);
    pool_free(&element_tree->pool);
    element_tree->is_compressed = false;
}
