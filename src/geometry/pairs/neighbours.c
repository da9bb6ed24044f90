#include "geometry/pairs/neighbours.h"

#include "core/terms.h"

#include <stdlib.h>

enum { MAX_PLACEMENTS = 1 << 22, MAX_PLACEMENTS_A_PIECE = 1 << 15 };

typedef struct {
    PairTable *classes;
    double reach, least_size;
    size_t limit;
} Closure;

static Status visit(Context *context, const Closure *closure, const Piece *piece,
                    const Piece *other, const Placement *placement) {
    const Similarity *map = &placement->map;
    const Shape *shape = other->shape;
    if (vector_norm(map->n, map->shift) - map->ratio * shape->radius >
        closure->reach * piece->shape->radius) {
        return HBEM_OK;
    }
    if (map->ratio < 1 - 1e-9 || !other->children) {
        if (closure->classes->count == closure->limit) {
            return FAIL(context, HBEM_OUT_OF_MEMORY,
                        "the pieces touch in too many different ways for the recursive solver; "
                        "use %s on a given mesh",
                        term(context, TERM_DENSE_SOLVER));
        }
        size_t index = 0;
        return pair_table_add(context, closure->classes, piece, other, placement, &index);
    }
    for (size_t m = 0; m < shape->child_count; m++) {
        Placement part;
        placement_split_second(placement, shape, m, &part);
        TRY(visit(context, closure, piece, other->children[m], &part));
    }
    return HBEM_OK;
}

/* What lies round a piece lies round its children. */
static Status hand_down(Context *context, const Closure *closure, const Piece *piece, size_t child,
                        const Piece *other, const Placement *placement) {
    if (!piece->children[child]->children) {
        return HBEM_OK;
    }
    Placement inner;
    placement_split_first(placement, piece->shape, child, &inner);
    /* The slack has grown by the factor that the piece has shrunk by. */
    if (inner.slack * closure->least_size > piece->shape->resolution) {
        return HBEM_OK;
    }
    return visit(context, closure, piece->children[child], other, &inner);
}

static Status visit_siblings(Context *context, const Closure *closure, const Piece *parent) {
    const Shape *shape = parent->shape;
    Placement whole;
    placement_identity(shape->n, &whole);
    for (size_t other = 0; parent->children && other < shape->child_count; other++) {
        Placement sibling;
        placement_split_second(&whole, shape, other, &sibling);
        for (size_t m = 0; m < shape->child_count; m++) {
            if (m != other) {
                TRY(hand_down(context, closure, parent, m, parent->children[other], &sibling));
            }
        }
    }
    return HBEM_OK;
}

static Status close_over(Context *context, const Closure *closure, size_t count,
                         const Piece *pieces) {
    for (size_t i = 0; i < count; i++) {
        TRY(visit_siblings(context, closure, &pieces[i]));
    }
    for (size_t next = 0; next < closure->classes->count; next++) {
        const void *first = NULL;
        const void *second = NULL;
        Placement placement;
        pair_table_get(closure->classes, next, &first, &second, &placement);
        const Piece *piece = first;
        for (size_t m = 0; m < piece->shape->child_count; m++) {
            TRY(hand_down(context, closure, piece, m, second, &placement));
        }
    }
    return HBEM_OK;
}

Status neighbours_create(Context *context, size_t count, const Piece *pieces, double reach,
                         double least_size, Neighbours *neighbours) {
    *neighbours = (Neighbours){0};
    const size_t limit = count * MAX_PLACEMENTS_A_PIECE;
    const Closure closure = {&neighbours->classes, reach, least_size,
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
