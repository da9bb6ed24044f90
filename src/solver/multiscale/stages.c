#include "solver/multiscale/stages.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>

#include "core/parallel.h"
#include "solver/multiscale/basis.h"
#include "solver/multiscale/blocks.h"
#include "solver/multiscale/levels.h"
#include "solver/multiscale/moments.h"
#include "solver/multiscale/static_stages.h"
#include "solver/multiscale/tuning.h"

/* Threads take this part of a stage's blocks at a time. */
enum { CHUNKS = 256 };

typedef struct {
    size_t first_kind, first_block; /* in the orders below */
    Index last_use;                 /* of its blocks */
    Matrix values;                  /* of those that are not the top's */
    double effort_before;           /* predicted, of the earlier stages */
} Stage;

typedef struct {
    Cost cost;
    Kind *kind;
} KindTask;

typedef struct {
    Hierarchy *hierarchy;
    Stage *stages; /* and one more for the end */
    KindTask *kinds;
    Index *blocks;
    const Stage *stage;
    double live_bytes;
    Index static_count; /* of the first stages, which a band of wavenumbers shares */
    Digest digest;
    bool borrows; /* the stage in hand comes from the hierarchy's shared ones */
    Matrix room;  /* a column a thread */
    BlockScratch *scratches;
    Pool pool;
} Job;

static void note_uses(const Job *job, const Pairing *pairing, const Index *blocks, Index stage) {
    const size_t width = pairing->columns.count;
    for (size_t i = 0; i < pairing->rows.count; i++) {
        for (size_t j = 0; j < (pairing->is_symmetric ? i + 1 : width); j++) {
            Stage *used = &job->stages[job->hierarchy->blocks[blocks[i * width + j]].stage];
            used->last_use = stage > used->last_use ? stage : used->last_use;
        }
    }
}

/* Blocks that share a kernel matrix then follow each other. NULL if memory runs out. */
static Index *order_by_class(Context *context, Job *job) {
    const Hierarchy *hierarchy = job->hierarchy;
    const size_t keys = PRECISION_COUNT * hierarchy->types->classes.count;
    Index *starts = pool_allocate(context, &job->pool, keys + 1, sizeof *starts);
    Index *order = pool_allocate(context, &job->pool, hierarchy->block_count, sizeof *order);
    if (!starts || !order) {
        return NULL;
    }
    const Block *blocks = hierarchy->blocks;
    for (size_t i = 0; i < hierarchy->block_count; i++) {
        starts[(size_t)PRECISION_COUNT * blocks[i].placement + blocks[i].precision + 1]++;
    }
    for (size_t key = 0; key < keys; key++) {
        starts[key + 1] += starts[key];
    }
    for (size_t i = 0; i < hierarchy->block_count; i++) {
        order[starts[(size_t)PRECISION_COUNT * blocks[i].placement + blocks[i].precision]++] =
            (Index)i;
    }
    return order;
}

static Status sort_into_stages(Context *context, Job *job) {
    const Hierarchy *hierarchy = job->hierarchy;
    Stage *stages = pool_allocate(context, &job->pool, hierarchy->stage_count + 1, sizeof(Stage));
    job->kinds = pool_allocate(context, &job->pool, hierarchy->kind_count, sizeof(KindTask));
    job->blocks = pool_allocate(context, &job->pool, hierarchy->block_count, sizeof(Index));
    job->scratches =
        pool_allocate(context, &job->pool, (size_t)omp_get_max_threads(), sizeof(BlockScratch));
    Index *by_class = order_by_class(context, job);
    if (!stages || !job->kinds || !job->blocks || !job->scratches || !by_class) {
        return HBEM_OUT_OF_MEMORY;
    }
    job->stages = stages;
    for (size_t i = 0; i < hierarchy->kind_count; i++) {
        stages[hierarchy->kinds[i]->stage].first_kind++;
    }
    for (size_t i = 0; i < hierarchy->block_count; i++) {
        stages[hierarchy->blocks[i].stage].first_block++;
    }
    for (size_t s = 1; s <= hierarchy->stage_count; s++) {
        stages[s].first_kind += stages[s - 1].first_kind;
        stages[s].first_block += stages[s - 1].first_block;
    }
    for (size_t i = hierarchy->kind_count; i-- > 0;) {
        Kind *kind = hierarchy->kinds[i];
        job->kinds[--stages[kind->stage].first_kind].kind = kind;
        if (kind->patch_blocks) {
            note_uses(job, kind->type->patch, kind->patch_blocks, kind->stage);
        }
    }
    for (size_t i = hierarchy->block_count; i-- > 0;) {
        job->blocks[--stages[hierarchy->blocks[by_class[i]].stage].first_block] = by_class[i];
        const Block *block = &hierarchy->blocks[i];
        if (block->split) {
            note_uses(job, block->split, block->parts, block->stage);
        }
    }
    return HBEM_OK;
}

/* For the progress, before any width is known. Widths grow like the digits, a block's cost like
 * their square, and a patch's like the cube of its order. A sample stands for the blocks. */
static double predicted_effort(const Job *job, const Stage *stage) {
    double effort = 0;
    for (size_t i = stage->first_kind; i < stage[1].first_kind; i++) {
        const Kind *kind = job->kinds[i].kind;
        const double members = kind->patch_blocks ? (double)kind->type->patch->rows.count : 0;
        effort += patch_effort * pow(members * -log10(kind->level->threshold), 3);
    }
    const size_t stride = 1 + (stage[1].first_block - stage->first_block) / CHUNKS;
    for (size_t i = stage->first_block; i < stage[1].first_block; i += stride) {
        const Block *block = &job->hierarchy->blocks[job->blocks[i]];
        effort += (double)stride * pow(log10(block->first->level->tolerances[block->precision]), 2);
    }
    return effort;
}

static Status afford(Context *context, const Job *job, double operations, double bytes) {
    const double room = (double)(sizeof(double) * job->room.rows * job->room.columns);
    return hierarchy_afford(context, job->hierarchy, operation_weight * operations,
                            job->live_bytes + room + bytes);
}

static int dearest_first(const void *a, const void *b) {
    const KindTask *first = a;
    const KindTask *second = b;
    if (first->cost.operations != second->cost.operations) {
        return first->cost.operations < second->cost.operations ? 1 : -1;
    }
    return first->kind->index < second->kind->index ? -1 : 1;
}

static Status compute_basis(Context *context, void *user, size_t index) {
    const Job *job = user;
    Kind *kind = job->kinds[job->stage->first_kind + index].kind;
    if (job->borrows) {
        kind_borrow(kind, &job->hierarchy->shared->kinds[kind->index]);
        return HBEM_OK;
    }
    return basis_compute(context, job->hierarchy, kind);
}

static Status compute_moments(Context *context, void *user, size_t index) {
    const Job *job = user;
    return moments_compute(context, job->hierarchy,
                           job->kinds[job->stage->first_kind + index].kind);
}

static double with_transpose(size_t height, size_t width) {
    return matrix_bytes(REAL, height, width) + matrix_bytes(REAL, width, height);
}

/* Of its basis, and of the moments that it will have. */
static double kept_bytes(const Kind *kind) {
    double bytes = with_transpose(kind->basis.rows, kind->width);
    for (size_t i = 0; i < (size_t)PRECISION_COUNT * REACH_COUNT; i++) {
        const Cloud *points = kind->moments[i / REACH_COUNT][i % REACH_COUNT].points;
        bytes += points ? with_transpose(points->count, kind->width) : 0;
    }
    return bytes;
}

static Status compute_kinds(Context *context, Job *job) {
    KindTask *tasks = job->kinds + job->stage->first_kind;
    const size_t count = job->stage[1].first_kind - job->stage->first_kind;
    Cost cost = {0};
    for (size_t i = 0; i < count; i++) {
        tasks[i].cost = basis_cost(job->hierarchy, tasks[i].kind);
        cost.operations += tasks[i].cost.operations;
    }
    qsort(tasks, count, sizeof *tasks, dearest_first);
    for (size_t i = 0; i < count && i < (size_t)omp_get_max_threads(); i++) {
        cost.bytes += tasks[i].cost.bytes;
    }
    TRY(afford(context, job, cost.operations, cost.bytes));
    TRY(run_parallel(context, count, 1, compute_basis, job));
    double scratch = 0;
    for (size_t i = 0; i < count; i++) {
        job->hierarchy->bytes += kept_bytes(tasks[i].kind);
        scratch += i < (size_t)omp_get_max_threads() ? moments_scratch_bytes(tasks[i].kind) : 0;
    }
    TRY(afford(context, job, 0, scratch));
    return job->borrows ? HBEM_OK : run_parallel(context, count, 1, compute_moments, job);
}

static Status compute_block(Context *context, void *user, size_t index) {
    (void)context;
    const Job *job = user;
    block_compute(job->hierarchy,
                  &job->hierarchy->blocks[job->blocks[job->stage->first_block + index]],
                  &job->scratches[omp_get_thread_num()]);
    return HBEM_OK;
}

static Status compute_blocks(Context *context, Job *job, Stage *stage) {
    Hierarchy *hierarchy = job->hierarchy;
    const Index *indices = job->blocks + stage->first_block;
    const size_t count = stage[1].first_block - stage->first_block;
    size_t sizes[2] = {0}; /* of the top's blocks second */
    size_t scratch = 0;
    double operations = 0;
    for (size_t i = 0; i < count; i++) {
        const Block *block = &hierarchy->blocks[indices[i]];
        const size_t own = block_scratch_size(block);
        sizes[block->is_top] += block_size(hierarchy, block);
        scratch = own > scratch ? own : scratch;
        operations += block_operations(block);
    }
    job->live_bytes += (double)(sizeof(double) * sizes[0]);
    hierarchy->top_block_bytes += (double)(sizeof(double) * sizes[1]);
    const size_t growth = scratch > job->room.rows ? scratch - job->room.rows : 0;
    TRY(afford(context, job, operations,
               (double)(sizeof(double) * growth) * omp_get_max_threads()));
    if (scratch > job->room.rows) {
        matrix_free(&job->room);
        TRY(matrix_create(context, REAL, scratch, (size_t)omp_get_max_threads(), &job->room));
    }
    for (size_t t = 0; t < job->room.columns; t++) {
        job->scratches[t] = (BlockScratch){real_entry(&job->room, 0, t), NULL};
    }
    TRY(matrix_create(context, REAL, 1, sizes[0], &stage->values));
    double *next[2] = {stage->values.data,
                       pool_allocate(context, &hierarchy->plan_pool, sizes[1], sizeof(double))};
    if (!next[1]) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        Block *block = &hierarchy->blocks[indices[i]];
        block->values = next[block->is_top];
        next[block->is_top] += block_size(hierarchy, block);
    }
    if (!job->borrows) {
        return run_parallel(context, count, 1 + count / CHUNKS, compute_block, job);
    }
    if (stage->last_use >= job->static_count) {
        matrix_copy(&hierarchy->shared->values[stage - job->stages], AS_IS, &stage->values);
    }
    return HBEM_OK;
}

static void begin_static_stages(Job *job) {
    Hierarchy *hierarchy = job->hierarchy;
    job->static_count = static_stage_count(hierarchy);
    hierarchy->static_offset = static_offset(hierarchy->problem, schedule_band(hierarchy->problem));
    if (job->static_count > 0) {
        job->digest = static_digest(hierarchy, job->static_count);
        hierarchy->shared = static_store_find(hierarchy->scatterer, &job->digest);
        job->borrows = hierarchy->shared != NULL;
    }
}

static Status share_static_stages(Context *context, const Job *job) {
    Hierarchy *hierarchy = job->hierarchy;
    StaticStages *shared = hierarchy->shared =
        static_stages_create(context, &job->digest, hierarchy->kind_count, job->static_count);
    if (!shared) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < job->stages[job->static_count].first_kind; i++) {
        kind_borrow(&shared->kinds[job->kinds[i].kind->index], job->kinds[i].kind);
    }
    for (Index s = 0; s < job->static_count; s++) {
        if (job->stages[s].last_use >= job->static_count) {
            TRY(matrix_clone(context, &job->stages[s].values, AS_IS, REAL, &shared->values[s]));
        }
    }
    return static_store_keep(context, hierarchy->scatterer, shared);
}

/* In the plane the static kernel has a constant that depends on k. */
static Status end_static_stages(Context *context, Job *job) {
    Hierarchy *hierarchy = job->hierarchy;
    const double bytes = hierarchy->bytes + job->live_bytes;
    if (!job->borrows && job->static_count > 0 && bytes < most_stored_bytes &&
        static_store_has_room(context, (double)MOST_STORED_STAGES * bytes)) {
        TRY(share_static_stages(context, job));
    }
    job->borrows = false;
    const double own =
        static_offset(hierarchy->problem, problem_frame_wavenumber(hierarchy->problem));
    const double change = own - hierarchy->static_offset;
    hierarchy->static_offset = own;
    for (size_t i = 0; i < job->stages[job->static_count].first_block && change != 0; i++) {
        const Block *block = &hierarchy->blocks[job->blocks[i]];
        if (job->stages[block->stage].last_use >= job->static_count) {
            block_add_constant(block, change);
        }
    }
    return HBEM_OK;
}

static Status run_stages(Context *context, Job *job) {
    Hierarchy *hierarchy = job->hierarchy;
    TRY(levels_build(context, hierarchy));
    TRY(sort_into_stages(context, job));
    begin_static_stages(job);
    const Stage *end = &job->stages[hierarchy->stage_count];
    for (Stage *stage = job->stages; stage < end; stage++) {
        stage[1].effort_before = stage->effort_before + predicted_effort(job, stage);
    }
    for (Index s = 0; s < hierarchy->stage_count; s++) {
        if (s == job->static_count) {
            TRY(end_static_stages(context, job));
        }
        job->stage = &job->stages[s];
        TRY(report_progress(context, "bases", job->stage->effort_before / end->effort_before));
        TRY(compute_kinds(context, job));
        TRY(compute_blocks(context, job, &job->stages[s]));
        for (Index earlier = 0; earlier <= s; earlier++) {
            Stage *done = &job->stages[earlier];
            if (done->last_use <= s) {
                job->live_bytes -= (double)(sizeof(double) * done->values.columns);
                matrix_free(&done->values);
            }
        }
    }
    return HBEM_OK;
}

Status hierarchy_compute(Context *context, Hierarchy *hierarchy) {
    Job job = {.hierarchy = hierarchy};
    const Status status = run_stages(context, &job);
    for (size_t s = 0; job.stages && s < hierarchy->stage_count; s++) {
        matrix_free(&job.stages[s].values);
    }
    matrix_free(&job.room);
    pool_free(&job.pool);
    return status;
}
