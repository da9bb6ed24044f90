#include "solver/dense/assembly.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "geometry/pairs/walk.h"
#include "solver/dense/entries.h"

enum { TILE_BATCH = 2048, COPY_BATCH = 16384, COPY_ENTRIES = 1 << 15 };

/* Pieces this close in size are split together, so that the blocks stay square. */
static const double size_tie = 0.999;
/* The table of classes may take this fraction of the matrix's memory, and a little for small ones.
 */
static const double table_fraction = 0.05;
static const double least_table_bytes = 2e6;
/* Each time that the table fills, it turns to blocks so much larger, which are far fewer. */
static const double least_area_growth = 8;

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
    const CyclicSlice all = {1, 1, 0};
    return (AssemblyTarget){*matrix, all, all, is_lower};
}

static double table_bytes(double target_bytes) {
    return table_fraction * target_bytes + least_table_bytes;
}

double assembly_overhead_bytes(double target_bytes) {
    return 2 * table_bytes(target_bytes);
}

typedef enum { ABSENT, SCATTERED, CONTIGUOUS } Presence;

static Presence locate(const CyclicSlice *slice, size_t first, size_t count, size_t *local) {
    const size_t block = first / slice->block;
    *local = block / slice->processes * slice->block + first % slice->block;
    if (slice->processes > 1 && (first + count - 1) / slice->block != block) {
        return SCATTERED;
    }
    return block % slice->processes == slice->process ? CONTIGUOUS : ABSENT;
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
static Status look_up(Context *context, Plan *plan, const Block *block, const Placement *placement,
                      Corner corner, size_t *known) {
    PairTable *classes = &plan->classes;
    const size_t count = classes->count;
    const void *first_tag = block->is_diagonal ? NULL : block->rows;
    if (!block->is_diagonal &&
        block->rows->elements * block->columns->elements < plan->least_area) {
        *known = pair_table_find(classes, first_tag, block->columns, placement);
        return HBEM_OK;
    }
    TRY(pair_table_add(context, classes, first_tag, block->columns, placement, known));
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
        plan->least_area *= least_area_growth;
        plan->class_step /= 2;
        plan->class_limit += plan->class_step;
    }
    return HBEM_OK;
}

static double splittable_size(const Piece *piece) {
    return piece->is_element ? UNSPLITTABLE : piece->size;
}

/* The first piece has the rows, and the second the columns. */
static Status plan_block(Context *context, void *user, const WalkedPair *pair, Split *split) {
    Plan *plan = user;
    /* The block is written as the next tile, which it becomes only if it is counted. */
    Block *block = &plan->tiles[plan->tile_count];
    block->rows = pair->first.piece;
    block->columns = pair->second.piece;
    block->is_diagonal = pair->is_diagonal;
    const Split parts =
        split_larger(splittable_size(block->rows), splittable_size(block->columns), size_tie);
    const AssemblyTarget *target = plan->target;
    Corner corner;
    const Presence rows = locate(&target->rows, (size_t)pair->first.first_element,
                                 (size_t)block->rows->elements, &corner.row);
    const Presence columns = locate(&target->columns, (size_t)pair->second.first_element,
                                    (size_t)block->columns->elements, &corner.column);
    if (rows == ABSENT || columns == ABSENT) {
        return HBEM_OK;
    }
    if (rows == SCATTERED || columns == SCATTERED) {
        *split = parts;
        return HBEM_OK;
    }
    size_t known = NO_CLASS;
    TRY(look_up(context, plan, block, pair->placement, corner, &known));
    if (known == NO_CLASS && !entries_is_tile(&plan->entries, block)) {
        *split = parts;
        return HBEM_OK;
    }
    plan->planned += block->rows->elements * block->columns->elements *
                     (target->is_lower && !block->is_diagonal ? 2 : 1);
    if (known != NO_CLASS) {
        return plan_copy(context, plan, block, plan->corners[known], corner);
    }
    block->row = corner.row;
    block->column = corner.column;
    block->placement = *pair->placement;
    plan->tile_count++;
    return plan->tile_count == TILE_BATCH ? flush(context, plan) : HBEM_OK;
}

static size_t next_stored(void *user, const WalkedPair *pair, bool of_first, size_t child) {
    const Plan *plan = user;
    const bool is_above_diagonal = pair->is_diagonal && !of_first && child > pair->first.child;
    return is_above_diagonal && plan->target->is_lower ? NO_CHILD : child;
}

static const PairVisitor planning = {plan_block, next_stored};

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
    Placement identity;
    placement_identity(whole->shape->n, &identity);
    WalkedPair pair = walked_pieces(whole, whole, &identity, 1);
    pair.is_diagonal = true;
    TRY(pair_walk(context, &planning, plan, &pair));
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
