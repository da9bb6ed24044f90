#include "geometry/pairs/types.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/random.h"

/* A piece in some frame. Without a type, its placement leads from its shape's own frame. */
typedef struct {
    const Form *form;
    PieceType *type;
    Placement placement;
} Placed;

typedef struct {
    Placed *items;
    size_t count, capacity;
} PlacedList;

static Status append(Context *context, PlacedList *list, const Placed *piece) {
    Placed *items = grow(context, list->items, &list->capacity, list->count + 1, sizeof *items);
    if (!items) {
        return HBEM_OUT_OF_MEMORY;
    }
    list->items = items;
    items[list->count++] = *piece;
    return HBEM_OK;
}

Status types_class(Context *context, TypeTable *table, const Placement *placement, Index *index) {
    size_t found = 0;
    TRY(pair_table_add(context, &table->classes, NULL, NULL, placement, &found));
    *index = (Index)found;
    return HBEM_OK;
}

void types_placement(const TypeTable *table, Index index, Placement *placement) {
    const void *unused = NULL;
    pair_table_get(&table->classes, index, &unused, &unused, placement);
}

static Placed placed_member(const TypeTable *table, const Member *member) {
    Placed piece = {.form = member->type->form, .type = member->type};
    types_placement(table, member->placement, &piece.placement);
    return piece;
}

static Status placed_child(Context *context, TypeTable *table, const Placed *piece, size_t m,
                           Placed *child) {
    *child = (Placed){.form = piece->form->children[m]};
    if (!piece->type) {
        placement_split_second(&piece->placement, piece->form->shape, m, &child->placement);
        return HBEM_OK;
    }
    TRY(type_children(context, table, piece->type));
    const Placed own = placed_member(table, &piece->type->children.items[m]);
    child->type = own.type;
    placement_compose(&piece->placement, &own.placement, &child->placement);
    return HBEM_OK;
}

/* Splits a piece down to a ratio, and lists the parts: with `own`, only its neighbours. */
static Status collect(Context *context, TypeTable *table, const Form *own, const Placed *piece,
                      double ratio, PlacedList *list) {
    Index site = 0;
    if (own) {
        TRY(sites_find_neighbour(context, &table->sites, own, piece->form, &piece->placement,
                                 &site));
    }
    if (site == NO_INDEX) {
        return HBEM_OK;
    }
    if (piece->placement.map.ratio <= ratio * (1 + SIZE_TIE)) {
        return append(context, list, piece);
    }
    for (size_t m = 0; m < piece->form->shape->child_count; m++) {
        Placed child;
        TRY(placed_child(context, table, piece, m, &child));
        TRY(collect(context, table, own, &child, ratio, list));
    }
    return HBEM_OK;
}

/* Splits a neighbour down to a ratio, but only once: a solid beside a sparse set would give
 * thousands of parts. */
static Status collect_parts(Context *context, TypeTable *table, const Placed *neighbour,
                            double ratio, PlacedList *list) {
    return collect(context, table, NULL, neighbour,
                   fmax(ratio, neighbour->form->shape->largest_ratio), list);
}

/* The neighbours of one piece of a list among the others, in its frame. */
static Status collect_neighbours(Context *context, TypeTable *table, const PlacedList *pieces,
                                 size_t own, PlacedList *found) {
    const Placed *piece = &pieces->items[own];
    found->count = 0;
    for (size_t i = 0; i < pieces->count; i++) {
        if (i != own) {
            Placed other = {.form = pieces->items[i].form, .type = pieces->items[i].type};
            placement_relative(&piece->placement, &pieces->items[i].placement, &other.placement);
            TRY(collect(context, table, piece->form, &other, 1, found));
        }
    }
    return HBEM_OK;
}

static int rising(const void *a, const void *b) {
    return (*(const Index *)a > *(const Index *)b) - (*(const Index *)a < *(const Index *)b);
}

static Status find_type(Context *context, TypeTable *table, const Form *form, size_t count,
                        const Index *sites, PieceType **type) {
    uint64_t hash = form->index;
    for (size_t i = 0; i < count; i++) {
        hash = random_bits(&hash) ^ sites[i];
    }
    hash = random_bits(&hash);
    IndexKey key = {{(Index)hash, (Index)(hash >> 32), 0}};
    for (Index index; (index = index_table_find(&table->by_sites, key)) != NO_INDEX; key.of[2]++) {
        *type = table->types[index];
        if ((*type)->form == form && (*type)->site_count == count &&
            memcmp((*type)->sites, sites, count * sizeof *sites) == 0) {
            return HBEM_OK;
        }
    }
    PieceType **types = grow(context, (void *)table->types, &table->capacity, table->count + 1,
                             sizeof(PieceType *));
    table->types = types ? types : table->types;
    PieceType *made = pool_allocate(context, &table->pool, 1, sizeof *made + count * sizeof *sites);
    if (!types || !made) {
        return HBEM_OUT_OF_MEMORY;
    }
    *made = (PieceType){.form = form,
                        .index = (Index)table->count,
                        .site_count = count,
                        .sites = (Index *)(made + 1)};
    memcpy(made->sites, sites, count * sizeof *sites);
    TRY(index_table_add(context, &table->by_sites, key, table->count));
    *type = types[table->count++] = made;
    return HBEM_OK;
}

/* Turns the piece so that its sites come first in some fixed order. Of the turns that do, it takes
 * the same orientation each time, so that classes repeat. `sites` has room for three lists. */
static Status turn_into_type(Context *context, TypeTable *table, const Placed *piece, size_t count,
                             Index *sites, Member *member) {
    const Symmetries *group = &piece->form->group;
    Index *turned = sites + count;
    Index *least = turned + count;
    Placement best = piece->placement;
    for (size_t g = 0; g < group->count; g++) {
        for (size_t i = 0; i < count; i++) {
            TRY(sites_turn(context, &table->sites, piece->form, g, sites[i], &turned[i]));
        }
        qsort(turned, count, sizeof *turned, rising);
        Similarity map;
        similarity_compose(&piece->placement.map, &group->turns[g], &map);
        const int order = g == 0 ? -1 : memcmp(turned, least, count * sizeof *turned);
        if (order < 0 || (order == 0 && orientation_rank(&map) > orientation_rank(&best.map))) {
            memcpy(least, turned, count * sizeof *turned);
            best.map = map;
            member->turn = (Index)g;
        }
    }
    best.slack += piece->form->shape->resolution * best.map.ratio;
    member->ratio = best.map.ratio;
    TRY(types_class(context, table, &best, &member->placement));
    return find_type(context, table, piece->form, count, least, &member->type);
}

static Status type_piece(Context *context, TypeTable *table, const Placed *piece,
                         const PlacedList *neighbours, Member *member) {
    Index *sites = allocate(context, 3 * neighbours->count, sizeof *sites);
    Status status = sites ? HBEM_OK : HBEM_OUT_OF_MEMORY;
    for (size_t i = 0; i < neighbours->count && status == HBEM_OK; i++) {
        const Placed *other = &neighbours->items[i];
        status = sites_find_neighbour(context, &table->sites, piece->form, other->form,
                                      &other->placement, &sites[i]);
    }
    if (status == HBEM_OK) {
        status = turn_into_type(context, table, piece, neighbours->count, sites, member);
    }
    free(sites);
    return status;
}

/* Types pieces `first` to `end` - 1 of a list, among all of it. */
static Status type_among(Context *context, TypeTable *table, const PlacedList *pieces, size_t first,
                         size_t end, Member *members) {
    PlacedList neighbours = {0};
    Status status = HBEM_OK;
    for (size_t i = first; i < end && status == HBEM_OK; i++) {
        status = collect_neighbours(context, table, pieces, i, &neighbours);
        if (status == HBEM_OK) {
            status = type_piece(context, table, &pieces->items[i], &neighbours, &members[i]);
        }
    }
    free(neighbours.items);
    return status;
}

/* The type's children and then its neighbours down to a ratio, all without types. */
static Status list_bare(Context *context, TypeTable *table, const PieceType *type, double ratio,
                        PlacedList *pieces) {
    const Shape *shape = type->form->shape;
    for (size_t m = 0; m < shape->child_count; m++) {
        const Placed child = {type->form->children[m], NULL, {shape->maps[m], shape->resolution}};
        TRY(append(context, pieces, &child));
    }
    for (size_t i = 0; i < type->site_count; i++) {
        Placed neighbour = {0};
        neighbour.form = sites_get(&table->sites, type->sites[i], &neighbour.placement);
        TRY(collect_parts(context, table, &neighbour, ratio, pieces));
    }
    return HBEM_OK;
}

static Status allocate_members(Context *context, TypeTable *table, size_t count, Members *members) {
    *members = (Members){count, pool_allocate(context, &table->pool, count, sizeof(Member))};
    return members->items ? HBEM_OK : HBEM_OUT_OF_MEMORY;
}

Status type_children(Context *context, TypeTable *table, PieceType *type) {
    if (type->children.items) {
        return HBEM_OK;
    }
    Members children;
    TRY(allocate_members(context, table, type->form->shape->child_count, &children));
    PlacedList pieces = {0};
    Status status = list_bare(context, table, type, 1, &pieces);
    if (status == HBEM_OK) {
        status = type_among(context, table, &pieces, 0, children.count, children.items);
    }
    free(pieces.items);
    TRY(status);
    type->children = children;
    for (size_t m = 0; m < children.count; m++) {
        PieceType *child = children.items[m].type;
        if (!child->parent && child->index > type->index) {
            child->parent = type;
            child->child = m;
        }
    }
    return HBEM_OK;
}

static Status store_members(Context *context, TypeTable *table, const PlacedList *pieces,
                            Members *members) {
    Members made;
    TRY(allocate_members(context, table, pieces->count, &made));
    for (size_t i = 0; i < pieces->count; i++) {
        const Placed *piece = &pieces->items[i];
        made.items[i] = (Member){.type = piece->type, .ratio = piece->placement.map.ratio};
        TRY(types_class(context, table, &piece->placement, &made.items[i].placement));
    }
    *members = made;
    return HBEM_OK;
}

static Status find_neighbours(Context *context, TypeTable *table, PieceType *type);

/* As list_bare, with the types that they have where the type was first met. */
static Status list_typed(Context *context, TypeTable *table, PieceType *type, double ratio,
                         PlacedList *pieces) {
    TRY(type_children(context, table, type));
    TRY(find_neighbours(context, table, type));
    for (size_t m = 0; m < type->children.count; m++) {
        const Placed child = placed_member(table, &type->children.items[m]);
        TRY(append(context, pieces, &child));
    }
    for (size_t i = 0; i < type->neighbours.count; i++) {
        const Placed neighbour = placed_member(table, &type->neighbours.items[i]);
        TRY(collect_parts(context, table, &neighbour, ratio, pieces));
    }
    return HBEM_OK;
}

static Status find_neighbours(Context *context, TypeTable *table, PieceType *type) {
    if (type->neighbours.items || !type->parent) {
        return HBEM_OK;
    }
    PlacedList around = {0};
    PlacedList found = {0};
    Status status = list_typed(context, table, type->parent, 1, &around);
    if (status == HBEM_OK) {
        status = collect_neighbours(context, table, &around, type->child, &found);
    }
    if (status == HBEM_OK) {
        status = store_members(context, table, &found, &type->neighbours);
    }
    free(around.items);
    free(found.items);
    return status;
}

static Status fill_patch(Context *context, TypeTable *table, PieceType *type, PlacedList *pieces,
                         Members *members) {
    const double ratio = type->form->shape->largest_ratio;
    if (!table->resolves_outlines) {
        TRY(list_typed(context, table, type, ratio, pieces));
        return store_members(context, table, pieces, members);
    }
    TRY(type_children(context, table, type));
    TRY(list_bare(context, table, type, ratio, pieces));
    TRY(allocate_members(context, table, pieces->count, members));
    memcpy(members->items, type->children.items, type->children.count * sizeof(Member));
    return type_among(context, table, pieces, type->children.count, pieces->count, members->items);
}

Status type_patch_members(Context *context, TypeTable *table, PieceType *type, Members *members) {
    PlacedList pieces = {0};
    const Status status = fill_patch(context, table, type, &pieces, members);
    free(pieces.items);
    return status;
}

Status types_create(Context *context, const Shape *whole, const Index *layers, double gap,
                    TypeTable *table) {
    *table = (TypeTable){0};
    TRY(sites_create(context, whole, layers, gap, &table->sites));
    Placement identity;
    placement_identity(whole->n, &identity);
    /* Its tag keeps out two pieces that differ only by rounding, whose rows would then be equal. */
    size_t diagonal = 0;
    TRY(pair_table_add(context, &table->classes, whole, NULL, &identity, &diagonal));
    const Index no_sites = 0;
    PieceType *root = NULL;
    return find_type(context, table, table->sites.forms, 0, &no_sites, &root);
}

void types_free(TypeTable *table) {
    sites_free(&table->sites);
    pair_table_free(&table->classes);
    index_table_free(&table->by_sites);
    index_table_free(&table->by_pair);
    free((void *)table->types);
    free((void *)table->pairings);
    pool_free(&table->pool);
    *table = (TypeTable){0};
}
