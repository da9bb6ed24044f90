#include "geometry/separation/crowding.h"

#include <math.h>

#include "geometry/flat.h"

/* Rounding in ratios such as 1/sqrt(2) moves a sum by far less than this. */
static const double sum_allowance = 1e-10;
static const double two_digit_rounding = 0.005;
/* Beyond these, the pairs and the triples of maps would slow the loading. */
enum { MOST_MAPS_FOR_PAIRS = 64, MOST_MAPS_FOR_TRIPLES = 27 };

/* Of the maps that keep the flat, the two whose centres are closest for their sizes. */
static void name_deepest(const Shape *shape, const Flat *flat, double flatness,
                         Overfill *overfill) {
    const bool is_whole = overfill->count == shape->child_count;
    double least = INFINITY;
    for (size_t b = 1; b < shape->child_count; b++) {
        for (size_t a = 0; a < b; a++) {
            const Similarity *s = &shape->maps[a];
            const Similarity *t = &shape->maps[b];
            const double apart =
                vector_distance(shape->n, s->shift, t->shift) / (s->ratio + t->ratio);
            if (apart < least && (is_whole || (flat_is_invariant(flat, s, flatness) &&
                                               flat_is_invariant(flat, t, flatness)))) {
                least = apart;
                overfill->first = a;
                overfill->second = b;
            }
        }
    }
}

/* Tries the affine hull of these maps' attractor. */
static bool overfills(const Shape *shape, size_t count, const Similarity *maps,
                      Overfill *overfill) {
    const double flatness = rounding_flatness(shape->resolution, shape->largest_ratio);
    const Flat flat = attractor_flat(count, maps, flatness);
    if (flat.dimension == 0 || flat.dimension >= shape->n) {
        return false;
    }
    Overfill found = {.dimension = flat.dimension};
    double least_sum = 0;
    for (size_t m = 0; m < shape->child_count; m++) {
        if (flat_is_invariant(&flat, &shape->maps[m], flatness)) {
            found.count++;
            found.sum += pow(shape->maps[m].ratio, flat.dimension);
            least_sum += pow(fmax(shape->maps[m].ratio - two_digit_rounding, 0), flat.dimension);
        }
    }
    if ((found.count == shape->child_count ? found.sum : least_sum) <= 1 + sum_allowance) {
        return false;
    }
    name_deepest(shape, &flat, flatness, &found);
    *overfill = found;
    return true;
}

Overfill find_overfill(const Shape *attractor) {
    const size_t count = attractor->child_count;
    const Similarity *maps = attractor->maps;
    Overfill overfill = {0};
    if (attractor->dimension <= 1 || overfills(attractor, count, maps, &overfill) ||
        count > MOST_MAPS_FOR_PAIRS) {
        return overfill;
    }
    const bool has_planes =
        attractor->n > 2 && attractor->dimension > 2 && count <= MOST_MAPS_FOR_TRIPLES;
    for (size_t c = 1; c < count; c++) {
        for (size_t b = 0; b < c; b++) {
            if (overfills(attractor, 2, (const Similarity[]){maps[b], maps[c]}, &overfill)) {
                return overfill;
            }
            for (size_t a = 0; has_planes && a < b; a++) {
                const Similarity triple[] = {maps[a], maps[b], maps[c]};
                if (overfills(attractor, 3, triple, &overfill)) {
                    return overfill;
                }
            }
        }
    }
    return overfill;
}

/* Where pieces touch in a set of dimension e, the measure within h of two of them falls like
 * h^(d - e). Where they overlap it falls hardly or not at all. It is sampled at two distances, in
 * diameters, so that thin pieces which lie side by side do not count. */
static const double fine_distance = 1e-9, coarse_over_fine = 1e3;
static const double least_resolutions = 100, largest_fine_distance = 1e-7;
/* About 1% of the samples must be that near at the first, and a tenth of those at the second. */
enum { SAMPLES = 512, LEAST_SHARED = 5, MOST_FALL = 10 };
/* A search gives up after so many balls, and so many more for each child; or at this depth. */
enum { BALLS = 4000, BALLS_A_CHILD = 16, MOST_LEVELS = 1000 };
/* The dimensions of equal parts differ by less. */
static const double dimension_tie = 1e-9;

/* Whether a piece no wider than `distance` comes that near the point. */
static bool comes_near(const Shape *shape, const double *point, double distance, int level,
                       size_t *balls_left) {
    if (distance >= 1) {
        return true;
    }
    for (size_t m = 0; m<shape->child_count && * balls_left> 0 && level < MOST_LEVELS; m++) {
        const Similarity *map = &shape->maps[m];
        --*balls_left;
        if (vector_distance(shape->n, point, map->shift) <= map->ratio * shape->radius + distance) {
            double local[MAX_DIMENSION];
            similarity_apply_inverse(map, point, local);
            if (comes_near(shape, local, distance / map->ratio, level + 1, balls_left)) {
                return true;
            }
        }
    }
    return false;
}

/* Another child, of the same dimension, that comes near the point; or `own`. */
static size_t child_near(const Shape *shape, size_t own, const double *point, double distance) {
    size_t balls_left = BALLS + BALLS_A_CHILD * shape->children[own]->child_count;
    for (size_t m = 0; m < shape->child_count; m++) {
        const Shape *child = shape->children[m];
        const Similarity *map = &shape->maps[m];
        if (m == own || fabs(child->dimension - shape->children[own]->dimension) > dimension_tie ||
            vector_distance(shape->n, point, map->shift) > map->ratio * child->radius + distance) {
            continue;
        }
        double local[MAX_DIMENSION];
        similarity_apply_inverse(map, point, local);
        if (comes_near(child, local, distance / map->ratio, 0, &balls_left)) {
            return m;
        }
    }
    return own;
}

SharedMeasure find_shared_measure(const Shape *shape) {
    const double fine = fmax(fine_distance, least_resolutions * shape->resolution);
    SharedMeasure shared = {.distance = coarse_over_fine * fine};
    size_t pairs[SAMPLES][2];
    size_t near = 0;
    size_t nearer = 0;
    uint64_t seed = 1;
    for (size_t i = 0; i < SAMPLES && fine <= largest_fine_distance; i++) {
        double point[MAX_DIMENSION];
        const size_t own = shape_random_point(shape, fine, &seed, point);
        const size_t other = child_near(shape, own, point, shared.distance);
        if (other != own) {
            pairs[near][own > other] = own;
            pairs[near++][own < other] = other;
            nearer += child_near(shape, own, point, fine) != own;
        }
    }
    if (near < LEAST_SHARED || MOST_FALL * nearer < near) {
        return shared;
    }
    shared.share = (double)near / (double)SAMPLES;
    for (size_t i = 0, most = 0; i < near; i++) {
        size_t same = 0;
        for (size_t j = i; j < near; j++) {
            same += pairs[j][0] == pairs[i][0] && pairs[j][1] == pairs[i][1];
        }
        if (same > most) {
            most = same;
            shared.first = pairs[i][0];
            shared.second = pairs[i][1];
        }
    }
    return shared;
}
