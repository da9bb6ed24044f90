#include "geometry/separation/extent.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/heap.h"
#include "geometry/pairs/walk.h"

enum { MAX_OPEN_PAIRS = 1 << 18, MAX_UNION_SPLITS = 20000 };

static const double accuracy = 2e-15;

/* A piece, or with ratio 0 a point. */
typedef struct {
    const Shape *shape;
    Similarity map;
    double witness[MAX_DIMENSION]; /* a point of it */
} End;

typedef struct {
    End ends[2];
    size_t next_free;
} Pair;

typedef struct {
    Heap open;       /* by the largest distance that a pair may hold */
    PairTable split; /* the classes of the pairs split so far */
    Pair *pairs;
    size_t count, capacity, first_free;
    double farthest, bound; /* found, and possible */
    double midpoint[MAX_DIMENSION];
} Search;

static double end_radius(const End *end) {
    return end->map.ratio * end->shape->radius;
}

/* A point of a child, in its own frame. The fixed point of its own map is often the extreme one. */
static void child_witness(const Shape *shape, size_t child, double *point) {
    similarity_fixed_point(&shape->children[child]->maps[shape->is_union ? 0 : child], point);
}

static Status keep_open(Context *context, Search *search, const Pair *pair, double bound) {
    size_t slot = search->first_free;
    if (slot < search->count) {
        search->first_free = search->pairs[slot].next_free;
    } else {
        if (search->count == MAX_OPEN_PAIRS) {
            return FAIL(context, HBEM_INVALID_INPUT,
                        "the diameter could not be found: too many pieces are almost farthest");
        }
        slot = search->count;
        Pair *pairs = grow(context, search->pairs, &search->capacity, slot + 1, sizeof *pairs);
        if (!pairs) {
            return HBEM_OUT_OF_MEMORY;
        }
        search->pairs = pairs;
        search->count++;
    }
    search->pairs[slot] = *pair;
    return heap_push(context, &search->open, bound, slot);
}

static void note_witnesses(Search *search, int n, const double *x, const double *y) {
    const double distance = vector_distance(n, x, y);
    if (distance > search->farthest) {
        search->farthest = distance;
        for (int a = 0; a < n; a++) {
            search->midpoint[a] = (x[a] + y[a]) / 2;
        }
    }
}

static bool may_beat(const Search *search, double bound) {
    return bound > search->farthest * (1 + accuracy);
}

/* The splitting of a pair's larger end, which the walk has as its first piece. */
typedef struct {
    Search *search;
    const End *other;
    double bound; /* for the child last chosen */
} Step;

static size_t next_far_child(void *user, const WalkedPair *pair, bool of_first, size_t m) {
    (void)of_first;
    Step *step = user;
    const Shape *shape = pair->first.shape;
    for (; m < shape->child_count; m++) {
        double centre[MAX_DIMENSION];
        similarity_apply(pair->first.map, shape->maps[m].shift, centre);
        step->bound = vector_distance(shape->n, centre, step->other->map.shift) +
                      end_radius(step->other) +
                      pair->first.map->ratio * shape->maps[m].ratio * shape->children[m]->radius;
        if (may_beat(step->search, step->bound)) {
            return m;
        }
    }
    return NO_CHILD;
}

static Status try_child(Context *context, void *user, const WalkedPair *pair, Split *split) {
    const Step *step = user;
    const WalkedPiece *child = &pair->first;
    *split = SPLIT_NEITHER;
    double point[MAX_DIMENSION];
    double witness[MAX_DIMENSION] = {0};
    child_witness(pair->parent->first.shape, child->child, point);
    similarity_apply(child->map, point, witness);
    note_witnesses(step->search, child->shape->n, witness, step->other->witness);
    if (!may_beat(step->search, step->bound)) {
        return HBEM_OK;
    }
    Pair next = {.ends = {{.shape = child->shape, .map = *child->map}, *step->other}};
    memcpy(next.ends[0].witness, witness, sizeof witness);
    return keep_open(context, step->search, &next, step->bound);
}

static const PairVisitor trying = {try_child, next_far_child};

static Status split_pair(Context *context, Search *search, const Pair *pair) {
    const End *ends = pair->ends;
    const int larger = split_larger(end_radius(&ends[0]), end_radius(&ends[1]), 1) == SPLIT_SECOND;
    Step step = {.search = search, .other = &ends[!larger]};
    const WalkedPair start = {.first = {.shape = ends[larger].shape, .map = &ends[larger].map}};
    return pair_walk_below(context, &trying, &step, &start, SPLIT_FIRST);
}

/* Larger pairs come first, so one that is similar to an earlier one holds nothing farther. */
static Status split_if_new(Context *context, Search *search, const Pair *pair) {
    const End *first = &pair->ends[0];
    const End *second = &pair->ends[1];
    Placement placement = {.slack = DBL_EPSILON / first->map.ratio};
    similarity_relative(&first->map, &second->map, &placement.map);
    const size_t known = search->split.count;
    size_t index = 0;
    TRY(pair_table_add(context, &search->split, first->shape, second->shape, &placement, &index));
    return index < known ? HBEM_OK : split_pair(context, search, pair);
}

static Status search_from(Context *context, Pair *pair, Search *search) {
    *search = (Search){.first_free = (size_t)-1};
    const bool is_union = pair->ends[0].shape->is_union;
    Status status = split_pair(context, search, pair);
    while (status == HBEM_OK && search->open.count > 0) {
        const HeapItem top = heap_pop(&search->open);
        /* Along the sides of distant parts, all points are almost farthest. No mesh hangs on the
         * last digits of a union's diameter, and its corners were found long before. */
        if (!may_beat(search, top.priority) ||
            (is_union && search->split.count > MAX_UNION_SPLITS)) {
            search->bound = top.priority;
            break;
        }
        *pair = search->pairs[top.index];
        search->pairs[top.index].next_free = search->first_free;
        search->first_free = top.index;
        status = split_if_new(context, search, pair);
    }
    heap_free(&search->open);
    pair_table_free(&search->split);
    free(search->pairs);
    return status;
}

static End whole_shape(const Shape *shape) {
    End end = {.shape = shape};
    similarity_identity(shape->n, &end.map);
    double point[MAX_DIMENSION];
    child_witness(shape, 0, point);
    similarity_apply(&shape->maps[0], point, end.witness);
    return end;
}

Status extent_radius(Context *context, const Shape *shape, const double *centre, double *radius) {
    Pair pair = {.ends = {whole_shape(shape), {.shape = shape}}};
    for (int a = 0; a < shape->n; a++) {
        pair.ends[1].map.shift[a] = pair.ends[1].witness[a] = centre[a];
    }
    Search search;
    TRY(search_from(context, &pair, &search));
    *radius = fmax(search.farthest, search.bound) * (1 + 2 * accuracy);
    return HBEM_OK;
}

Status extent_diameter(Context *context, const Shape *shape, double *diameter, double *midpoint) {
    Pair pair = {.ends = {whole_shape(shape), whole_shape(shape)}};
    Search search;
    TRY(search_from(context, &pair, &search));
    *diameter = search.farthest;
    for (int a = 0; a < shape->n; a++) {
        midpoint[a] = search.midpoint[a];
    }
    return HBEM_OK;
}
