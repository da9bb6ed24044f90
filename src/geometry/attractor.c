#include <math.h>
#include <string.h>

#include "geometry/frame.h"

/* Rounding in ratios such as 1/sqrt(2) moves the dimension by far less than this. */
static const double dimension_allowance = 1e-11;

/* The root of sum ratio^d = 1. The sum is convex, so Newton's method climbs to it from 0. */
static double similarity_dimension(size_t count, const Similarity *maps) {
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
        if (!(step > 1e-12L * d)) {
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
    if (*dimension > n - 1e-14) {
        *dimension = n;
    }
    return HBEM_OK;
}

Status check_weights(Context *context, size_t map_count, size_t count, const double *weights) {
    if (count != map_count) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "there are %zu weights for %zu maps; give one a map", count, map_count);
    }
    double sum = 0;
    for (size_t m = 0; m < count; m++) {
        if (!(weights[m] > 0)) {
            return FAIL(context, HBEM_INVALID_INPUT, "weight %zu is %g; weights must be positive",
                        m + 1, weights[m]);
        }
        sum += weights[m];
    }
    if (!(fabs(sum - 1) <= 1e-9)) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the weights sum to %.10g; they must sum to 1 (write 1/3, not 0.333)", sum);
    }
    return HBEM_OK;
}

/* NULL gives the Hausdorff measure. */
static void set_measure(const double *weights, Shape *shape) {
    long double sum = 0;
    shape->is_hausdorff = true;
    for (size_t m = 0; m < shape->child_count; m++) {
        const double hausdorff = pow(shape->maps[m].ratio, shape->dimension);
        shape->weights[m] = weights ? weights[m] : hausdorff;
        shape->is_hausdorff &= fabs(shape->weights[m] - hausdorff) <= 1e-13 * hausdorff;
        sum += shape->weights[m];
    }
    for (size_t m = 0; m < shape->child_count; m++) {
        shape->weights[m] = (double)(shape->weights[m] / sum);
    }
    shape_set_barycentre(shape);
}

Status attractor_create(Context *context, Pool *pool, const MapSystem *system, int n,
                        Measure measure, const Shape **shape) {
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
    memcpy(made->maps, world_maps, count * sizeof *world_maps);
    set_measure(NULL, made);
    TRY(shape_set_frame(context, world_maps, made));
    if (measure == DEFINED_MEASURE && system->weights) {
        TRY(check_weights(context, count, count, system->weights));
        set_measure(system->weights, made);
    }
    *shape = made;
    return HBEM_OK;
}

Status shape_with_weights(Context *context, Pool *pool, const Shape *attractor, size_t count,
                          const double *weights, const Shape **shape) {
    if (attractor->is_union) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "a union takes no weights: each part has an equal share of the measure");
    }
    TRY(check_weights(context, attractor->child_count, count, weights));
    Shape *made = NULL;
    TRY(shape_allocate(context, pool, attractor->n, count, &made));
    const Shape blank = *made;
    *made = *attractor;
    made->children = blank.children;
    made->weights = blank.weights;
    set_measure(weights, made);
    *shape = made;
    return HBEM_OK;
}
