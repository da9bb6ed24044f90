#include "quadrature/cubature/attractor_points.h"

#include <math.h>
#include <string.h>

#include "core/random.h"

/* Between two points a walk shrinks its past by e to this power, twentyfold. It takes a few steps
 * more, and a bounded number for ratios near 1. */
static const double forgetting_exponent = 3;
static const double spare_steps = 2;
static const double most_steps = 1e4;
/* So many of those stretches bring a walk from the origin to the set, to rounding. */
enum { BURN_IN = 25 };
/* A point must be further out by more than rounding, or the search would not end. */
static const double least_gain = 1e-13;
/* Extremes closer than this are one corner, approached from two directions. */
static const double corner_separation = 1e-6;

/* A chaos game that often repeats its last map, which brings it near corners and edges. */
typedef struct {
    const Shape *attractor;
    double exponent; /* a map's chance is in proportion to its ratio to this power */
    uint64_t seed;
    size_t map;
    double point[MAX_DIMENSION];
} Walk;

static double uniform(Walk *walk) {
    return fabs(random_signed(&walk->seed));
}

static double map_odds(const Walk *walk, size_t m) {
    return pow(walk->attractor->maps[m].ratio / walk->attractor->largest_ratio, walk->exponent);
}

static size_t random_map(Walk *walk) {
    for (;;) {
        const size_t m = random_bits(&walk->seed) % walk->attractor->child_count;
        if (uniform(walk) <= map_odds(walk, m)) {
            return m;
        }
    }
}

static void take_step(Walk *walk, size_t map) {
    double image[MAX_DIMENSION] = {0};
    similarity_apply(&walk->attractor->maps[map], walk->point, image);
    memcpy(walk->point, image, sizeof image);
    walk->map = map;
}

static void take_steps(Walk *walk, size_t count) {
    const double repeat_chance = 0.3;
    for (size_t step = 0; step < count; step++) {
        take_step(walk, uniform(walk) < repeat_chance ? walk->map : random_map(walk));
    }
}

/* Steps that make a walk forget its past, on average. Stopping when they have done so would favour
 * the points that follow a small map. */
static size_t forgetting_steps(const Walk *walk) {
    const Shape *attractor = walk->attractor;
    double rate = 0;
    double odds = 0;
    for (size_t m = 0; m < attractor->child_count; m++) {
        rate -= map_odds(walk, m) * log(attractor->maps[m].ratio);
        odds += map_odds(walk, m);
    }
    return (size_t)fmin(spare_steps + ceil(forgetting_exponent * odds / rate), most_steps);
}

/* One walk goes by the Hausdorff measure, whatever the attractor's own. The other favours small
 * pieces, whose points a rule of high degree must tell apart too. */
Status attractor_sample(Context *context, Pool *pool, const Shape *attractor, size_t count,
                        uint64_t seed, Cloud *sample) {
    TRY(cloud_create(context, pool, attractor->n, count, sample));
    Walk walks[2];
    size_t steps[2];
    for (size_t w = 0; w < 2; w++) {
        walks[w] =
            (Walk){attractor, attractor->dimension / (double)(1 + 2 * w), 2 * seed + w, 0, {0}};
        steps[w] = forgetting_steps(&walks[w]);
        take_steps(&walks[w], BURN_IN * steps[w]);
    }
    for (size_t i = 0; i < count; i++) {
        Walk *walk = &walks[i % 2];
        take_steps(walk, steps[i % 2]);
        /* No piece goes without a point, however small it is. */
        if (i < attractor->child_count && count > attractor->child_count) {
            take_step(walk, i);
        }
        cloud_set(sample, i, walk->point);
        sample->weights[i] = 1 / (double)count;
    }
    return HBEM_OK;
}

/* For each direction, the point that lies furthest along it so far. */
typedef struct {
    int n;
    size_t count;
    double directions[MAX_EXTREMES][MAX_DIMENSION], points[MAX_EXTREMES][MAX_DIMENSION];
    double heights[MAX_EXTREMES];
} Extremes;

static bool offer_point(Extremes *extremes, const double *point) {
    bool is_taken = false;
    for (size_t i = 0; i < extremes->count; i++) {
        double height = 0;
        for (int a = 0; a < extremes->n; a++) {
            height += extremes->directions[i][a] * point[a];
        }
        if (height > extremes->heights[i] + least_gain) {
            extremes->heights[i] = height;
            memcpy(extremes->points[i], point, (size_t)extremes->n * sizeof *point);
            is_taken = true;
        }
    }
    return is_taken;
}

/* Between them, the directions point into every quadrant or octant. */
static void choose_directions(Extremes *extremes) {
    uint64_t seed = 1;
    for (size_t i = 0; i < extremes->count; i++) {
        extremes->heights[i] = -INFINITY;
        for (int a = 0; a < extremes->n; a++) {
            const double component = random_signed(&seed);
            extremes->directions[i][a] =
                a < 3 ? copysign(component, i >> a & 1 ? -1 : 1) : component;
        }
    }
}

Status attractor_extremes(Context *context, Pool *pool, const Shape *attractor, Cloud *corners) {
    enum { MOST_ROUNDS = 100 };
    Extremes extremes = {.n = attractor->n, .count = MAX_EXTREMES};
    choose_directions(&extremes);
    double point[MAX_DIMENSION];
    for (size_t m = 0; m < attractor->child_count; m++) {
        similarity_fixed_point(&attractor->maps[m], point);
        offer_point(&extremes, point);
    }
    bool has_moved = true;
    for (int round = 0; has_moved && round < MOST_ROUNDS; round++) {
        has_moved = false;
        for (size_t i = 0; i < extremes.count * attractor->child_count; i++) {
            similarity_apply(&attractor->maps[i / extremes.count],
                             extremes.points[i % extremes.count], point);
            has_moved |= offer_point(&extremes, point);
        }
    }
    TRY(cloud_create(context, pool, attractor->n, extremes.count, corners));
    corners->count = 0;
    for (size_t i = 0; i < extremes.count; i++) {
        size_t same = 0;
        while (vector_distance(extremes.n, extremes.points[same], extremes.points[i]) >
               corner_separation) {
            same++;
        }
        if (same == i) {
            cloud_set(corners, corners->count++, extremes.points[i]);
        }
    }
    return HBEM_OK;
}
