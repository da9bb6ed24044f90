#include "quadrature/singular/pair_means.h"

#include <math.h>
#include <stdlib.h>

#include "core/budget.h"
#include "quadrature/singular/point_mean.h"
#include "quadrature/singular/wave_split.h"
#include "quadrature/tasks.h"

/* The cost of a pair, in the solver's operations. */
static const double pair_operations = 3e4;
/* A piece is refused beyond both this phase and this number of nodes, which take gigabytes. */
static const double always_allowed_phase = 100;
static const double most_piece_nodes = 1e8;
/* Cubature alone stays within this multiple of the tolerance, so more is truncation. */
static const double cubature_excess = 4;
/* So few patches are not worth asking the system about its memory. */
enum { UNCHECKED_PATCHES = 10000 };

enum { SPLIT_BATCH = 2048 };

struct PairMeans {
    CloseMeans close;
    double truncation;
    double pairs; /* so far */
};

Status pair_means_create(Context *context, const Kernel *kernel, double tolerance,
                         PairMeans **means) {
    *means = allocate(context, 1, sizeof **means);
    if (!*means) {
        return HBEM_OUT_OF_MEMORY;
    }
    (*means)->close = close_means_start(kernel, tolerance);
    return HBEM_OK;
}

void pair_means_free(PairMeans *means) {
    if (means) {
        close_means_free(&means->close);
        free(means);
    }
}

double pair_means_truncation(const PairMeans *means) {
    return means->truncation;
}

double pair_means_operations(const PairMeans *means) {
    return pair_operations * means->pairs + means->close.operations;
}

static SizedPair sized_pair(const PiecePair *pair) {
    return (SizedPair){{pair->first, pair->second, pair->placement}, pair->size};
}

/* A piece needs about (k size)^d nodes, however far away its partner is. */
static Status check_wavelengths(Context *context, const PairMeans *means, const Shape *shape,
                                double size) {
    const double phase = means->close.kernel.wavenumber * size;
    if (phase < always_allowed_phase || pow(phase, shape->dimension) < most_piece_nodes) {
        return HBEM_OK;
    }
    return FAIL(context, HBEM_INVALID_INPUT,
                "a piece %.3g wavelengths across is too large for the high-order rule; use a finer "
                "mesh or a smaller wavenumber",
                phase / (2 * M_PI));
}

typedef struct {
    const CloseMeans *means;
    const PiecePair *pairs;
    double complex *values;
    bool *is_done;
} Batch;

static void try_alone(void *user, size_t index) {
    const Batch *batch = user;
    const SizedPair pair = sized_pair(&batch->pairs[index]);
    if (!pair.pair.second) {
        batch->is_done[index] =
            point_mean(batch->means, &pair, batch->pairs[index].height, &batch->values[index]);
        return;
    }
    const PairRule rule = sized_pair_rule(batch->means, &pair);
    batch->is_done[index] = rule.error <= batch->means->families.tolerance;
    if (batch->is_done[index]) {
        batch->values[index] = separated_mean(batch->means, &pair, &rule).value;
    }
}

static Status finish_together(Context *context, PairMeans *means, Pool *pool, size_t count,
                              const Batch *batch) {
    size_t room = 0;
    for (size_t index = 0; index < count && room < SPLIT_BATCH; index++) {
        room += !batch->is_done[index];
    }
    SizedPair *pairs = pool_allocate(context, pool, room, sizeof *pairs);
    Mean *results = pool_allocate(context, pool, room, sizeof *results);
    size_t *indices = pool_allocate(context, pool, room, sizeof *indices);
    if (!pairs || !results || !indices) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t index = 0; index < count && room > 0;) {
        size_t taken = 0;
        for (; index < count && taken < room; index++) {
            if (!batch->is_done[index]) {
                indices[taken] = index;
                pairs[taken++] = sized_pair(&batch->pairs[index]);
            }
        }
        TRY(split_means_compute(context, &means->close, taken, pairs, results));
        for (size_t i = 0; i < taken; i++) {
            batch->values[indices[i]] = results[i].value;
            const double error = results[i].error / results[i].magnitude;
            if (error > cubature_excess * means->close.families.tolerance) {
                means->truncation = fmax(means->truncation, error);
            }
        }
    }
    return HBEM_OK;
}

static Status compute(Context *context, PairMeans *means, Pool *pool, size_t count, Batch *batch) {
    const double typical_work = 1000;
    for (const PiecePair *pair = batch->pairs; pair < batch->pairs + count; pair++) {
        if (!pair->second) {
            TRY(check_wavelengths(context, means, pair->first, pair->size));
        }
        TRY(prepare_pair(context, &means->close, pair->first, pair->second, pair->size,
                         pair->placement.map.ratio));
    }
    batch->is_done = pool_allocate(context, pool, count, sizeof *batch->is_done);
    if (!batch->is_done) {
        return HBEM_OUT_OF_MEMORY;
    }
    TRY(run_tasks(context, count, typical_work * (double)count, try_alone, batch));
    return finish_together(context, means, pool, count, batch);
}

Status pair_means_compute(Context *context, PairMeans *means, size_t count, const PiecePair *pairs,
                          double complex *values) {
    Batch batch = {.means = &means->close, .pairs = pairs};
    batch.values = values;
    Pool pool = {0};
    means->pairs += (double)count;
    TRY(meter_charge(context, pair_operations * (double)count));
    const Status status = compute(context, means, &pool, count, &batch);
    pool_free(&pool);
    if (status == HBEM_TOLERANCE_NOT_REACHED) {
        return FAIL(context, HBEM_INVALID_INPUT, "%s; use a finer mesh or a smaller wavenumber",
                    context->message);
    }
    return status;
}

/* A piece of a composite rule. Its rule is NULL if it was split. */
typedef struct {
    const Shape *shape;
    Similarity map;
    double weight;
    const FamilyRule *rule;
} Patch;

typedef struct {
    Patch *patches;
    size_t count, capacity, nodes;
} Patchwork;

static Status add_patch(Context *context, Patchwork *work, const Patch *patch) {
    if (work->count == work->capacity && work->count > UNCHECKED_PATCHES) {
        TRY(memory_require(context, 2.0 * (double)(work->count * sizeof *patch),
                           "the high-order rule", "use a finer mesh or a smaller wavenumber"));
    }
    Patch *patches = grow(context, work->patches, &work->capacity, work->count + 1, sizeof *patch);
    if (!patches) {
        return HBEM_OUT_OF_MEMORY;
    }
    work->patches = patches;
    patches[work->count++] = *patch;
    return HBEM_OK;
}

/* Sources lie at least `distance` from the origin. */
static Status split_patches(Context *context, const RuleFamilies *families, double wavenumber,
                            double distance, Patchwork *work) {
    for (size_t index = 0; index < work->count; index++) {
        const Patch patch = work->patches[index];
        const Shape *shape = patch.shape;
        const double radius = patch.map.ratio * shape->radius;
        const double reach = (distance - vector_norm(shape->n, patch.map.shift)) / radius;
        double error = 0;
        const FamilyRule *rule =
            choose_rule(families, shape, reach, wavenumber * radius, families->tolerance, &error);
        if (error <= families->tolerance) {
            work->patches[index].rule = rule;
            work->nodes += rule->nodes.count;
            continue;
        }
        for (size_t m = 0; m < shape->child_count; m++) {
            Patch child = {.shape = shape->children[m], .weight = patch.weight * shape->weights[m]};
            similarity_compose(&patch.map, &shape->maps[m], &child.map);
            TRY(add_patch(context, work, &child));
        }
    }
    return HBEM_OK;
}

static Status build_rule(Context *context, const CloseMeans *means, Pool *pool, const Shape *shape,
                         double size, double reach, Patchwork *work, Cloud *nodes) {
    Patch whole = {.shape = shape, .weight = 1};
    similarity_identity(shape->n, &whole.map);
    TRY(add_patch(context, work, &whole));
    TRY(split_patches(context, &means->families, means->kernel.wavenumber * size,
                      reach * shape->radius, work));
    TRY(cloud_create(context, pool, shape->n, work->nodes, nodes));
    size_t first = 0;
    for (const Patch *patch = work->patches; patch < work->patches + work->count; patch++) {
        if (patch->rule) {
            cloud_place(&patch->rule->nodes, &patch->map, patch->weight, nodes, first);
            first += patch->rule->nodes.count;
        }
    }
    return HBEM_OK;
}

Status pair_means_rule(Context *context, PairMeans *means, Pool *pool, const Shape *shape,
                       double size, double reach, Cloud *nodes) {
    if (!(reach > 1)) {
        return FAIL(context, HBEM_INVALID_INPUT, "no fixed rule serves points within the piece");
    }
    TRY(check_wavelengths(context, means, shape, size));
    TRY(prepare_pair(context, &means->close, shape, NULL, size, 0));
    Patchwork work = {0};
    const Status status =
        build_rule(context, &means->close, pool, shape, size, reach, &work, nodes);
    free(work.patches);
    return status;
}
