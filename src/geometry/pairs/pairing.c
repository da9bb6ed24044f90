#include "geometry/pairs/pairing.h"

#include <math.h>

/* Tells the two directions of a pair apart, but for chance. */
static double shift_rank(const Similarity *map) {
    static const double weights[MAX_AMBIENT] = {1, 0.3183099, 0.1353353};
    double rank = 0;
    for (int a = 0; a < MAX_AMBIENT; a++) {
        rank += a < map->n ? weights[a] * map->shift[a] : 0;
    }
    return rank;
}

Status order_pair(Context *context, TypeTable *table, const PieceType *row_type,
                  const Placement *row, const PieceType *column_type, const Placement *column,
                  OrderedPair *pair) {
    const bool is_tie = fabs(column->map.ratio - row->map.ratio) <= SIZE_TIE * row->map.ratio;
    pair->is_swapped =
        is_tie ? column_type->index < row_type->index : column->map.ratio > row->map.ratio;
    Placement placements[2];
    placement_relative(pair->is_swapped ? column : row, pair->is_swapped ? row : column,
                       &placements[pair->is_swapped]);
    if (is_tie && column_type == row_type) {
        placement_relative(column, row, &placements[1]);
        pair->is_swapped =
            shift_rank(&placements[1].map) > shift_rank(&placements[0].map) + placements[0].slack;
    }
    return types_class(context, table, &placements[pair->is_swapped], &pair->placement);
}

/* The columns lie in a frame which has this class in that of the rows. */
static Status pair_up(Context *context, TypeTable *table, Index frame_class, Pairing *pairing) {
    const Members *rows = &pairing->rows;
    const Members *columns = &pairing->columns;
    pairing->pairs =
        pool_allocate(context, &table->pool, rows->count * columns->count, sizeof(OrderedPair));
    if (!pairing->pairs) {
        return HBEM_OUT_OF_MEMORY;
    }
    table->pair_count += (double)(rows->count * columns->count);
    Placement frame;
    types_placement(table, frame_class, &frame);
    for (size_t j = 0; j < columns->count; j++) {
        Placement own;
        Placement column;
        types_placement(table, columns->items[j].placement, &own);
        placement_compose(&frame, &own, &column);
        for (size_t i = pairing->is_symmetric ? j + 1 : 0; i < rows->count; i++) {
            types_placement(table, rows->items[i].placement, &own);
            TRY(order_pair(context, table, rows->items[i].type, &own, columns->items[j].type,
                           &column, &pairing->pairs[i * columns->count + j]));
        }
    }
    return HBEM_OK;
}

Status type_patch(Context *context, TypeTable *table, PieceType *type) {
    if (type->patch) {
        return HBEM_OK;
    }
    Pairing *patch = pool_allocate(context, &table->pool, 1, sizeof *patch);
    if (!patch) {
        return HBEM_OUT_OF_MEMORY;
    }
    TRY(type_patch_members(context, table, type, &patch->rows));
    patch->columns = patch->rows;
    patch->is_symmetric = true;
    TRY(pair_up(context, table, DIAGONAL_CLASS, patch));
    type->patch = patch;
    return HBEM_OK;
}

static Status split_pair(Context *context, TypeTable *table, PieceType *first, PieceType *second,
                         Index placement, Pairing *parts) {
    TRY(type_children(context, table, first));
    parts->rows = first->children;
    parts->is_symmetric = placement == DIAGONAL_CLASS;
    Placement map;
    types_placement(table, placement, &map);
    if (map.map.ratio >= 1 - SIZE_TIE) {
        TRY(type_children(context, table, second));
        parts->columns = second->children;
    } else {
        Member *whole = (Member *)(parts + 1);
        *whole = (Member){.type = second, .placement = DIAGONAL_CLASS, .ratio = 1};
        parts->columns = (Members){1, whole};
    }
    return pair_up(context, table, placement, parts);
}

Status pair_parts(Context *context, TypeTable *table, PieceType *first, PieceType *second,
                  Index placement, const Pairing **parts) {
    const IndexKey key = {{first->index, second->index, placement}};
    const Index known = index_table_find(&table->by_pair, key);
    if (known != NO_INDEX) {
        *parts = table->pairings[known];
        return HBEM_OK;
    }
    const Pairing **pairings = grow(context, (void *)table->pairings, &table->pairing_capacity,
                                    table->pairing_count + 1, sizeof(Pairing *));
    table->pairings = pairings ? pairings : table->pairings;
    Pairing *made = pool_allocate(context, &table->pool, 1, sizeof *made + sizeof(Member));
    if (!pairings || !made) {
        return HBEM_OUT_OF_MEMORY;
    }
    TRY(split_pair(context, table, first, second, placement, made));
    TRY(index_table_add(context, &table->by_pair, key, table->pairing_count));
    *parts = pairings[table->pairing_count++] = made;
    return HBEM_OK;
}
