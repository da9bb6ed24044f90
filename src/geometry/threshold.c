#include "geometry/threshold.h"

#include <float.h>
#include <math.h>

#include "geometry/class_system.h"

/* Lowers the threshold to where the component's spectral radius, which grows with t, reaches 1. */
static Status lower_threshold(Context *context, const Components *components, size_t c,
                              double *threshold) {
    double low = 0;
    double high = isfinite(*threshold) ? *threshold : 1;
    bool converges = true;
    TRY(component_converges(context, components, c, high, &converges));
    if (converges && isfinite(*threshold)) {
        return HBEM_OK;
    }
    while (converges && isfinite(high)) {
        low = high;
        high *= 2;
        TRY(component_converges(context, components, c, high, &converges));
    }
    while (high - low > DBL_EPSILON * fmax(high, 1e-3)) {
        const double middle = (low + high) / 2;
        TRY(component_converges(context, components, c, middle, &converges));
        *(converges ? &low : &high) = middle;
    }
    *threshold = high;
    return HBEM_OK;
}

static Status graph_threshold(Context *context, Pool *pool, const ClassGraph *graph,
                              double *threshold) {
    Components components;
    TRY(components_create(context, pool, graph, &components));
    *threshold = INFINITY;
    for (size_t c = components.count; c-- > 0;) {
        if (component_recurs(&components, c) &&
            component_size(&components, c) <= LARGEST_SEARCHED_COMPONENT) {
            TRY(lower_threshold(context, &components, c, threshold));
        }
    }
    return HBEM_OK;
}

Status pair_threshold(Context *context, const Pair *pair, double *threshold) {
    ClassGraph graph;
    Pool pool = {0};
    Status status = contact_graph_create(context, pair, &graph);
    if (status == HBEM_OK) {
        status = graph_threshold(context, &pool, &graph, threshold);
    }
    pool_free(&pool);
    class_graph_free(&graph);
    return status;
}

Status energy_threshold(Context *context, const Shape *x_shape, const Shape *y_shape,
                        double *threshold) {
    const Pair pair = diagonal_pair(x_shape, y_shape);
    return pair_threshold(context, &pair, threshold);
}

Status potential_threshold(Context *context, const Shape *attractor, size_t map,
                           double *threshold) {
    const Pair pair = fixed_point_pair(attractor, map);
    return pair_threshold(context, &pair, threshold);
}
