#include "solver/multiscale/top/near_part.h"

#include <omp.h>
#include <stdlib.h>

#include "core/parallel.h"
#include "solver/multiscale/top/absorbers.h"
#include "solver/multiscale/top/tuning.h"

/* A thread takes a band of rows at a time, and a product so many of its pairs. */
enum { BAND_COUNT = 16, BATCH = 64 };

/* Adds the row's pairs with the elements of a node that come no later. */
static Status find_pairs(Context *context, Multiscale *top, size_t row, const TopNode *node,
                         NearPart *part) {
    if (node->first_element > row || is_shielded(&top->system.problem, node) ||
        !top_nodes_are_near(top->elements[row].node, node, top->plan.gap)) {
        return HBEM_OK;
    }
    if (node->first_child != 0) {
        for (size_t m = 0; m < node->type->children.count; m++) {
            TRY(find_pairs(context, top, row, &top->mesh.nodes[node->first_child + m], part));
        }
        return HBEM_OK;
    }
    NearPair *pairs = grow(context, part->pairs, &part->capacity, part->count + 2, sizeof *pairs);
    if (!pairs) {
        return HBEM_OUT_OF_MEMORY;
    }
    part->pairs = pairs;
    NearPair made = {(Index)row, (Index)node->first_element, {0}};
    TRY(top_plan_pair(context, top, made.row, made.column, &made.pair));
    pairs[part->count++] = made;
    if (made.row != made.column) {
        pairs[part->count++] =
            (NearPair){made.column, made.row, {made.pair.block, !made.pair.is_swapped}};
    }
    return HBEM_OK;
}

Status near_part_plan(Context *context, Multiscale *top, NearPart *part) {
    part->top = top;
    for (size_t row = 0; row < top->mesh.element_count; row++) {
        if (!is_shielded(&top->system.problem, top->elements[row].node)) {
            TRY(find_pairs(context, top, row, top->mesh.nodes, part));
        }
    }
    return HBEM_OK;
}

static int by_band_and_block(const void *a, const void *b, void *height) {
    size_t keys[2][5];
    for (int side = 0; side < 2; side++) {
        const NearPair *pair = side ? b : a;
        keys[side][0] = pair->row / *(const size_t *)height;
        keys[side][1] = pair->pair.block;
        keys[side][2] = pair->pair.is_swapped;
        keys[side][3] = pair->row;
        keys[side][4] = pair->column;
    }
    int i = 0;
    while (i < 4 && keys[0][i] == keys[1][i]) {
        i++;
    }
    return (keys[0][i] > keys[1][i]) - (keys[0][i] < keys[1][i]);
}

static Status sort_pairs(Context *context, NearPart *part) {
    part->band_height = part->top->mesh.element_count / BAND_COUNT + 1;
    part->band_starts = pool_allocate(context, &part->pool, BAND_COUNT + 1, sizeof(size_t));
    if (!part->band_starts) {
        return HBEM_OUT_OF_MEMORY;
    }
    qsort_r(part->pairs, part->count, sizeof *part->pairs, by_band_and_block, &part->band_height);
    for (size_t i = 0; i < part->count; i++) {
        part->band_starts[part->pairs[i].row / part->band_height + 1]++;
    }
    for (size_t band = 0; band < BAND_COUNT; band++) {
        part->band_starts[band + 1] += part->band_starts[band];
    }
    return HBEM_OK;
}

typedef struct {
    NearPart *part;
    const SmoothPart *smooth;
    NearPair *examples; /* of each of the part's blocks, with the hierarchy's index */
    size_t count;
    Matrix room;
} Subtraction;

static Status subtract(Context *context, void *user, size_t index) {
    (void)context;
    const Subtraction *job = user;
    const NearPair *example = &job->examples[index];
    const Matrix *block = &job->part->blocks[index];
    const double *whole = job->part->top->hierarchy.blocks[example->pair.block].values;
    smooth_block(job->smooth, example->row, example->column, &job->room, block);
    for (size_t i = 0; i < block->rows * block->columns; i++) {
        block->data[i] = whole[i] - block->data[i];
    }
    return HBEM_OK;
}

/* Numbers the blocks afresh. */
static Status list_blocks(Context *context, Multiscale *top, Subtraction *job) {
    NearPart *part = job->part;
    Hierarchy *hierarchy = &top->hierarchy;
    Pool *pool = &hierarchy->plan_pool;
    Index *numbers = pool_allocate(context, pool, hierarchy->block_count, sizeof *numbers);
    job->examples = pool_allocate(context, pool, hierarchy->block_count, sizeof(NearPair));
    if (!numbers || !job->examples) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < part->count; i++) {
        const NearPair *pair = &part->pairs[i];
        if (!pair->pair.is_swapped && numbers[pair->pair.block] == 0) {
            job->examples[job->count] = *pair;
            numbers[pair->pair.block] = (Index)++job->count;
        }
    }
    for (NearPair *pair = part->pairs; pair < part->pairs + part->count; pair++) {
        pair->pair.block = numbers[pair->pair.block] - 1;
        part->operations += entry_operations * (double)(top->elements[pair->row].kind->width *
                                                        top->elements[pair->column].kind->width);
    }
    return HBEM_OK;
}

static Status allocate_blocks(Context *context, Multiscale *top, const Subtraction *job) {
    NearPart *part = job->part;
    part->blocks = pool_allocate(context, &part->pool, job->count, sizeof(Matrix));
    if (!part->blocks) {
        return HBEM_OUT_OF_MEMORY;
    }
    size_t entries = 0;
    double operations = 0;
    for (size_t i = 0; i < job->count; i++) {
        const Matrix *first = &job->smooth->moments[job->examples[i].row]->charges;
        const Matrix *second = &job->smooth->moments[job->examples[i].column]->charges;
        part->blocks[i] = (Matrix){REAL, first->columns, second->columns, first->columns, NULL};
        entries += first->columns * second->columns;
        operations +=
            smooth_block_operations((double)(first->rows * second->rows), (double)first->columns);
    }
    const double bytes = (double)(entries * sizeof(double));
    part->bytes = bytes + (double)(part->capacity * sizeof(NearPair) + job->count * sizeof(Matrix));
    TRY(top_afford(context, top, operations, job->smooth->bytes + part->bytes));
    double *values = pool_allocate(context, &part->pool, entries, sizeof *values);
    for (size_t i = 0; values && i < job->count; i++) {
        part->blocks[i].data = values;
        values += part->blocks[i].rows * part->blocks[i].columns;
    }
    return values ? HBEM_OK : HBEM_OUT_OF_MEMORY;
}

Status near_part_build(Context *context, Multiscale *top, const SmoothPart *smooth,
                       NearPart *part) {
    Subtraction job = {part, smooth, .count = 0};
    part->most_width = smooth->most_width;
    TRY(list_blocks(context, top, &job));
    TRY(sort_pairs(context, part));
    TRY(allocate_blocks(context, top, &job));
    TRY(smooth_block_room(context, smooth, &job.room));
    const Status status = run_parallel(context, job.count, 1 + job.count / 256, subtract, &job);
    matrix_free(&job.room);
    return status;
}

void near_part_free(NearPart *part) {
    free(part->pairs);
    pool_free(&part->pool);
}

typedef struct {
    const NearPart *part;
    const Matrix *vector, *product;
    Matrix room; /* a column a thread */
} Product;

/* Real and imaginary parts are columns of their own. */
static void multiply_batch(const Product *job, const NearPair *pairs, size_t count) {
    const TopElement *elements = job->part->top->elements;
    const size_t height = elements[pairs->row].kind->width;
    const size_t width = elements[pairs->column].kind->width;
    const Matrix from = {REAL, width, 2 * count, width,
                         real_entry(&job->room, 0, (size_t)omp_get_thread_num())};
    const Matrix to = {REAL, height, 2 * count, height, real_entry(&from, 0, 2 * count)};
    for (size_t p = 0; p < count; p++) {
        const double *source = real_entry(job->vector, elements[pairs[p].column].first_unknown, 0);
        double *columns = real_entry(&from, 0, 2 * p);
        for (size_t i = 0; i < width; i++) {
            columns[i] = source[2 * i];
            columns[i + width] = source[2 * i + 1];
        }
    }
    matrix_multiply(1, &job->part->blocks[pairs->pair.block],
                    pairs->pair.is_swapped ? TRANSPOSED : AS_IS, &from, AS_IS, 0, &to);
    for (size_t p = 0; p < count; p++) {
        double *target = real_entry(job->product, elements[pairs[p].row].first_unknown, 0);
        const double *columns = real_entry(&to, 0, 2 * p);
        for (size_t i = 0; i < height; i++) {
            target[2 * i] += columns[i];
            target[2 * i + 1] += columns[i + height];
        }
    }
}

static Status multiply_band(Context *context, void *user, size_t band) {
    (void)context;
    const Product *job = user;
    const NearPair *end = job->part->pairs + job->part->band_starts[band + 1];
    for (const NearPair *first = job->part->pairs + job->part->band_starts[band]; first < end;) {
        size_t count = 1;
        while (count < BATCH && first + count < end &&
               first[count].pair.block == first->pair.block &&
               first[count].pair.is_swapped == first->pair.is_swapped) {
            count++;
        }
        multiply_batch(job, first, count);
        first += count;
    }
    return HBEM_OK;
}

Status near_part_multiply(Context *context, const NearPart *part, const Matrix *vector,
                          const Matrix *product) {
    Product job = {part, vector, product, {0}};
    TRY(matrix_create(context, REAL, part->most_width * 4 * BATCH, (size_t)omp_get_max_threads(),
                      &job.room));
    const Status status = run_parallel(context, BAND_COUNT, 1, multiply_band, &job);
    matrix_free(&job.room);
    return status;
}

void near_part_add(const NearPart *part, size_t origin, size_t first, size_t count,
                   const Matrix *matrix) {
    const TopElement *elements = part->top->elements;
    const size_t last = first + count - 1;
    const size_t first_row = elements[first].first_unknown;
    const size_t first_column = elements[origin].first_unknown;
    for (size_t p = part->band_starts[first / part->band_height];
         p < part->band_starts[last / part->band_height + 1]; p++) {
        const NearPair *pair = &part->pairs[p];
        if (pair->row < first || pair->row > last || pair->column > pair->row ||
            pair->column < origin) {
            continue;
        }
        const TopElement *row = &elements[pair->row];
        const TopElement *column = &elements[pair->column];
        const Matrix *block = &part->blocks[pair->pair.block];
        for (size_t j = 0; j < column->kind->width; j++) {
            for (size_t i = 0; i < row->kind->width; i++) {
                *real_entry(matrix, row->first_unknown - first_row + i,
                            column->first_unknown - first_column + j) +=
                    *(pair->pair.is_swapped ? real_entry(block, j, i) : real_entry(block, i, j));
            }
        }
    }
}
