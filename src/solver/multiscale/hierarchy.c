#include "solver/multiscale/hierarchy.h"

#include <math.h>
#include <stdlib.h>

#include "field/charge_tree.h"

/* Asking the system for its free memory reads several files, so a plan may grow this much first. */
static const double unchecked_growth = 1.01;

const double SKELETON_REACHES[REACH_COUNT] = {REACH, 2.8, 3.7, 5.2, 8, 16, INFINITY};

unsigned char reach_index(double reach) {
    unsigned char index = PLANE_WAVES;
    while (index > 0 && SKELETON_REACHES[index - 1] > reach) {
        index--;
    }
    return index > 0 ? index - 1 : REACH_COUNT;
}

void kind_free(Kind *kind) {
    free(kind->totals);
    matrix_free(&kind->basis);
    matrix_free(&kind->transposed);
    free(kind->weights);
    for (size_t j = 0; j < (size_t)PRECISION_COUNT * REACH_COUNT; j++) {
        matrix_free(&kind->moments[j / REACH_COUNT][j % REACH_COUNT].charges);
        matrix_free(&kind->moments[j / REACH_COUNT][j % REACH_COUNT].transposed);
    }
}

void kind_borrow(Kind *kind, const Kind *from) {
    kind->width = from->width;
    kind->weights = from->weights;
    kind->totals = from->totals;
    kind->basis = from->basis;
    kind->transposed = from->transposed;
    for (size_t j = 0; j < (size_t)PRECISION_COUNT * REACH_COUNT; j++) {
        Moments *moments = &kind->moments[j / REACH_COUNT][j % REACH_COUNT];
        moments->charges = from->moments[j / REACH_COUNT][j % REACH_COUNT].charges;
        moments->transposed = from->moments[j / REACH_COUNT][j % REACH_COUNT].transposed;
    }
}

/* An index table is at least a quarter full, and sorting into stages lists each block twice. */
double hierarchy_plan_bytes(const Hierarchy *hierarchy) {
    const TypeTable *types = hierarchy->types;
    const size_t listing = 4 * (sizeof(IndexKey) + sizeof(Index)) + 2 * sizeof(Index);
    return (double)(hierarchy->block_capacity * sizeof(Block) +
                    hierarchy->kind_count * sizeof(Kind) +
                    (hierarchy->block_count + hierarchy->kind_count) * listing) +
           hierarchy->top_block_bytes + hierarchy->pair_count * sizeof(Index) +
           types->pair_count * sizeof(OrderedPair) +
           (double)(types->classes.capacity * pair_table_class_bytes(types->classes.n));
}

Status hierarchy_afford(Context *context, const Hierarchy *hierarchy, double operations,
                        double bytes) {
    TRY(work_afford(context, hierarchy->work, operations,
                    hierarchy_plan_bytes(hierarchy) + hierarchy->bytes + bytes));
    hierarchy->work->operations += operations;
    return HBEM_OK;
}

Status hierarchy_afford_plan(Context *context, Hierarchy *hierarchy) {
    const Work *work = hierarchy->work;
    const double bytes = hierarchy_plan_bytes(hierarchy);
    if (bytes < unchecked_growth * hierarchy->afforded_plan_bytes &&
        work->operations <= work->operation_limit) {
        return HBEM_OK;
    }
    hierarchy->afforded_plan_bytes = bytes;
    return work_afford(context, work, 0, bytes);
}

void hierarchy_free_blocks(Hierarchy *hierarchy) {
    free(hierarchy->blocks);
    hierarchy->blocks = NULL;
    hierarchy->block_count = hierarchy->block_capacity = 0;
    hierarchy->pair_count = hierarchy->top_block_bytes = 0;
    for (size_t i = 0; i < hierarchy->level_count; i++) {
        index_table_free(&hierarchy->levels[i]->blocks);
    }
    pool_free(&hierarchy->plan_pool);
}

void hierarchy_free(Hierarchy *hierarchy, Index shared_stages) {
    hierarchy_free_blocks(hierarchy);
    for (size_t i = 0; i < hierarchy->kind_count; i++) {
        if (hierarchy->kinds[i]->stage >= shared_stages) {
            kind_free(hierarchy->kinds[i]);
        }
    }
    for (size_t i = 0; i < hierarchy->skeleton_count; i++) {
        far_skeleton_free(hierarchy->skeletons[i]);
    }
    free((void *)hierarchy->kinds);
    free((void *)hierarchy->skeletons);
    free((void *)hierarchy->levels);
    index_table_free(&hierarchy->kind_table);
    pool_free(&hierarchy->pool);
    *hierarchy = (Hierarchy){0};
}
