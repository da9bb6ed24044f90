#include "geometry/construction/attractor.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "geometry/construction/frame.h"
#include "geometry/flat.h"

/* A dimension this little below n is n, to the rounding of the ratios. */
static const double solid_allowance = 1e-14;

/* Rounding in ratios such as 1/sqrt(2) moves the dimension by far less than this. */
static const double dimension_allowance = 1e-11;

/* The root of sum ratio^d = 1. The sum is convex, so Newton's method climbs to it from 0. */
static double similarity_dimension(size_t count, const Similarity *maps) {
    /* Convergence is quadratic, so what is left after so small a step is below rounding. */
    const long double last_step = 1e-12L;
    long double d = 0;
    for (;;) {
        long double excess = -1;
        long double slope = 0;
        for (size_t m = 0; m < count; m++) {
            const long double log_ratio = logl(maps[m].ratio);
            const long double share = expl(d * log_ratio);
            excess += share;
            slope += share * log_ratio;
        }
        const long double step = -excess / slope;
        d += step;
        if (!(step > last_step * d)) {
            return (double)d;
        }
    }
}

/* Brings a dimension above n down to n by shrinking all ratios, where their rounding allows it. */
static Status limit_dimension(Context *context, const MapSystem *system, Similarity *maps,
                              double *dimension) {
    const int n = system->maps[0].n;
    *dimension = similarity_dimension(system->map_count, maps);
    if (*dimension > n + dimension_allowance) {
        double volume = 0;
        double least_volume = 0;
        for (size_t m = 0; m < system->map_count; m++) {
            volume += pow(maps[m].ratio, n);
            least_volume += pow(fmax(maps[m].ratio - system->rounding, 0), n);
        }
        if (least_volume > 1) {
            return FAIL(context, HBEM_INVALID_INPUT,
                        "the ratios give dimension %.9g, above n = %d, so the pieces overlap; use "
                        "smaller ratios or fewer maps",
                        *dimension, n);
        }
        for (size_t m = 0; m < system->map_count; m++) {
            maps[m].ratio *= pow(volume, -1.0 / n);
        }
    }
    if (*dimension > n - solid_allowance) {
        *dimension = n;
    }
    return HBEM_OK;
}

/* The same for a set that lies in a line or plane of its space. The fixed points stay, so that it
 * still does. A larger excess is left for the check of overlap to report. */
static void limit_flat_dimension(const MapSystem *system, Similarity *maps, double *dimension) {
    const size_t count = system->map_count;
    double largest = 0;
    for (size_t m = 0; m < count; m++) {
        largest = fmax(largest, maps[m].ratio);
    }
    const int k = attractor_flat(count, maps, rounding_flatness(DBL_EPSILON, largest)).dimension;
    double volume = 0;
    double least_volume = 0;
    for (size_t m = 0; m < count; m++) {
        volume += pow(maps[m].ratio, k);
        least_volume += pow(fmax(maps[m].ratio - system->rounding, 0), k);
    }
    if (*dimension <= k + dimension_allowance || least_volume > 1) {
        return;
    }
    for (Similarity *map = maps; map < maps + count; map++) {
        double point[MAX_DIMENSION];
        double image[MAX_DIMENSION];
        similarity_fixed_point(map, point);
        map->ratio *= pow(volume, -1.0 / k);
        similarity_apply(map, point, image);
        for (int a = 0; a < map->n; a++) {
            map->shift[a] += point[a] - image[a];
        }
    }
    *dimension = k;
}

Status attractor_create(Context *context, Pool *pool, const MapSystem *system, int n,
                        Measure measure, Shape **shape) {
    const size_t count = system->map_count;
    if (count < 2) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "a screen needs two maps or more: one gives a point");
    }
    Shape *made = NULL;
    TRY(shape_allocate(context, pool, n, count, &made));
    Similarity *world_maps = pool_allocate(context, pool, count, sizeof *world_maps);
    if (!world_maps) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t m = 0; m < count; m++) {
        similarity_lift(&system->maps[m], n, &world_maps[m]);
    }
    TRY(limit_dimension(context, system, world_maps, &made->dimension));
    limit_flat_dimension(system, world_maps, &made->dimension);
    memcpy(made->maps, world_maps, count * sizeof *world_maps);
    shape_set_measure(NULL, made);
    TRY(shape_set_frame(context, world_maps, made));
    if (measure == DEFINED_MEASURE && system->weights) {
        TRY(check_weights(context, count, count, system->weights));
        shape_set_measure(system->weights, made);
    }
    *shape = made;
    return HBEM_OK;
}
