#include "solver/recursive/compression.h"

#include <math.h>

#include "field/charge_tree.h"
#include "solver/recursive/merge.h"
#include "solver/recursive/tuning.h"
#include "solver/skeleton/compress.h"

typedef struct {
    Scatterer *scatterer;
    const Problem *problem;
    const BandKey *key;
    Neighbours neighbours;
} Pass;

static Status find_skeleton(Context *context, const Pass *pass, const Piece *piece,
                            const SkeletonTree *tree) {
    const Demand *demand = &pass->key->demand;
    Skeleton *skeleton = &tree->own[piece->index];
    skeleton->band = demand_band(pass->problem, demand, piece->size);
    bool is_found = false;
    if (skeleton->band > 0) {
        TRY(band_store_fetch(context, pass->scatterer, pass->key, piece->index, skeleton,
                             &is_found));
    }
    const double sensitivity = error_sensitivity(pass->problem, demand, piece->size);
    const Accuracy accuracy = {fmin(demand->tolerance / sensitivity, loosest_compression),
                               demand->closest / piece->size};
    const Surroundings surroundings = {&pass->neighbours, piece->index, tree->by_piece};
    return is_found ? HBEM_OK : skeleton_compress(context, &surroundings, &accuracy, skeleton);
}

static Status compress_piece(Context *context, const Pass *pass, const Piece *piece, Work *work,
                             SkeletonTree *tree) {
    TRY(report_progress(context, "compression",
                        1 - (double)(piece->index + 1) / (double)tree->count));
    TRY(skeleton_tree_branch(context, pass->problem, piece, tree));
    Skeleton *skeleton = &tree->own[piece->index];
    skeleton->is_standing = piece->index > 0 && skeleton_may_stand(skeleton, piece->is_element);
    TRY(work_afford(context, work, merge_operations(skeleton, 0),
                    tree->bytes + merge_bytes(skeleton, 0)));
    if (piece->index > 0) {
        TRY(find_skeleton(context, pass, piece, tree));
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

Status compress_for_merging(Context *context, Scatterer *scatterer, const Elements *elements,
                            const BandKey *key, Work *work, SkeletonTree *tree) {
    const Mesh *mesh = &elements->mesh;
    Pass pass = {.scatterer = scatterer, .problem = &elements->problem, .key = key};
    Status status =
        neighbours_create(context, mesh->count, mesh->pieces, REACH, 0, &pass.neighbours);
    for (size_t i = mesh->count; i-- > 0 && status == HBEM_OK;) {
        if (!tree->by_piece[i]) {
            status = compress_piece(context, &pass, &mesh->pieces[i], work, tree);
        }
    }
    neighbours_free(&pass.neighbours);
    TRY(status);
    return band_store_keep(context, scatterer, key, tree);
}
