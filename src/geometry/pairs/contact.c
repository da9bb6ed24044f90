#include "geometry/pairs/contact.h"

#include <math.h>

typedef struct {
    double h, count, limit;
} Tally;

/* `size` is the first piece's diameter, and `map` places the second in its frame. */
static void tally_pairs(Tally *tally, const Shape *first, double size, const Shape *second,
                        const Similarity *map) {
    if (vector_norm(map->n, map->shift) >
        (first->radius + map->ratio * second->radius) * 1.000001) {
        return;
    }
    if (size * fmax(1, map->ratio) <= tally->h) {
        tally->count++;
        return;
    }
    const Shape *split = map->ratio > 1 ? second : first;
    for (size_t m = 0; m < split->child_count && tally->count < tally->limit; m++) {
        Similarity next;
        if (map->ratio > 1) {
            similarity_compose(map, &split->maps[m], &next);
            tally_pairs(tally, first, size, split->children[m], &next);
        } else {
            similarity_relative(&split->maps[m], map, &next);
            tally_pairs(tally, split->children[m], size * split->maps[m].ratio, second, &next);
        }
    }
}

static double sibling_contacts(const Shape *shape, double h, double limit) {
    Tally tally = {h * 1.000001, 0, limit};
    for (size_t m = 0; m < shape->child_count && tally.count < limit; m++) {
        const Similarity *own = &shape->maps[m];
        for (size_t other = 0; other < m; other++) {
            const Similarity *sibling = &shape->maps[other];
            if (vector_distance(shape->n, own->shift, sibling->shift) <
                own->ratio + sibling->ratio) {
                Similarity map;
                similarity_relative(own, sibling, &map);
                tally_pairs(&tally, shape->children[m], own->ratio, shape->children[other], &map);
            }
        }
    }
    return tally.count;
}

static double peak_contacts(const Shape *shape, double h, double limit) {
    double peak = 0;
    double count = 1;
    for (int halvings = 0; count > 0 && peak < limit && halvings <= 30; halvings++) {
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
    const double limit = fmax(1000, 40 * sibling_contacts(shape, 1, INFINITY));
    return peak_contacts(shape, ldexp(shape->largest_ratio, -14), limit) >= limit;
}

static bool is_wide_apart(const Shape *shape) {
    return sibling_contacts(shape, shape->largest_ratio / 3, 1) == 0;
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
        is_regular &= attractor->maps[m].ratio > ratio * (1 - 1e-12);
    }
    if (!is_regular) {
        return false;
    }
    const double step = pow(ratio, ceil(log(0.6) / log(ratio)));
    const double sides = attractor->n - 1;
    double h = ratio;
    double counts[2] = {0, sibling_contacts(attractor, h, INFINITY)};
    while (counts[0] == 0 || (counts[1] < 5e3 * pow(sides, 4) && h > 1e-6)) {
        h *= step;
        counts[0] = fmax(counts[1], 1);
        counts[1] = sibling_contacts(attractor, h, INFINITY);
    }
    return fabs(log(counts[0] / counts[1]) / log(step) - sides) <= 0.06 * sides;
}
