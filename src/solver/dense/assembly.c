#include "solver/dense/assembly.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "solver/dense/entries.h"

enum { TILE_BATCH = 2048, COPY_BATCH = 16384, COPY_ENTRIES = 1 << 15 };

typedef struct {
    size_t row, column;
} Corner;

typedef struct {
    size_t depth; /* a block's parts are deeper than it, and must be in place before it is copied */
    Corner from, to;
    size_t rows, columns;
    size_t first_row_step; /* 1 for a lower triangle, 0 for a rectangle */
} Copy;

typedef struct {
    const AssemblyTarget *target;
    Entries entries;
    PairTable classes;
    Corner *corners; /* where each class first stands */
    size_t corner_capacity;
    /* The table takes blocks of at least `least_area` entries until it holds `class_limit`. Then
     * both rise, so that it stays bounded and large blocks are never turned away. */
    double least_area;
    size_t class_limit, class_step;
    Block *tiles;
    Copy *copies;
    size_t tile_count, copy_count;
    double planned, total; /* entries, for progress */
} Plan;

AssemblyTarget whole_target(const Matrix *matrix, bool is_lower) {
    const Share all = {1, 1, 0};
    return (AssemblyTarget){*matrix, all, all, is_lower};
}

static double table_bytes(double target_bytes) {
    return 0.05 * target_bytes + 2e6;
}

double assembly_overhead_bytes(double target_bytes) {
    return 2 * table_bytes(target_bytes);
}

typedef enum { ABSENT, SCATTERED, CONTIGUOUS } Presence;

static Presence locate(const Share *share, size_t first, size_t count, size_t *local) {
    const size_t block = first / share->block;
    *local = block / share->processes * share->block + first % share->block;
    if (share->processes > 1 && (first + count - 1) / share->block != block) {
        return SCATTERED;
    }
    return block % share->processes == share->process ? CONTIGUOUS : ABSENT;
}

static int deeper_first(const void *a, const void *b) {
    const size_t first = ((const Copy *)a)->depth;
    const size_t second = ((const Copy *)b)->depth;
    return (first < second) - (first > second);
}

static void run_copy(const Matrix *matrix, const Copy *copy) {
    for (size_t j = 0; j < copy->columns; j++) {
        const size_t skipped = j * copy->first_row_step;
        memcpy(complex_entry(matrix, copy->to.row + skipped, copy->to.column + j),
               complex_entry(matrix, copy->from.row + skipped, copy->from.column + j),
               (copy->rows - skipped) * sizeof(double complex));
    }
}

static Status flush(Context *context, Plan *plan) {
    const Matrix *matrix = &plan->target->matrix;
    if (plan->tile_count > 0) {
        TRY(entries_compute(context, &plan->entries, plan->tile_count, plan->tiles, matrix));
    }
    const Copy *copies = plan->copies;
    qsort(plan->copies, plan->copy_count, sizeof *copies, deeper_first);
    for (size_t first = 0, end = 0; first < plan->copy_count; first = end) {
        while (end < plan->copy_count && copies[end].depth == copies[first].depth) {
            end++;
        }
#pragma omp parallel for schedule(guided)
        for (size_t c = first; c < end; c++) {
            run_copy(matrix, &copies[c]);
        }
    }
    plan->tile_count = plan->copy_count = 0;
    return report_progress(context, "assembly", fmin(plan->planned / plan->total, 1));
}

/* In strips of columns, so that threads can share a large block. */
static Status plan_copy(Context *context, Plan *plan, const Block *block, Corner from, Corner to) {
    const size_t rows = (size_t)block->rows->elements;
    const size_t columns = (size_t)block->columns->elements;
    const size_t step = block->is_diagonal && plan->target->is_lower;
    const size_t width = 1 + COPY_ENTRIES / rows;
    for (size_t j = 0; j < columns; j += width) {
        plan->copies[plan->copy_count++] = (Copy){
            block->rows->index + block->columns->index, {from.row + j * step, from.column + j},
            {to.row + j * step, to.column + j},         rows - j * step,
            columns - j < width ? columns - j : width,  step};
        if (plan->copy_count == COPY_BATCH) {
            TRY(flush(context, plan));
        }
    }
    return HBEM_OK;
}

/* The block's class if it is known. Otherwise NO_CLASS, and the block becomes its class's first. */
static Status look_up(Context *context, Plan *plan, const Block *block, Corner corner,
                      size_t *known) {
    PairTable *classes = &plan->classes;
    const size_t count = classes->count;
    const void *first_tag = block->is_diagonal ? NULL : block->rows;
    if (!block->is_diagonal &&
        block->rows->elements * block->columns->elements < plan->least_area) {
        *known = pair_table_find(classes, first_tag, block->columns, &block->placement);
        return HBEM_OK;
    }
    TRY(pair_table_add(context, classes, first_tag, block->columns, &block->placement, known));
    if (*known < count) {
        return HBEM_OK;
    }
    *known = NO_CLASS;
    Corner *corners =
        grow(context, plan->corners, &plan->corner_capacity, count + 1, sizeof corner);
    if (!corners) {
        return HBEM_OUT_OF_MEMORY;
    }
    plan->corners = corners;
    corners[count] = corner;
    if (classes->count >= plan->class_limit) {
        plan->least_area *= 8;
        plan->class_step /= 2;
        plan->class_limit += plan->class_step;
    }
    return HBEM_OK;
}

static Status plan_block(Context *context, Plan *plan, const Block *block);

/* `part` has its rows already; this goes through its columns. */
static Status plan_columns(Context *context, Plan *plan, const Block *block, const Block *part) {
    const Piece *columns = block->columns;
    Block next = {.rows = part->rows, .row = part->row, .column = block->column};
    for (size_t m = 0; m < columns->shape->child_count; m++) {
        next.columns = columns->children[m];
        next.is_diagonal = block->is_diagonal && next.row == next.column;
        if (next.is_diagonal) {
            placement_identity(columns->shape->n, &next.placement);
        } else {
            placement_split_second(&part->placement, columns->shape, m, &next.placement);
        }
        TRY(plan_block(context, plan, &next));
        if (next.is_diagonal && plan->target->is_lower) {
            break;
        }
        next.column += (size_t)next.columns->elements;
    }
    return HBEM_OK;
}

/* Splits the larger piece, or both if they are of a size. */
static Status plan_parts(Context *context, Plan *plan, const Block *block) {
    const Piece *rows = block->rows;
    const Piece *columns = block->columns;
    if (rows->is_element || (!columns->is_element && rows->size < 0.999 * columns->size)) {
        return plan_columns(context, plan, block, block);
    }
    const bool splits_columns = !columns->is_element && columns->size > 0.999 * rows->size;
    Block part = {.columns = columns, .row = block->row, .column = block->column};
    for (size_t m = 0; m < rows->shape->child_count; m++) {
        part.rows = rows->children[m];
        placement_split_first(&block->placement, rows->shape, m, &part.placement);
        TRY(splits_columns ? plan_columns(context, plan, block, &part)
                           : plan_block(context, plan, &part));
        part.row += (size_t)part.rows->elements;
    }
    return HBEM_OK;
}

static Status plan_block(Context *context, Plan *plan, const Block *block) {
    const AssemblyTarget *target = plan->target;
    Corner corner;
    const Presence rows =
        locate(&target->rows, block->row, (size_t)block->rows->elements, &corner.row);
    const Presence columns =
        locate(&target->columns, block->column, (size_t)block->columns->elements, &corner.column);
    if (rows == ABSENT || columns == ABSENT) {
        return HBEM_OK;
    }
    if (rows == SCATTERED || columns == SCATTERED) {
        return plan_parts(context, plan, block);
    }
    size_t known = NO_CLASS;
    TRY(look_up(context, plan, block, corner, &known));
    if (known == NO_CLASS && !entries_is_tile(&plan->entries, block)) {
        return plan_parts(context, plan, block);
    }
    plan->planned += block->rows->elements * block->columns->elements *
                     (target->is_lower && !block->is_diagonal ? 2 : 1);
    if (known != NO_CLASS) {
        return plan_copy(context, plan, block, plan->corners[known], corner);
    }
    Block *tile = &plan->tiles[plan->tile_count++];
    *tile = *block;
    tile->row = corner.row;
    tile->column = corner.column;
    return plan->tile_count == TILE_BATCH ? flush(context, plan) : HBEM_OK;
}

static Status run_plan(Context *context, Elements *elements, Plan *plan) {
    const Piece *whole = &elements->mesh.pieces[0];
    const double class_bytes = (double)(pair_table_class_bytes(whole->shape->n) + sizeof(Corner));
    plan->class_limit = plan->class_step =
        (size_t)(table_bytes(plan->total * sizeof(double complex)) / class_bytes);
    plan->tiles = allocate(context, TILE_BATCH, sizeof *plan->tiles);
    plan->copies = allocate(context, COPY_BATCH, sizeof *plan->copies);
    if (!plan->tiles || !plan->copies) {
        return HBEM_OUT_OF_MEMORY;
    }
    TRY(entries_create(context, elements, &plan->entries));
    Block block = {.rows = whole, .columns = whole, .is_diagonal = true};
    placement_identity(whole->shape->n, &block.placement);
    TRY(plan_block(context, plan, &block));
    return flush(context, plan);
}

Status assemble(Context *context, Elements *elements, const AssemblyTarget *target) {
    Plan plan = {.target = target,
                 .least_area = 1,
                 .total = fmax((double)target->matrix.rows * (double)target->matrix.columns, 1)};
    const Status status = run_plan(context, elements, &plan);
    entries_free(&plan.entries);
    pair_table_free(&plan.classes);
    free(plan.corners);
    free(plan.tiles);
    free(plan.copies);
    return status;
}
