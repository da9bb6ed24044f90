#include "quadrature/barycentre/pair_sum.h"

#include <math.h>
#include <stdlib.h>

#include "geometry/pairs/walk.h"

/* Finding a class and making its nodes cost about as much as this many values of a kernel. */
static const double least_class_work = 2048;
static const double table_bytes = 48e6;

static bool worth_splitting(const PairSum *sum, const Piece *first, const Piece *second,
                            double parts) {
    const double classes = (double)sum->tiles.classes.count + parts;
    return first->nodes * second->nodes >= least_class_work * parts &&
           classes * (double)pair_table_class_bytes(first->shape->n) <= table_bytes;
}

static Status add_ordered(Context *context, PairSum *sum, const Piece *first, const Piece *second,
                          const Placement *placement, double weight) {
    PairTable *classes = &sum->tiles.classes;
    const size_t count = classes->count;
    double *weights =
        grow(context, sum->weights, &sum->weight_capacity, count + 1, sizeof *weights);
    if (!weights) {
        return HBEM_OUT_OF_MEMORY;
    }
    sum->weights = weights;
    weights[count] = 0;
    size_t index = 0;
    TRY(pair_table_add(context, classes, first, second, placement, &index));
    weights[index] += weight;
    return index < count
               ? HBEM_OK
               : heap_push(context, &sum->waiting, log(first->size) + log(second->size), index);
}

/* The kernel is symmetric, so a pair and its reverse are one class: the larger piece goes first. */
static Status add_class(Context *context, PairSum *sum, const Piece *a, const Piece *b,
                        const Placement *placement, double weight) {
    if (a->size > b->size) {
        return add_ordered(context, sum, a, b, placement, weight);
    }
    Placement reverse;
    placement_swap(placement, &reverse);
    if (a->size < b->size || pair_table_find(&sum->tiles.classes, b, a, &reverse) != NO_CLASS) {
        return add_ordered(context, sum, b, a, &reverse, weight);
    }
    return add_ordered(context, sum, a, b, placement, weight);
}

static Status add_child(Context *context, void *user, const WalkedPair *pair, Split *split) {
    *split = SPLIT_NEITHER;
    return pair->is_diagonal ? HBEM_OK
                             : add_class(context, user, pair->first.piece, pair->second.piece,
                                         pair->placement, pair->weight);
}

static const PairVisitor adding = {add_child, NULL};

Status pair_sum_add_self(Context *context, PairSum *sum, const Piece *piece, double weight) {
    if (!worth_splitting(sum, piece, piece, (double)piece->shape->child_count)) {
        return tile_sum_add(context, &sum->tiles, piece, piece, NO_CLASS, weight);
    }
    Placement identity;
    placement_identity(piece->shape->n, &identity);
    return add_class(context, sum, piece, piece, &identity, weight);
}

Status pair_sum_add_siblings(Context *context, PairSum *sum, const Piece *x, const Piece *y,
                             double weight) {
    const size_t count = x->shape->child_count;
    if (!worth_splitting(sum, x, y, (double)count * (double)count)) {
        return tile_sum_add_siblings(context, &sum->tiles, x, y, weight);
    }
    Placement identity;
    placement_identity(x->shape->n, &identity);
    WalkedPair pair = walked_pieces(x, y, &identity, weight);
    pair.is_diagonal = true;
    return pair_walk_below(context, &adding, sum, &pair, SPLIT_FIRST_THEN_SECOND);
}

/* Hands a class's weight on to the children of its larger piece, or else to the tiles. */
static Status resolve_class(Context *context, PairSum *sum, size_t index) {
    const void *tags[2];
    Placement placement;
    pair_table_get(&sum->tiles.classes, index, &tags[0], &tags[1], &placement);
    const Piece *first = tags[0];
    const Piece *second = tags[1];
    const Shape *shape = first->shape;
    const double weight = sum->weights[index];
    if (!first->children || !worth_splitting(sum, first, second, (double)shape->child_count)) {
        return tile_sum_add(context, &sum->tiles, first, second, index, weight);
    }
    const WalkedPair pair = walked_pieces(first, second, &placement, weight);
    return pair_walk_below(context, &adding, sum, &pair, SPLIT_FIRST);
}

/* Splitting lowers the product of sizes, so a class has all its weight when it leaves the heap. */
Status pair_sum_finish(Context *context, PairSum *sum, const Kernel *kernel,
                       double complex *value) {
    while (sum->waiting.count > 0) {
        TRY(resolve_class(context, sum, heap_pop(&sum->waiting).index));
    }
    return tile_sum_evaluate(context, &sum->tiles, kernel, value);
}

void pair_sum_free(PairSum *sum) {
    tile_sum_free(&sum->tiles);
    heap_free(&sum->waiting);
    free(sum->weights);
}
