#include "geometry/pairs/contact.h"

#include <math.h>

/* Balls that just touch meet, and a piece of diameter h is small enough, whatever the rounding. */
static const double tie_factor = 1.000001;
/* Pieces stop at a billionth of the first level, where their placements are still sharp. */
enum { MOST_HALVINGS = 30 };
/* Contacts are extended if, within so many halvings, their count grows by this factor and to this
 * number. Contacts at points stay below both. */
enum { EXTENDED_HALVINGS = 14 };
static const double extended_growth = 40;
static const double least_extended_count = 1000;
/* The balls round whole pieces can meet across a wide gap, so parts this much smaller are tried. */
static const double remote_subdivision = 3;
/* Ratios this close are one ratio, rounded in two ways. */
static const double ratio_tie = 1e-12;
/* The dimension of the contacts is the slope between two counts, whole levels apart and at widths
 * in this ratio at most. Corners bias a small count, so counting goes on to a number that grows
 * with the sides' dimension, or to the least width. */
static const double slope_step = 0.6;
static const double settled_count = 5e3;
enum { SETTLED_COUNT_POWER = 4 };
static const double least_slope_width = 1e-6;
/* The relative bias that is left in the slope of flat sides. Fractal sides lie further off. */
static const double slope_allowance = 0.06;

typedef struct {
    double h, limit;
    double gap; /* across which balls still meet */
    ContactVisit *visit;
    void *user;
    double count;
} Tally;

/* `centre` and `ratio` place the second piece in the frame of the first, and so does the gap. */
static bool balls_meet(const Shape *first, const Shape *second, const double *centre, double ratio,
                       double gap) {
    return vector_norm(first->n, centre) <=
           (first->radius + ratio * second->radius + gap) * tie_factor;
}

/* Only pairs whose balls meet are visited. */
static Status tally_pair(Context *context, void *user, const WalkedPair *pair, Split *split) {
    (void)context;
    Tally *tally = user;
    const double ratio = pair->placement->map.ratio;
    if (pair->first.size * (ratio > 1 ? ratio : 1) > tally->h * tie_factor) {
        *split = split_larger(1, ratio, 1);
        return HBEM_OK;
    }
    tally->count++;
    if (tally->visit) {
        tally->visit(tally->user, pair);
    }
    return HBEM_OK;
}

static size_t next_meeting(void *user, const WalkedPair *pair, bool of_first, size_t m) {
    const Tally *tally = user;
    const Shape *first = pair->first.shape;
    const Shape *second = pair->second.shape;
    const Similarity *map = &pair->placement->map;
    if (tally->count >= tally->limit) {
        return NO_CHILD;
    }
    const double gap = tally->gap / pair->first.size;
    double centre[MAX_DIMENSION];
    for (; of_first && m < first->child_count; m++) {
        const double ratio = first->maps[m].ratio;
        similarity_apply_inverse(&first->maps[m], map->shift, centre);
        if (balls_meet(first->children[m], second, centre, map->ratio / ratio, gap / ratio)) {
            return m;
        }
    }
    for (; !of_first && m < second->child_count; m++) {
        similarity_apply(map, second->maps[m].shift, centre);
        if (balls_meet(first, second->children[m], centre, map->ratio * second->maps[m].ratio,
                       gap)) {
            return m;
        }
    }
    return NO_CHILD;
}

static const PairVisitor tallying = {tally_pair, next_meeting};

static double tally_siblings(const Shape *shape, Tally *tally) {
    tally->h = fmax(tally->h, pow(slowest_map_ratio(shape), MOST_WALKED_LEVELS));
    for (size_t m = 0; m < shape->child_count && tally->count < tally->limit; m++) {
        const Similarity *own = &shape->maps[m];
        for (size_t other = 0; other < m; other++) {
            const Similarity *sibling = &shape->maps[other];
            if (vector_distance(shape->n, own->shift, sibling->shift) <
                own->ratio + sibling->ratio + tally->gap) {
                Placement placement;
                placement.slack = 0;
                similarity_relative(own, sibling, &placement.map);
                const WalkedPair pair = {.first = {.shape = shape->children[m], .size = own->ratio},
                                         .second = {.shape = shape->children[other]},
                                         .placement = &placement};
                if (balls_meet(pair.first.shape, pair.second.shape, placement.map.shift,
                               placement.map.ratio, tally->gap / own->ratio)) {
                    (void)pair_walk(NULL, &tallying, tally, &pair);
                }
            }
        }
    }
    return tally->count;
}

static double sibling_contacts(const Shape *shape, double h, double limit) {
    return tally_siblings(shape, &(Tally){.h = h, .limit = limit});
}

double contact_visit(const Shape *shape, double h, double limit, ContactVisit *visit, void *user) {
    return tally_siblings(shape, &(Tally){.h = h, .limit = limit, .visit = visit, .user = user});
}

bool contact_is_within(const Shape *shape, double gap) {
    return tally_siblings(shape, &(Tally){.h = gap, .limit = 1, .gap = gap}) > 0;
}

static double peak_contacts(const Shape *shape, double h, double limit) {
    double peak = 0;
    double count = 1;
    for (int halvings = 0; count > 0 && peak < limit && halvings <= MOST_HALVINGS; halvings++) {
        const double width = fmax(h, ldexp(shape->largest_ratio, -halvings));
        count = sibling_contacts(shape, width, limit);
        peak = fmax(peak, count);
        if (width == h) {
            break;
        }
    }
    return peak;
}

double contact_count(const Shape *shape, double h, double limit) {
    double peak = peak_contacts(shape, h, limit);
    for (size_t p = 0; shape->is_union && p < shape->child_count && peak < limit; p++) {
        if (p == 0 || shape->children[p] != shape->children[p - 1]) {
            peak = fmax(peak, peak_contacts(shape->children[p], h / shape->maps[p].ratio, limit));
        }
    }
    return peak;
}

/* Contacts at points give a count that stays level, and contacts along lines one that doubles with
 * each halving. Gaps below a thousandth of a piece count as contacts. */
static bool contacts_multiply(const Shape *shape) {
    const double limit =
        fmax(least_extended_count, extended_growth * sibling_contacts(shape, 1, INFINITY));
    return peak_contacts(shape, ldexp(shape->largest_ratio, -EXTENDED_HALVINGS), limit) >= limit;
}

static bool is_wide_apart(const Shape *shape) {
    return sibling_contacts(shape, shape->largest_ratio / remote_subdivision, 1) == 0;
}

/* Whether a test gives this answer for a shape or for any of its parts. */
static bool any_gives(bool (*test)(const Shape *), bool answer, const Shape *shape) {
    bool is_found = test(shape) == answer;
    for (size_t p = 0; shape->is_union && p < shape->child_count && !is_found; p++) {
        is_found = (p == 0 || shape->children[p] != shape->children[p - 1]) &&
                   test(shape->children[p]) == answer;
    }
    return is_found;
}

bool contact_is_remote(const Shape *shape) {
    return !any_gives(is_wide_apart, false, shape);
}

bool contact_is_extended(const Shape *shape) {
    return any_gives(contacts_multiply, true, shape);
}

/* The contacts then have dimension n - 1. */
bool contact_is_polygonal(const Shape *attractor) {
    const double ratio = attractor->largest_ratio;
    bool is_regular = attractor->dimension == attractor->n;
    for (size_t m = 0; m < attractor->child_count; m++) {
        is_regular &= attractor->maps[m].ratio > ratio * (1 - ratio_tie);
    }
    if (!is_regular) {
        return false;
    }
    const double step = pow(ratio, ceil(log(slope_step) / log(ratio)));
    const double sides = attractor->n - 1;
    double h = ratio;
    double counts[2] = {0, sibling_contacts(attractor, h, INFINITY)};
    while (counts[0] == 0 ||
           (counts[1] < settled_count * pow(sides, SETTLED_COUNT_POWER) && h > least_slope_width)) {
        h *= step;
        counts[0] = fmax(counts[1], 1);
        counts[1] = sibling_contacts(attractor, h, INFINITY);
    }
    return fabs(log(counts[0] / counts[1]) / log(step) - sides) <= slope_allowance * sides;
}
