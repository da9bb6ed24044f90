/* A piece lies on a closed set if all its descendants, however small, have a neighbour there. */
#include "geometry/pairs/cover.h"

static bool has_higher_neighbour(const TypeTable *table, const PieceType *type) {
    bool has = false;
    for (size_t s = 0; s < type->site_count; s++) {
        Placement placement;
        const Shape *other = sites_get(&table->sites, type->sites[s], &placement)->shape;
        has |= other->dimension > type->form->shape->dimension;
    }
    return has;
}

static bool has_covered_children(const PieceType *type) {
    bool has = true;
    for (size_t m = 0; m < type->children.count; m++) {
        has &= type->children.items[m].type->is_covered;
    }
    return has;
}

/* Counts the covered ones among the types so far and their descendants. */
static Status mark(Context *context, TypeTable *table, size_t *count) {
    for (size_t t = 0; t < table->count; t++) {
        TRY(type_children(context, table, table->types[t]));
        table->types[t]->is_covered = has_higher_neighbour(table, table->types[t]);
    }
    *count = table->count;
    for (size_t before = SIZE_MAX; *count < before;) {
        before = *count;
        *count = 0;
        for (size_t t = 0; t < table->count; t++) {
            table->types[t]->is_covered &= has_covered_children(table->types[t]);
            *count += table->types[t]->is_covered;
        }
    }
    return HBEM_OK;
}

Status types_mark_covered(Context *context, TypeTable *table) {
    size_t count = 0;
    TRY(mark(context, table, &count));
    if (count == 0) {
        return HBEM_OK;
    }
    for (size_t t = 1; t < table->count; t++) {
        Members patch;
        TRY(type_patch_members(context, table, table->types[t], &patch));
    }
    return mark(context, table, &count);
}
