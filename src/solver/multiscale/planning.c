#include "solver/multiscale/planning.h"

#include <math.h>

#include "geometry/pairs/cover.h"
#include "solver/multiscale/levels.h"
#include "solver/multiscale/tuning.h"

Status hierarchy_want_moments(Context *context, Hierarchy *hierarchy, Kind *kind,
                              Precision precision, size_t reach) {
    Moments *moments = &kind->moments[precision][reach];
    if (!moments->points) {
        TRY(level_want_skeleton(context, hierarchy, kind->level, precision, reach));
        moments->points = &kind->level->skeletons[precision][reach]->points;
    }
    return HBEM_OK;
}

static void come_after(Index earlier, Index *stage) {
    *stage = earlier + 1 > *stage ? earlier + 1 : *stage;
}

/* Fills in the blocks of a pairing, and puts the stage after theirs. */
static Status plan_pairing(Context *context, Hierarchy *hierarchy, const Pairing *pairing,
                           Kind *const *rows, Kind *const *columns, Precision precision,
                           Index *blocks, Index *stage) {
    const size_t width = pairing->columns.count;
    for (size_t i = 0; i < pairing->rows.count; i++) {
        for (size_t j = 0; j < (pairing->is_symmetric ? i + 1 : width); j++) {
            const OrderedPair *pair = &pairing->pairs[i * width + j];
            Index *block = &blocks[i * width + j];
            TRY(hierarchy_block(context, hierarchy, pair->is_swapped ? columns[j] : rows[i],
                                pair->is_swapped ? rows[i] : columns[j], pair->placement, precision,
                                block));
            come_after(hierarchy->blocks[*block].stage, stage);
        }
    }
    return HBEM_OK;
}

static Status allocate_pairs(Context *context, Hierarchy *hierarchy, const Pairing *pairing,
                             Index **blocks) {
    const size_t count = pairing->rows.count * pairing->columns.count;
    hierarchy->pair_count += (double)count;
    hierarchy->work->operations +=
        pair_operations * (double)count / (pairing->is_symmetric ? 2 : 1);
    *blocks = pool_allocate(context, &hierarchy->plan_pool, count, sizeof(Index));
    return *blocks ? HBEM_OK : HBEM_OUT_OF_MEMORY;
}

static Status plan_patch(Context *context, Hierarchy *hierarchy, Kind *kind) {
    const double known_pairs = hierarchy->types->pair_count;
    TRY(type_patch(context, hierarchy->types, kind->type));
    hierarchy->work->operations += class_operations * (hierarchy->types->pair_count - known_pairs);
    const Pairing *patch = kind->type->patch;
    kind->members = pool_allocate(context, &hierarchy->pool, patch->rows.count, sizeof(Kind *));
    if (!kind->members) {
        return HBEM_OUT_OF_MEMORY;
    }
    hierarchy->bytes += (double)(patch->rows.count * sizeof(Kind *));
    for (size_t i = 0; i < patch->rows.count; i++) {
        const Member *member = &patch->rows.items[i];
        TRY(hierarchy_kind(context, hierarchy, member->type, kind->level->size * member->ratio,
                           &kind->members[i]));
        TRY(hierarchy_want_moments(context, hierarchy, kind->members[i], ROUGH, 0));
    }
    TRY(allocate_pairs(context, hierarchy, patch, &kind->patch_blocks));
    TRY(plan_pairing(context, hierarchy, patch, kind->members, kind->members, ROUGH,
                     kind->patch_blocks, &kind->stage));
    TRY(hierarchy_afford_plan(context, hierarchy));
    return report_progress(context, "neighbourhoods", 0);
}

static Status plan_children(Context *context, Hierarchy *hierarchy, Kind *kind) {
    TRY(type_children(context, hierarchy->types, kind->type));
    const Members *children = &kind->type->children;
    kind->members = pool_allocate(context, &hierarchy->pool, children->count, sizeof(Kind *));
    if (!kind->members) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t m = 0; m < children->count; m++) {
        const Member *child = &children->items[m];
        TRY(hierarchy_kind(context, hierarchy, child->type, kind->level->size * child->ratio,
                           &kind->members[m]));
        come_after(kind->members[m]->stage, &kind->stage);
    }
    return HBEM_OK;
}

static bool may_be_covered(const Level *level) {
    return level->form->layer > 0 && level->mass == 0;
}

/* Where a part lies on another, they could share the charge in any way, and the bases of different
 * patches would not fit together. So covered pieces get none. */
static Status decide_cover(Context *context, Hierarchy *hierarchy, Kind *kind) {
    const Level *level = kind->level;
    const Schedule *schedule = &hierarchy->schedule;
    if (level->is_leaf || level->size <= schedule->cover_size) {
        kind->is_covered =
            type_is_covered(hierarchy->types, kind->type, level->size, schedule->cover_gap);
    }
    if (level->is_leaf || kind->is_covered) {
        return HBEM_OK;
    }
    TRY(plan_children(context, hierarchy, kind));
    kind->is_covered = true;
    for (size_t m = 0; m < kind->type->children.count; m++) {
        kind->is_covered &= kind->members[m]->is_covered;
    }
    kind->members = NULL;
    return HBEM_OK;
}

Status hierarchy_kind(Context *context, Hierarchy *hierarchy, PieceType *type, double size,
                      Kind **kind) {
    Level *level = NULL;
    TRY(level_find(context, hierarchy, type->form, size, &level));
    /* A point charge or linear functions do not depend on the neighbours. */
    const bool is_shared = (level->is_leaf || level->is_linear) && !may_be_covered(level);
    const IndexKey key = {{is_shared ? NO_INDEX : type->index, level->index}};
    const Index known = index_table_find(&hierarchy->kind_table, key);
    if (known != NO_INDEX) {
        *kind = hierarchy->kinds[known];
        return HBEM_OK;
    }
    Kind **kinds = grow(context, (void *)hierarchy->kinds, &hierarchy->kind_capacity,
                        hierarchy->kind_count + 1, sizeof(Kind *));
    hierarchy->kinds = kinds ? kinds : hierarchy->kinds;
    Kind *made = pool_allocate(context, &hierarchy->pool, 1, sizeof *made);
    if (!kinds || !made) {
        return HBEM_OUT_OF_MEMORY;
    }
    made->type = type;
    made->level = level;
    made->index = (Index)hierarchy->kind_count;
    *kind = kinds[hierarchy->kind_count++] = made;
    TRY(index_table_add(context, &hierarchy->kind_table, key, made->index));
    TRY(hierarchy_want_moments(context, hierarchy, made, FINE, 0));
    if (may_be_covered(level)) {
        TRY(decide_cover(context, hierarchy, made));
    }
    if (!level->is_leaf && !made->is_covered) {
        TRY((level->is_linear ? plan_children : plan_patch)(context, hierarchy, made));
    }
    come_after(made->stage, &hierarchy->stage_count);
    return HBEM_OK;
}

/* Finds its reaches, or else its split. */
static Status shape_block(Context *context, Hierarchy *hierarchy, Block *block) {
    Placement placement;
    types_placement(hierarchy->types, block->placement, &placement);
    const double distance = vector_norm(placement.map.n, placement.map.shift);
    const double radii[2] = {block->first->level->form->shape->radius,
                             block->second->level->form->shape->radius * placement.map.ratio};
    bool is_close = false;
    for (int side = 0; side < 2; side++) {
        block->reaches[side] = reach_index((distance - radii[!side]) / radii[side]);
        is_close |= block->reaches[side] == REACH_COUNT;
    }
    if (!is_close) {
        return HBEM_OK;
    }
    block->reaches[0] = block->reaches[1] = 0;
    if (!block->first->members || block->second->is_covered ||
        (placement.map.ratio >= 1 - SIZE_TIE && !block->second->members)) {
        return HBEM_OK;
    }
    const double known_pairs = hierarchy->types->pair_count;
    TRY(pair_parts(context, hierarchy->types, block->first->type, block->second->type,
                   block->placement, &block->split));
    hierarchy->work->operations += class_operations * (hierarchy->types->pair_count - known_pairs);
    return allocate_pairs(context, hierarchy, block->split, &block->parts);
}

static Status add_block(Context *context, Hierarchy *hierarchy, Block *block, IndexKey key,
                        Index *index) {
    TRY(shape_block(context, hierarchy, block));
    Block *blocks = grow(context, hierarchy->blocks, &hierarchy->block_capacity,
                         hierarchy->block_count + 1, sizeof *blocks);
    if (!blocks) {
        return HBEM_OUT_OF_MEMORY;
    }
    hierarchy->blocks = blocks;
    hierarchy->work->operations += block_overhead;
    *index = (Index)hierarchy->block_count++;
    return index_table_add(context, &block->first->level->blocks, key, *index);
}

Status hierarchy_block(Context *context, Hierarchy *hierarchy, Kind *first, Kind *second,
                       Index placement, Precision precision, Index *index) {
    const IndexKey key = {{first->index, second->index, placement}};
    *index = index_table_find(&first->level->blocks, key);
    if (*index != NO_INDEX && hierarchy->blocks[*index].precision <= precision) {
        return HBEM_OK;
    }
    Block block = {.first = first, .second = second, .placement = placement};
    if (*index == NO_INDEX) {
        TRY(add_block(context, hierarchy, &block, key, index));
    } else {
        block = hierarchy->blocks[*index];
    }
    block.precision = precision;
    come_after(first->stage, &block.stage);
    come_after(second->stage, &block.stage);
    if (block.split) {
        TRY(plan_pairing(context, hierarchy, block.split, first->members, block_columns(&block),
                         precision, block.parts, &block.stage));
    } else {
        TRY(hierarchy_want_moments(context, hierarchy, first, precision, block.reaches[0]));
        TRY(hierarchy_want_moments(context, hierarchy, second, precision, block.reaches[1]));
    }
    hierarchy->blocks[*index] = block;
    come_after(block.stage, &hierarchy->stage_count);
    return HBEM_OK;
}
