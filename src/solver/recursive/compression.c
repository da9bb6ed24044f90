#include "solver/recursive/compression.h"

#include <math.h>

#include "solver/recursive/merge.h"
#include "solver/recursive/tuning.h"
#include "solver/skeleton/compress.h"

double clustering(const Shape *shape) {
    double most = 1;
    for (size_t m = 0; m < shape->child_count; m++) {
        most = fmax(most, cluster_ratio / shape->maps[m].ratio);
    }
    return fmin(most, most_clustering);
}

static double skeleton_tolerance(const Problem *problem, const Demand *demand, const Piece *piece) {
    const double peak =
        far_field_peak(problem->ambient, demand->wavenumber * piece->size / directive_phase);
    const double gain =
        demand_sensitivity(problem, demand, piece->size) * peak * clustering(piece->shape);
    return fmin(demand->tolerance / gain, loosest_solve);
}

static Status find_skeleton(Context *context, const Compressor *compressor, const Piece *piece) {
    const SkeletonTree *tree = compressor->tree;
    const Demand *demand = &compressor->key.demand;
    Skeleton *skeleton = &tree->own[piece->index];
    skeleton->band = demand_band(compressor->problem, demand, piece->size);
    bool is_found = false;
    if (skeleton->band > 0) {
        TRY(band_store_fetch(context, compressor->scatterer, &compressor->key, piece->index,
                             skeleton, &is_found));
    }
    const Accuracy accuracy = {skeleton_tolerance(compressor->problem, demand, piece),
                               demand->nearness.closest / piece->size};
    const Surroundings surroundings = {&compressor->neighbours, piece->index, tree->by_piece};
    return is_found ? HBEM_OK : skeleton_compress(context, &surroundings, &accuracy, skeleton);
}

Status compress_for_merging(Context *context, const Compressor *compressor, const Piece *piece) {
    Work *work = compressor->work;
    SkeletonTree *tree = compressor->tree;
    TRY(report_progress(context, "compression",
                        1 - (double)(piece->index + 1) / (double)tree->count));
    Skeleton *skeleton = &tree->own[piece->index];
    skeleton->is_standing = piece->index > 0 && skeleton_may_stand(skeleton, piece->is_element);
    TRY(work_afford(context, work, merge_operations(skeleton, 0),
                    tree->bytes + merge_bytes(skeleton, 0)));
    if (piece->index > 0) {
        TRY(find_skeleton(context, compressor, piece));
    }
    /* A stored skeleton is charged like a new one, so that no result depends on the store. */
    const double rank = (double)skeleton->points.count;
    work->operations += merge_operations(skeleton, rank) +
                        compression_operations * pow((double)skeleton_candidate_count(skeleton), 2);
    tree->bytes += piece->index > 0
                       ? sizeof(double) * rank * (rank + (double)skeleton_candidate_count(skeleton))
                       : merge_bytes(skeleton, 0);
    return work_afford(context, work, 0,
                       tree->bytes + (piece->index > 0 ? merge_bytes(skeleton, rank) : 0));
}
