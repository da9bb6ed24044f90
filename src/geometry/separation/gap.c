/* Depth-first branch and bound over pairs of pieces. The distance between their hulls bounds a gap
 * from below, and that between two vertices, which are points of the set, bounds it from above. */
#include "geometry/separation/gap.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "geometry/hull.h"
#include "geometry/pairs/walk.h"
#include "geometry/polytope.h"

/* The rounding of a distance between two hulls. A pair must promise to beat the gap by more. */
static const double distance_rounding = 64 * DBL_EPSILON;
/* A step of polytope_distance costs this for each coordinate, besides its points and maps. */
static const double step_overhead = 50;

/* In multiplications: about a second. After that no more pairs are split. */
static const double most_work = 1e9;
enum { MAX_PENDING = 1 << 15 };

/* A piece that is measured by its hull and not split. */
static const Piece unsplit;

typedef struct {
    const Shape *shape; /* NULL for a point */
    const Piece *piece; /* NULL to split without end */
    const Hull *hull;
    Similarity map;
} Side;

typedef struct {
    Side sides[2];
    double lower;
} Pair;

typedef struct {
    Pool pool;
    Hull *hulls; /* one a child of the whole shape */
    Pair *pending;
    size_t count, capacity;
    double zero; /* a gap up to this is rounding error */
    double work;
    Bracket gap; /* its lower end covers the pairs that are no longer pending */
} Search;

static Status search_open(Context *context, Search *search, const Shape *shape) {
    search->hulls = pool_allocate(context, &search->pool, shape->child_count, sizeof(Hull));
    if (!search->hulls) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t m = 0; m < shape->child_count; m++) {
        const Shape *child = shape->children[m];
        size_t twin = 0;
        while (shape->children[twin] != child) {
            twin++;
        }
        if (twin == m) {
            TRY(hull_create(context, &search->pool, child, &search->hulls[m]));
        }
        search->hulls[m] = search->hulls[twin];
        const double rounding = 2 * distance_rounding + 2 * (shape->resolution + child->resolution);
        search->zero = fmax(search->zero, rounding / (1 - child->largest_ratio));
    }
    return HBEM_OK;
}

static void search_restart(Search *search) {
    search->gap = (Bracket){INFINITY, INFINITY};
    search->count = 0;
    search->work = 0;
}

static Bracket search_result(const Search *search) {
    const double lower = fmin(search->gap.lower, search->gap.upper);
    return (Bracket){lower > search->zero ? lower : 0,
                     search->gap.upper > search->zero ? search->gap.upper : 0};
}

static void search_close(Search *search) {
    pool_free(&search->pool);
    free(search->pending);
}

static bool can_split(const Side *side) {
    return side->shape && (!side->piece || side->piece->children);
}

static Side child_side(const Side *side, size_t m) {
    Side child = {side->shape->children[m], side->piece, side->hull, {0}};
    if (side->piece && side->piece->children) {
        child.piece = side->piece->children[m];
    }
    similarity_compose(&side->map, &side->shape->maps[m], &child.map);
    return child;
}

static double margin(const Side *side) {
    return side->map.ratio * side->hull->margin;
}

static double radius(const Side *side) {
    return side->shape ? side->map.ratio * side->shape->radius : 0;
}

static bool is_touching(const Search *search) {
    return search->gap.upper <= search->zero;
}

/* A pair this far apart cannot improve the gap. */
static double far_enough(const Search *search) {
    return is_touching(search) ? -INFINITY : search->gap.upper - distance_rounding;
}

/* Whether the search is done with a pair, whose bound then counts towards the gap's lower end. */
static bool settles(Search *search, double lower, bool must_stop) {
    const bool settled = must_stop || lower >= far_enough(search);
    if (settled) {
        search->gap.lower = fmin(search->gap.lower, lower);
    }
    return settled;
}

static Status consider(Context *context, Search *search, const Side *a, const Side *b) {
    const int n = a->map.n;
    const double balls = vector_distance(n, a->map.shift, b->map.shift) - radius(a) - radius(b);
    const double margins = margin(a) + margin(b);
    if (settles(search, balls, false)) {
        return HBEM_OK;
    }
    const PolytopeDistance distance = polytope_distance(
        &(Polytope){a->hull->count, a->hull->vertices, &a->map},
        &(Polytope){b->hull->count, b->hull->vertices, &b->map}, far_enough(search) + margins);
    search->work += (double)distance.steps * n *
                    ((double)(a->hull->count + b->hull->count) + 2.0 * n * n + step_overhead);
    const double lower = fmax(fmax(distance.lower - margins, balls), 0);
    const bool is_final = !can_split(a) && !can_split(b);
    search->gap.upper = fmin(search->gap.upper, is_final ? distance.upper : distance.vertices);
    if (!settles(search, lower, is_final || search->count == MAX_PENDING)) {
        Pair *pending =
            grow(context, search->pending, &search->capacity, search->count + 1, sizeof *pending);
        if (!pending) {
            return HBEM_OUT_OF_MEMORY;
        }
        search->pending = pending;
        pending[search->count++] = (Pair){{*a, *b}, lower};
    }
    return HBEM_OK;
}

static int by_falling_bound(const void *a, const void *b) {
    const double difference = ((const Pair *)b)->lower - ((const Pair *)a)->lower;
    return (difference > 0) - (difference < 0);
}

static void sort_pending(Search *search, size_t first) {
    if (search->count > first + 1) {
        qsort(search->pending + first, search->count - first, sizeof(Pair), by_falling_bound);
    }
}

/* The splitting of a pair's larger side, which the walk has as its first piece. */
typedef struct {
    Search *search;
    const Side *larger, *other;
} Step;

static Status consider_child(Context *context, void *user, const WalkedPair *pair, Split *split) {
    const Step *step = user;
    *split = SPLIT_NEITHER;
    const Side child = {pair->first.shape, pair->first.piece, step->larger->hull, *pair->first.map};
    return consider(context, step->search, &child, step->other);
}

static const PairVisitor considering = {consider_child, NULL};

static double splittable_size(const Side *side) {
    return can_split(side) ? side->map.ratio : UNSPLITTABLE;
}

static Status descend(Context *context, Search *search) {
    sort_pending(search, 0);
    while (search->count > 0) {
        const Pair pair = search->pending[--search->count];
        const Side *sides = pair.sides;
        const int larger =
            split_larger(splittable_size(&sides[0]), splittable_size(&sides[1]), 1) == SPLIT_SECOND;
        if (settles(search, pair.lower, search->work > most_work || !can_split(&sides[larger]))) {
            continue;
        }
        Step step = {search, &sides[larger], &sides[!larger]};
        const WalkedPair start = {.first = {.shape = step.larger->shape,
                                            .piece = step.larger->piece,
                                            .map = &step.larger->map}};
        const size_t first = search->count;
        TRY(pair_walk_below(context, &considering, &step, &start, SPLIT_FIRST));
        sort_pending(search, first);
    }
    return HBEM_OK;
}

/* A union has no hull of its own here: its children take theirs from the search. */
static Status first_level(Context *context, Search *search, const Side *whole, Side **children) {
    const Shape *shape = whole->shape;
    *children = pool_allocate(context, &search->pool, shape->child_count, sizeof **children);
    if (!*children) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t m = 0; m < shape->child_count; m++) {
        (*children)[m] = child_side(whole, m);
        (*children)[m].hull = shape->is_union ? &search->hulls[m] : whole->hull;
    }
    return HBEM_OK;
}

static Status among_sides(Context *context, Search *search, size_t count, const Side *sides) {
    for (size_t i = 0; i < count && !is_touching(search); i++) {
        for (size_t j = 0; j < i; j++) {
            TRY(consider(context, search, &sides[i], &sides[j]));
        }
    }
    return descend(context, search);
}

static Status between_children(Context *context, Search *search, const Side *whole) {
    Side *children = NULL;
    TRY(first_level(context, search, whole, &children));
    const size_t count = whole->shape->child_count;
    TRY(among_sides(context, search, count, children));
    for (size_t m = 0; whole->shape->is_union && m < count; m++) {
        TRY(between_children(context, search, &children[m]));
    }
    return HBEM_OK;
}

static Side whole_side(const Search *search, const Shape *shape, const Piece *piece) {
    Side whole = {shape, piece, search->hulls, {0}};
    similarity_identity(shape->n, &whole.map);
    return whole;
}

static Status find_gap(Context *context, Search *search, const Shape *shape, const Piece *piece,
                       Bracket *gap) {
    const Side whole = whole_side(search, shape, piece);
    search_restart(search);
    TRY(between_children(context, search, &whole));
    *gap = search_result(search);
    return HBEM_OK;
}

Status shape_gaps(Context *context, const Shape *shape, Bracket *gap, Bracket *hull_gap) {
    Search search = {0};
    Status status = search_open(context, &search, shape);
    if (status == HBEM_OK) {
        status = find_gap(context, &search, shape, NULL, gap);
    }
    if (status == HBEM_OK) {
        status = find_gap(context, &search, shape, &unsplit, hull_gap);
    }
    if (status == HBEM_OK) {
        gap->lower = fmin(fmax(gap->lower, hull_gap->lower), gap->upper);
    }
    search_close(&search);
    return status;
}

static Status find_sibling_gap(Context *context, Search *search, const Shape *shape) {
    Side *children = NULL;
    TRY(search_open(context, search, shape));
    const Side whole = whole_side(search, shape, NULL);
    TRY(first_level(context, search, &whole, &children));
    search_restart(search);
    return among_sides(context, search, shape->child_count, children);
}

Status sibling_gap(Context *context, const Shape *shape, Bracket *gap) {
    Search search = {0};
    const Status status = find_sibling_gap(context, &search, shape);
    *gap = search_result(&search);
    search_close(&search);
    return status;
}

Status mesh_hull_gap(Context *context, const Piece *whole, Bracket *gap) {
    Search search = {0};
    Status status = search_open(context, &search, whole->shape);
    if (status == HBEM_OK) {
        status = find_gap(context, &search, whole->shape, whole, gap);
    }
    search_close(&search);
    return status;
}

static Status from_fixed_points(Context *context, Search *search, const Piece *piece, size_t first,
                                size_t count, Bracket *gaps) {
    const Shape *shape = piece->shape;
    const Side whole = whole_side(search, shape, piece);
    Side *children = NULL;
    TRY(first_level(context, search, &whole, &children));
    double origin[MAX_DIMENSION] = {0};
    const Hull one_vertex = {1, origin, 0};
    for (size_t map = first; map < first + count; map++) {
        Side point = {NULL, NULL, &one_vertex, whole.map};
        similarity_fixed_point(&shape->maps[map], point.map.shift);
        search_restart(search);
        for (size_t m = 0; m < shape->child_count; m++) {
            TRY(m == map ? HBEM_OK : consider(context, search, &point, &children[m]));
        }
        TRY(descend(context, search));
        gaps[map - first] = search_result(search);
    }
    return HBEM_OK;
}

Status fixed_point_gaps(Context *context, const Piece *whole, size_t first, size_t count,
                        Bracket *gaps) {
    Search search = {0};
    Status status = search_open(context, &search, whole->shape);
    if (status == HBEM_OK) {
        status = from_fixed_points(context, &search, whole, first, count, gaps);
    }
    search_close(&search);
    return status;
}
