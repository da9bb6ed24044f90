/* The walk over pairs of pieces: look at a pair, split one piece or both, and go on to the pairs of
 * children in the order of their words. A search that keeps its own queue walks one step at a time.
 *
 * It is all inline, so that a constant visitor costs no calls through pointers. */
#ifndef HBEM_GEOMETRY_PAIRS_WALK_H
#define HBEM_GEOMETRY_PAIRS_WALK_H

#include "geometry/mesh.h"
#include "geometry/pairs/pair_class.h"

typedef struct {
    const Shape *shape;
    const Piece *piece;    /* NULL outside a mesh */
    const Similarity *map; /* into a fixed frame, if the pair has no placement */
    size_t child;          /* its number in the piece that it was split from */
    double size;           /* the start's, times the ratios since */
    double first_element;  /* the start's, plus the elements of the mesh that were passed over */
} WalkedPiece;

/* What it points to lasts until the visit ends. */
typedef struct WalkedPair {
    WalkedPiece first, second;
    const Placement *placement;      /* of the second in the frame of the first, or NULL */
    double weight;                   /* the start's, times the children's measures since */
    bool is_diagonal;                /* one set twice over; the placement is then the identity */
    const struct WalkedPair *parent; /* before the last piece was split */
} WalkedPair;

/* Where both pieces are split, the one named first is that of the outer loop. */
typedef enum {
    SPLIT_NEITHER,
    SPLIT_FIRST,
    SPLIT_SECOND,
    SPLIT_FIRST_THEN_SECOND,
    SPLIT_SECOND_THEN_FIRST
} Split;

#define NO_CHILD SIZE_MAX

/* A walk is a recursion, and much more than so many levels would fill the stack. */
enum { MOST_WALKED_LEVELS = 4000 };

typedef struct {
    /* Sets `split` to go deeper. It is SPLIT_NEITHER on entry. */
    Status (*visit)(Context *context, void *user, const WalkedPair *pair, Split *split);
    /* Optional, to pass over children before the work of placing them: the next one wanted of the
     * first or second piece, from child m on, or NO_CHILD. */
    size_t (*next_child)(void *user, const WalkedPair *pair, bool of_first, size_t m);
} PairVisitor;

/* The size to give split_larger for a piece that cannot be split. */
#define UNSPLITTABLE (-1.0)

/* Both are split if each is above `tie` times the other. With a tie of 1, equals split the first.
 */
static inline Split split_larger(double first_size, double second_size, double tie) {
    if (first_size < tie * second_size) {
        return SPLIT_SECOND;
    }
    return second_size > tie * first_size ? SPLIT_FIRST_THEN_SECOND : SPLIT_FIRST;
}

static inline WalkedPair walked_pieces(const Piece *first, const Piece *second,
                                       const Placement *placement, double weight) {
    return (WalkedPair){.first = {.shape = first->shape, .piece = first},
                        .second = {.shape = second->shape, .piece = second},
                        .placement = placement,
                        .weight = weight};
}

/* Makes `next` the pair with one piece replaced by its child m, placed in `room`. */
static inline void walk_to_child(const WalkedPair *pair, bool of_first, size_t m, WalkedPair *next,
                                 Placement *room) {
    const WalkedPiece *whole = of_first ? &pair->first : &pair->second;
    WalkedPiece *child = of_first ? &next->first : &next->second;
    const Shape *shape = whole->shape;
    child->shape = shape->children[m];
    child->piece = whole->piece ? whole->piece->children[m] : NULL;
    child->child = m;
    child->size = whole->size * shape->maps[m].ratio;
    next->weight = pair->weight * shape->weights[m];
    if (!pair->placement) {
        similarity_compose(whole->map, &shape->maps[m], &room->map);
        child->map = &room->map;
        return;
    }
    next->placement = room;
    if (of_first) {
        placement_split_first(pair->placement, shape, m, room);
    } else {
        placement_split_second(pair->placement, shape, m, room);
    }
}

/* Splits a pair without visiting it, and walks from each pair of children. A diagonal pair must
 * split both pieces. */
static inline Status pair_walk_below(Context *context, const PairVisitor *visitor, void *user,
                                     const WalkedPair *pair, Split split) {
    const bool of_first = split == SPLIT_FIRST || split == SPLIT_FIRST_THEN_SECOND;
    const bool splits_both = split == SPLIT_FIRST_THEN_SECOND || split == SPLIT_SECOND_THEN_FIRST;
    const WalkedPiece *whole = of_first ? &pair->first : &pair->second;
    const WalkedPiece *other = of_first ? &pair->second : &pair->first;
    WalkedPair next = *pair;
    WalkedPiece *child = of_first ? &next.first : &next.second;
    next.parent = pair;
    Placement room;
    const size_t count = whole->shape->child_count;
    for (size_t m = 0, passed = 0; m < count; m++) {
        m = visitor->next_child ? visitor->next_child(user, pair, of_first, m) : m;
        if (m >= count) {
            break;
        }
        for (; whole->piece && passed < m; passed++) {
            child->first_element += whole->piece->children[passed]->elements;
        }
        walk_to_child(pair, of_first, m, &next, &room);
        Split deeper = SPLIT_NEITHER;
        if (splits_both) {
            deeper = of_first ? SPLIT_SECOND : SPLIT_FIRST;
        } else {
            next.is_diagonal = pair->is_diagonal && m == other->child;
            if (next.is_diagonal && next.placement) {
                placement_identity(whole->shape->n, &room);
            }
            TRY(visitor->visit(context, user, &next, &deeper));
        }
        if (deeper != SPLIT_NEITHER) {
            TRY(pair_walk_below(context, visitor, user, &next, deeper));
        }
    }
    return HBEM_OK;
}

/* Visits the pair, and whatever the visitor asks for below it. */
static inline Status pair_walk(Context *context, const PairVisitor *visitor, void *user,
                               const WalkedPair *pair) {
    Split split = SPLIT_NEITHER;
    TRY(visitor->visit(context, user, pair, &split));
    return split == SPLIT_NEITHER ? HBEM_OK : pair_walk_below(context, visitor, user, pair, split);
}

#endif
