#include "solver/dense/assembly.h"

#include <math.h>
#include <stdlib.h>

#include "geometry/pairs/walk.h"
#include "solver/dense/copies.h"
#include "solver/dense/entries.h"
#include "solver/dense/poses.h"

enum { TILE_BATCH = 2048, COPY_BATCH = 16384, COPY_ENTRIES = 1 << 14 };

/* Pieces this close in size are split together, so that the blocks stay square. */
static const double size_tie = 0.999;
/* The table of classes may take this fraction of the matrix's memory, and a little for small ones.
 */
static const double table_fraction = 0.05;
static const double least_table_bytes = 2e6;
/* Each time that the table fills, it turns to blocks so much larger, which are far fewer. */
static const double least_area_growth = 8;

/* The first block of a class. */
typedef struct {
    Corner corner;
    Pose pose;
} Original;

typedef struct {
    const AssemblyTarget *target;
    bool is_mirrored; /* the target is a lower triangle, and the upper one gets its transpose */
    Entries entries;
    PairTable classes;
    Poses poses;
    Original *originals; /* by class */
    size_t original_capacity;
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

static void mirror_tiles(const Plan *plan) {
#pragma omp parallel for schedule(guided)
    for (size_t t = 0; t < plan->tile_count; t++) {
        const Block *tile = &plan->tiles[t];
        const Copy copy = {.from = {tile->row, tile->column},
                           .to = {tile->column, tile->row},
                           .rows = (size_t)tile->columns->elements,
                           .end_column = (size_t)tile->rows->elements,
                           .is_transposed = true};
        if (!tile->is_diagonal) {
            copy_run(&plan->target->matrix, &copy);
        }
    }
}

static Status flush(Context *context, Plan *plan) {
    const Matrix *matrix = &plan->target->matrix;
    if (plan->tile_count > 0) {
        TRY(entries_compute(context, &plan->entries, plan->tile_count, plan->tiles, matrix));
    }
    if (plan->is_mirrored) {
        mirror_tiles(plan);
    }
    copies_run(matrix, plan->copy_count, plan->copies);
    plan->tile_count = plan->copy_count = 0;
    return report_progress(context, "assembly", fmin(plan->planned / plan->total, 1));
}

/* In strips of columns, so that threads can share a large block. */
static Status plan_strips(Context *context, Plan *plan, const Copy *whole) {
    const size_t width = (COPY_ENTRIES + whole->rows - 1) / whole->rows;
    for (size_t j = 0; j < whole->end_column; j += width) {
        Copy *strip = &plan->copies[plan->copy_count++];
        *strip = *whole;
        strip->first_column = j;
        strip->end_column = j + width < whole->end_column ? j + width : whole->end_column;
        if (plan->copy_count == COPY_BATCH) {
            TRY(flush(context, plan));
        }
    }
    return HBEM_OK;
}

/* Where both triangles are filled, every block has its transpose at hand. So only tiles are ever
 * transposed, and the matrix is symmetric to the last bit. */
static Status plan_copy(Context *context, Plan *plan, const Block *block, const PosedPair *posed,
                        const Original *original, Corner to) {
    const AssemblyTarget *target = plan->target;
    const Reordering rows = poses_reordering(&plan->poses, original->pose, posed, 0);
    const Reordering columns = poses_reordering(&plan->poses, original->pose, posed, 1);
    Copy copy = {.depth = block->rows->index + block->columns->index,
                 .from = original->corner,
                 .to = to,
                 .rows = (size_t)block->rows->elements,
                 .end_column = (size_t)block->columns->elements,
                 .row_sources = rows.sources,
                 .column_targets = columns.targets,
                 .is_transposed = original->pose.is_swapped != posed->pose.is_swapped,
                 .is_lower = block->is_diagonal && target->is_lower && !plan->is_mirrored};
    if (!plan->is_mirrored || block->is_diagonal) {
        return plan_strips(context, plan, &copy);
    }
    copy.from = copy.is_transposed ? corner_mirrored(copy.from) : copy.from;
    copy.is_transposed = false;
    const Copy twin = {.depth = copy.depth,
                       .from = corner_mirrored(copy.from),
                       .to = corner_mirrored(to),
                       .rows = copy.end_column,
                       .end_column = copy.rows,
                       .row_sources = columns.sources,
                       .column_targets = rows.targets};
    TRY(plan_strips(context, plan, &copy));
    return plan_strips(context, plan, &twin);
}

/* The block's class if it is known. Otherwise NO_CLASS, and the block becomes its class's first. */
static Status look_up(Context *context, Plan *plan, const Block *block, const PosedPair *posed,
                      Corner corner, size_t *known) {
    PairTable *classes = &plan->classes;
    const size_t count = classes->count;
    const void *first_tag = block->is_diagonal ? NULL : posed->pieces[0];
    if (!block->is_diagonal &&
        block->rows->elements * block->columns->elements < plan->least_area) {
        *known = pair_table_find(classes, first_tag, posed->pieces[1], &posed->placement);
        return HBEM_OK;
    }
    TRY(pair_table_add(context, classes, first_tag, posed->pieces[1], &posed->placement, known));
    if (*known < count) {
        return HBEM_OK;
    }
    *known = NO_CLASS;
    Original *originals =
        grow(context, plan->originals, &plan->original_capacity, count + 1, sizeof *originals);
    if (!originals) {
        return HBEM_OUT_OF_MEMORY;
    }
    plan->originals = originals;
    originals[count] = (Original){corner, posed->pose};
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
    PosedPair posed;
    poses_standardise(block->is_diagonal ? &(const Poses){0} : &plan->poses, block->rows,
                      block->columns, pair->placement, &posed);
    TRY(look_up(context, plan, block, &posed, corner, &known));
    if (known == NO_CLASS && !entries_is_tile(&plan->entries, block)) {
        *split = parts;
        return HBEM_OK;
    }
    plan->planned += block->rows->elements * block->columns->elements *
                     (target->is_lower && !block->is_diagonal ? 2 : 1);
    if (known != NO_CLASS) {
        return plan_copy(context, plan, block, &posed, &plan->originals[known], corner);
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
    const double class_bytes = (double)(pair_table_class_bytes(whole->shape->n) + sizeof(Original));
    plan->class_limit = plan->class_step =
        (size_t)(table_bytes(plan->total * sizeof(double complex)) / class_bytes);
    plan->tiles = allocate(context, TILE_BATCH, sizeof *plan->tiles);
    plan->copies = allocate(context, COPY_BATCH, sizeof *plan->copies);
    if (!plan->tiles || !plan->copies) {
        return HBEM_OUT_OF_MEMORY;
    }
    TRY(entries_create(context, elements, &plan->entries));
    /* Neither a collocation point nor a high-order rule's nodes have the attractor's symmetries. */
    const Discretisation *discretisation = &elements->discretisation;
    if (discretisation->rule == HBEM_RULE_BARYCENTRE && !discretisation->is_collocation) {
        TRY(poses_create(context, &elements->mesh, &plan->poses));
    }
    Placement identity;
    placement_identity(whole->shape->n, &identity);
    WalkedPair pair = walked_pieces(whole, whole, &identity, 1);
    pair.is_diagonal = true;
    TRY(pair_walk(context, &planning, plan, &pair));
    return flush(context, plan);
}

static Status fill(Context *context, Elements *elements, const AssemblyTarget *target,
                   bool is_mirrored) {
    Plan plan = {.target = target,
                 .is_mirrored = is_mirrored,
                 .least_area = 1,
                 .total = fmax((double)target->matrix.rows * (double)target->matrix.columns, 1)};
    const Status status = run_plan(context, elements, &plan);
    entries_free(&plan.entries);
    pair_table_free(&plan.classes);
    poses_free(&plan.poses);
    free(plan.originals);
    free(plan.tiles);
    free(plan.copies);
    return status;
}

Status assemble(Context *context, Elements *elements, const AssemblyTarget *target) {
    return fill(context, elements, target, false);
}

Status assemble_symmetric(Context *context, Elements *elements, const Matrix *matrix) {
    const AssemblyTarget lower = whole_target(matrix, true);
    return fill(context, elements, &lower, true);
}
