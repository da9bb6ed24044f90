#include "geometry/pairs/neighbours.h"

#include <math.h>
#include <stdlib.h>

#include "core/terms.h"
#include "geometry/pairs/walk.h"

enum { MAX_PLACEMENTS = 1 << 22, MAX_PLACEMENTS_A_PIECE = 1 << 15 };

typedef struct {
    PairTable *classes;
    double reach, least_size;
    size_t limit;
} Closure;

/* Splits the second piece until it is smaller than the first. */
static Status add_neighbour(Context *context, void *user, const WalkedPair *pair, Split *split) {
    const Closure *closure = user;
    const Similarity *map = &pair->placement->map;
    if (vector_norm(map->n, map->shift) - map->ratio * pair->second.shape->radius >
        closure->reach * pair->first.shape->radius) {
        return HBEM_OK;
    }
    const bool is_larger = map->ratio >= 1 - SIZE_TIE && pair->second.piece->children;
    if (is_larger && map->ratio * pow(pair->second.shape->largest_ratio, MOST_WALKED_LEVELS) < 1) {
        *split = SPLIT_SECOND;
        return HBEM_OK;
    }
    if (is_larger || closure->classes->count == closure->limit) {
        return FAIL(context, HBEM_OUT_OF_MEMORY,
                    "the pieces touch in too many different ways for the recursive solver; "
                    "for scattering, use %s on a given mesh",
                    term(context, TERM_DENSE_SOLVER));
    }
    size_t index = 0;
    return pair_table_add(context, closure->classes, pair->first.piece, pair->second.piece,
                          pair->placement, &index);
}

static const PairVisitor adding = {add_neighbour, NULL};

/* What lies round a piece lies round its children. */
static Status hand_down(Context *context, void *user, const WalkedPair *pair, Split *split) {
    const Closure *closure = user;
    *split = SPLIT_NEITHER;
    /* The slack has grown by the factor that the piece has shrunk by. */
    if (pair->is_diagonal ||
        pair->placement->slack * closure->least_size > pair->parent->first.shape->resolution) {
        return HBEM_OK;
    }
    return pair_walk(context, &adding, user, pair);
}

static size_t next_splittable(void *user, const WalkedPair *pair, bool of_first, size_t m) {
    (void)user;
    const Piece *piece = pair->first.piece;
    while (of_first && m < piece->shape->child_count && !piece->children[m]->children) {
        m++;
    }
    return m < piece->shape->child_count ? m : NO_CHILD;
}

static const PairVisitor handing_down = {hand_down, next_splittable};

static Status visit_siblings(Context *context, Closure *closure, const Piece *parent) {
    Placement identity;
    placement_identity(parent->shape->n, &identity);
    WalkedPair pair = walked_pieces(parent, parent, &identity, 1);
    pair.is_diagonal = true;
    return parent->children
               ? pair_walk_below(context, &handing_down, closure, &pair, SPLIT_SECOND_THEN_FIRST)
               : HBEM_OK;
}

static Status close_over(Context *context, Closure *closure, size_t count, const Piece *pieces) {
    for (size_t i = 0; i < count; i++) {
        TRY(visit_siblings(context, closure, &pieces[i]));
    }
    for (size_t next = 0; next < closure->classes->count; next++) {
        const void *first = NULL;
        const void *second = NULL;
        Placement placement;
        pair_table_get(closure->classes, next, &first, &second, &placement);
        const WalkedPair pair = walked_pieces(first, second, &placement, 1);
        TRY(pair_walk_below(context, &handing_down, closure, &pair, SPLIT_FIRST));
    }
    return HBEM_OK;
}

Status neighbours_create(Context *context, size_t count, const Piece *pieces, double reach,
                         double least_size, Neighbours *neighbours) {
    *neighbours = (Neighbours){0};
    const size_t limit = count * MAX_PLACEMENTS_A_PIECE;
    Closure closure = {&neighbours->classes, reach, least_size,
                       limit < MAX_PLACEMENTS ? limit : MAX_PLACEMENTS};
    TRY(close_over(context, &closure, count, pieces));
    neighbours->last = allocate(context, count, sizeof(size_t));
    neighbours->previous = allocate(context, neighbours->classes.count, sizeof(size_t));
    if (!neighbours->last || !neighbours->previous) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        neighbours->last[i] = NO_CLASS;
    }
    for (size_t index = 0; index < neighbours->classes.count; index++) {
        const void *first = NULL;
        const void *second = NULL;
        Placement placement;
        pair_table_get(&neighbours->classes, index, &first, &second, &placement);
        size_t *last = &neighbours->last[((const Piece *)first)->index];
        neighbours->previous[index] = *last;
        *last = index;
    }
    return HBEM_OK;
}

void neighbours_free(Neighbours *neighbours) {
    pair_table_free(&neighbours->classes);
    free(neighbours->last);
    free(neighbours->previous);
    *neighbours = (Neighbours){0};
}
