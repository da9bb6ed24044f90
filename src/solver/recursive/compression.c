#include "solver/recursive/compression.h"

#include <math.h>

#include "field/charge_tree.h"
#include "solver/recursive/merge.h"
#include "solver/recursive/tuning.h"
#include "solver/skeleton/compress.h"

static Status compress_piece(Context *context, const Problem *problem, const Piece *piece,
                             const Neighbours *neighbours, const Demand *demand, Work *work,
                             SkeletonTree *tree) {
    TRY(report_progress(context, "compression",
                        1 - (double)(piece->index + 1) / (double)tree->count));
    TRY(skeleton_tree_branch(context, problem, piece, tree));
    Skeleton *skeleton = &tree->own[piece->index];
    skeleton->is_standing = piece->index > 0 && skeleton_may_stand(skeleton);
    TRY(work_afford(context, work, merge_operations(skeleton, 0),
                    tree->bytes + merge_bytes(skeleton, 0)));
    if (piece->index > 0) {
        const double sensitivity = error_sensitivity(problem, demand, piece->size);
        const Accuracy accuracy = {fmin(demand->tolerance / sensitivity, loosest_compression),
                                   demand->closest / piece->size};
        const Surroundings surroundings = {neighbours, piece->index, tree->by_piece};
        TRY(skeleton_compress(context, &surroundings, &accuracy, skeleton));
    }
    const double rank = (double)skeleton->points.count;
    work->operations += merge_operations(skeleton, rank) +
                        compression_operations * pow((double)skeleton_candidate_count(skeleton), 2);
    tree->bytes += piece->index > 0
                       ? sizeof(double) * rank * (rank + (double)skeleton_candidate_count(skeleton))
                       : merge_bytes(skeleton, 0);
    return work_afford(context, work, 0,
                       tree->bytes + (piece->index > 0 ? merge_bytes(skeleton, rank) : 0));
}

Status compress_for_merging(Context *context, const Problem *problem, const Mesh *mesh,
                            const Demand *demand, Work *work, SkeletonTree *tree) {
    Neighbours neighbours = {0};
    Status status = neighbours_create(context, mesh->count, mesh->pieces, REACH, 0, &neighbours);
    for (size_t i = mesh->count; i-- > 0 && status == HBEM_OK;) {
        if (!tree->by_piece[i]) {
            status =
                compress_piece(context, problem, &mesh->pieces[i], &neighbours, demand, work, tree);
        }
    }
    neighbours_free(&neighbours);
    return status;
}
