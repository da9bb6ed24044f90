#include "geometry/pairs/cover.h"

#include <math.h>
#include <string.h>

#include "geometry/distance.h"

/* Opposite charges on two layers have about (gap / size)^tau of their own energy, where tau is
 * twice the potential_exponent. Below this, errors would decide how they share a charge. */
static const double least_opposed_energy = 1e-6;
/* A piece lies on a part if so many of its points do. */
enum { SAMPLE_COUNT = 6 };
/* The search of a pair of parts takes so many pieces, the largest first. Round a point of contact
 * that reaches down to the least size, where a stretch has too little energy to matter. */
enum { MOST_PIECES = 200 };
static const double least_stretch = 1e-10;
/* A gap of so many resolutions may be rounding, or rounding may hide it. */
static const double hidden_resolutions = 16;

/* The part that may lie on others. */
typedef struct {
    const Shape *shape;
    const Similarity *map;
    double offset; /* the widest gap under one of its pieces, in that piece's diameters */
    double samples[SAMPLE_COUNT][MAX_DIMENSION];
} Upper;

static Upper upper_of(const Shape *whole, int ambient, size_t p) {
    Upper upper = {.shape = whole->children[p], .map = &whole->maps[p]};
    upper.offset = pow(least_opposed_energy, 1 / (2 * potential_exponent(upper.shape, ambient)));
    uint64_t seed = 1;
    for (size_t s = 0; s < SAMPLE_COUNT; s++) {
        (void)shape_random_point(upper.shape, DBL_EPSILON, &seed, upper.samples[s]);
    }
    return upper;
}

/* The piece is placed in the frame of `lower`. INFINITY if it does not lie there. */
static double gap_under(const Upper *upper, const Similarity *piece, const Shape *lower,
                        double hidden) {
    double points[SAMPLE_COUNT][MAX_DIMENSION];
    for (size_t s = 0; s < SAMPLE_COUNT; s++) {
        similarity_apply(piece, upper->samples[s], points[s]);
        if (!shape_is_within(lower, points[s], fmax(upper->offset * piece->ratio, hidden) / 2)) {
            return INFINITY;
        }
    }
    double gap = hidden;
    for (size_t s = 0; s < SAMPLE_COUNT; s++) {
        gap = fmax(gap, shape_distance(lower, points[s], 0));
    }
    return gap;
}

/* Raises the gap to the widest under the pieces that lie on part q, and tells if there are any. */
static bool lies_on(const Upper *upper, const Shape *whole, size_t q, double *gap) {
    const Shape *lower = whole->children[q];
    const double unit = whole->maps[q].ratio;
    const double hidden = hidden_resolutions * whole->resolution / unit;
    const double least = fmax(least_stretch / unit, hidden_resolutions * hidden);
    Similarity pieces[MOST_PIECES];
    similarity_relative(&whole->maps[q], upper->map, &pieces[0]);
    bool lies = false;
    for (size_t next = 0, count = 1; next < count; next++) {
        const double own = gap_under(upper, &pieces[next], lower, hidden);
        if (isfinite(own)) {
            lies = true;
            *gap = fmax(*gap, unit * own);
            continue;
        }
        for (size_t m = 0; m < upper->shape->child_count && count < MOST_PIECES; m++) {
            Similarity *child = &pieces[count];
            similarity_compose(&pieces[next], &upper->shape->maps[m], child);
            count += child->ratio > least &&
                     shape_is_within(lower, child->shift, child->ratio * upper->shape->radius);
        }
    }
    return lies;
}

/* Copies that lie piece on piece have the same bases, which always fit together. */
static bool are_in_step(const Upper *upper, const Shape *whole, size_t q) {
    bool are = whole->children[q] == upper->shape;
    for (size_t s = 0; s < SAMPLE_COUNT && are; s++) {
        double own[MAX_DIMENSION];
        double other[MAX_DIMENSION];
        similarity_apply(upper->map, upper->samples[s], own);
        similarity_apply(&whole->maps[q], upper->samples[s], other);
        are = vector_distance(whole->n, own, other) <= upper->offset * upper->map->ratio;
    }
    return are;
}

/* By falling dimension, and then in the screen's order. */
static bool comes_before(const Shape *whole, size_t p, size_t q) {
    const double first = whole->children[p]->dimension;
    const double second = whole->children[q]->dimension;
    return first > second || (first == second && p < q);
}

static Index layer_of(const Shape *whole, int ambient, size_t p, const Index *layers, double *gap) {
    if (whole->children[p]->has_index) {
        return 0;
    }
    const Upper upper = upper_of(whole, ambient, p);
    Index layer = 0;
    for (size_t q = 0; q < whole->child_count; q++) {
        const bool is_near = vector_distance(whole->n, whole->maps[q].shift, upper.map->shift) <
                             whole->maps[q].ratio + upper.map->ratio;
        if (is_near && comes_before(whole, q, p) && !whole->children[q]->has_index &&
            !are_in_step(&upper, whole, q) && lies_on(&upper, whole, q, gap)) {
            layer = layers[q] >= layer ? layers[q] + 1 : layer;
        }
    }
    return layer;
}

/* The part that follows p, or the first for NO_INDEX. NO_INDEX after the last. */
static size_t next_part(const Shape *whole, size_t p) {
    size_t next = NO_INDEX;
    for (size_t q = 0; q < whole->child_count; q++) {
        if ((p == NO_INDEX || comes_before(whole, p, q)) &&
            (next == NO_INDEX || comes_before(whole, q, next))) {
            next = q;
        }
    }
    return next;
}

Index cover_find(const Shape *whole, int ambient, Index *layers, double *gap) {
    memset(layers, 0, whole->child_count * sizeof *layers);
    *gap = 0;
    Index highest = 0;
    for (size_t p = NO_INDEX; whole->is_union && (p = next_part(whole, p)) != NO_INDEX;) {
        layers[p] = layer_of(whole, ambient, p, layers, gap);
        highest = layers[p] > highest ? layers[p] : highest;
    }
    return highest;
}

static bool is_on_lower_layer(const TypeTable *table, const PieceType *type, const double *point,
                              double distance) {
    bool is = false;
    for (size_t s = 0; s < type->site_count && !is; s++) {
        Placement placement;
        double local[MAX_DIMENSION];
        const Form *other = sites_get(&table->sites, type->sites[s], &placement);
        similarity_apply_inverse(&placement.map, point, local);
        is = other->layer < type->form->layer && !other->shape->has_index &&
             shape_is_within(other->shape, local,
                             (distance + placement.slack) / placement.map.ratio);
    }
    return is;
}

/* The hull's corners show the least overhang, whose loss successive solves would share. */
bool type_is_covered(const TypeTable *table, const PieceType *type, double size, double gap) {
    const Form *form = type->form;
    const double distance = gap / size;
    bool is = true;
    for (size_t v = 0; v < form->hull.count && is; v++) {
        is = is_on_lower_layer(table, type, form->hull.vertices + v * (size_t)form->shape->n,
                               distance);
    }
    uint64_t seed = 1;
    for (size_t s = 0; s < SAMPLE_COUNT && is; s++) {
        double point[MAX_DIMENSION];
        (void)shape_random_point(form->shape, distance / 2, &seed, point);
        is = is_on_lower_layer(table, type, point, distance);
    }
    return is;
}
