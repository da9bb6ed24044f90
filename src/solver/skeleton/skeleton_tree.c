#include "solver/skeleton/skeleton_tree.h"

#include <math.h>
#include <stdlib.h>

#include "field/charge_tree.h"
#include "solver/recursive/merge.h"
#include "solver/skeleton/compress.h"

static const double loosest_tolerance = 2e-3;

Status skeleton_tree_create(Context *context, const Mesh *mesh, SkeletonTree *tree) {
    *tree = (SkeletonTree){0};
    tree->own = allocate(context, mesh->count, sizeof *tree->own);
    tree->by_piece = allocate(context, mesh->count, sizeof(Skeleton *));
    if (!tree->own || !tree->by_piece) {
        return HBEM_OUT_OF_MEMORY;
    }
    tree->count = mesh->count;
    return HBEM_OK;
}

void skeleton_tree_free(SkeletonTree *tree) {
    for (size_t i = 0; i < tree->count; i++) {
        skeleton_free(&tree->own[i]);
    }
    free(tree->own);
    free(tree->by_piece);
    *tree = (SkeletonTree){0};
}

double solution_share(const Problem *problem, const Demand *demand, double size) {
    const Shape *whole = problem->shape;
    double unit = 1 / fmax(1, problem_frame_wavenumber(problem));
    double exponent = potential_exponent(whole, problem->ambient);
    for (size_t p = 0; whole->is_union && p < whole->child_count; p++) {
        unit = fmin(unit, whole->maps[p].ratio);
        exponent = fmin(exponent, potential_exponent(whole->children[p], problem->ambient));
    }
    /* Down to the closest point it is the potential that counts, and below that the energy. */
    const double seen = fmin(unit, fmax(size, demand->closest));
    return pow(fmin(1, size / seen), 2 * exponent) * pow(seen / unit, exponent);
}

static Status start_skeleton(Context *context, const Problem *problem, const Piece *piece,
                             bool has_children, SkeletonTree *tree) {
    const Kernel kernel =
        problem->wavenumber > 0
            ? kernel_green(problem->ambient, problem_frame_wavenumber(problem) * piece->size)
            : kernel_green(problem->ambient, 0);
    Skeleton *skeleton = &tree->own[piece->index];
    tree->by_piece[piece->index] = skeleton;
    TRY(skeleton_init(context, piece->shape, problem->ambient, &kernel, has_children, skeleton));
    for (size_t m = 0; has_children && m < piece->shape->child_count; m++) {
        skeleton->children[m] = tree->by_piece[piece->children[m]->index];
    }
    return HBEM_OK;
}

Status skeleton_tree_leaf(Context *context, const Problem *problem, const Piece *piece,
                          const Cloud *points, SkeletonTree *tree) {
    TRY(start_skeleton(context, problem, piece, false, tree));
    tree->own[piece->index].points = *points;
    return HBEM_OK;
}

static Status compress_piece(Context *context, const Problem *problem, const Piece *piece,
                             const Surroundings *surroundings, const Demand *demand, Work *work,
                             SkeletonTree *tree) {
    TRY(start_skeleton(context, problem, piece, true, tree));
    Skeleton *skeleton = &tree->own[piece->index];
    if (work) {
        TRY(work_afford(context, work, merge_operations(skeleton, 0),
                        tree->bytes + merge_bytes(skeleton, 0)));
    }
    if (piece->index > 0) {
        const double share = work ? solution_share(problem, demand, piece->size) : 1;
        const Accuracy accuracy = {fmin(demand->tolerance / share, loosest_tolerance),
                                   demand->closest / piece->size};
        TRY(skeleton_compress(context, surroundings, &accuracy, skeleton));
    }
    if (!work) {
        return HBEM_OK;
    }
    const double rank = (double)skeleton->points.count;
    work->operations += merge_operations(skeleton, rank);
    tree->bytes += piece->index > 0
                       ? sizeof(double) * rank * (rank + (double)skeleton_candidate_count(skeleton))
                       : merge_bytes(skeleton, 0);
    return work_afford(context, work, 0,
                       tree->bytes + (piece->index > 0 ? merge_bytes(skeleton, rank) : 0));
}

Status skeleton_tree_compress(Context *context, const Problem *problem, const Mesh *mesh,
                              const Demand *demand, Work *work, SkeletonTree *tree) {
    Neighbours neighbours = {0};
    Status status =
        work ? neighbours_create(context, mesh->count, mesh->pieces, REACH, 0, &neighbours)
             : HBEM_OK;
    for (size_t i = mesh->count; i-- > 0 && status == HBEM_OK;) {
        const Piece *piece = &mesh->pieces[i];
        if (tree->by_piece[i] || (!work && !piece->is_in_mesh)) {
            continue;
        }
        const Surroundings surroundings = {work ? &neighbours : NULL, i, tree->by_piece};
        status = report_progress(context, "compression", 1 - (double)(i + 1) / (double)mesh->count);
        if (status == HBEM_OK) {
            status = compress_piece(context, problem, piece, &surroundings, demand, work, tree);
        }
    }
    neighbours_free(&neighbours);
    return status;
}
