#include "geometry/separation/threshold.h"

#include <float.h>
#include <math.h>

#include "geometry/flat.h"
#include "geometry/pairs/class_system.h"

/* Below this the bisection's accuracy is absolute, so that it ends at a threshold of 0. */
static const double least_threshold_scale = 1e-3;
/* A threshold this close to the dimension differs from it only by rounding. */
static const double dimension_tie = 1e-13;

/* Of a component too large to solve only the diagonal is tried, which bounds its radius from below.
 */
static Status may_converge(Context *context, const Components *components, size_t c, double t,
                           bool *converges) {
    if (component_size(components, c) <= LARGEST_DENSE_BLOCK) {
        return component_converges(context, components, c, t, converges);
    }
    const ClassGraph *graph = components->graph;
    *converges = true;
    for (size_t i = 0; i < component_size(components, c) && *converges; i++) {
        const size_t index = components->members[components->starts[c] + i];
        const ClassNode *node = &graph->nodes[index];
        double entry = 0;
        for (size_t l = 0; l < node->link_count; l++) {
            const ClassLink *link = &graph->links[node->first_link + l];
            entry += link->target == index ? link->weight * pow(link->scale, -t) : 0;
        }
        *converges = entry < 1;
    }
    return HBEM_OK;
}

/* Lowers the threshold to where the component's spectral radius, which grows with t, reaches 1. */
static Status lower_threshold(Context *context, const Components *components, size_t c,
                              double *threshold) {
    double low = 0;
    double high = isfinite(*threshold) ? *threshold : 1;
    bool converges = true;
    TRY(may_converge(context, components, c, high, &converges));
    if (converges && isfinite(*threshold)) {
        return HBEM_OK;
    }
    while (converges && isfinite(high)) {
        low = high;
        high *= 2;
        TRY(may_converge(context, components, c, high, &converges));
    }
    while (high - low > DBL_EPSILON * fmax(high, least_threshold_scale)) {
        const double middle = (low + high) / 2;
        TRY(may_converge(context, components, c, middle, &converges));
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
        if (component_recurs(&components, c)) {
            TRY(lower_threshold(context, &components, c, threshold));
        }
    }
    return HBEM_OK;
}

static Status search_contacts(Context *context, const Pair *pair, double *threshold,
                              bool *is_closed) {
    ClassGraph graph;
    Pool pool = {0};
    Status status = contact_graph_create(context, pair, &graph);
    if (status == HBEM_OK) {
        status = graph_threshold(context, &pool, &graph, threshold);
    }
    *is_closed = class_graph_is_closed(&graph);
    pool_free(&pool);
    class_graph_free(&graph);
    return status;
}

/* If balls round a point have measures r^a and r^b, the energy diverges from t = a + b, whether or
 * not the classes there repeat. Pieces tend to meet at images of fixed points, so try those. */
static Status try_joints(Context *context, const Pair *pair, double *threshold) {
    const size_t count = pair->first->child_count;
    for (size_t i = 0; i < count * count; i++) {
        const Pair fixed = fixed_point_pair(pair->first, i % count);
        Pair joint = fixed;
        similarity_apply(&pair->first->maps[i / count], fixed.placement.map.shift,
                         joint.placement.map.shift);
        joint.placement.slack += pair->first->resolution;
        double a = 0;
        double b = 0;
        TRY(pair_threshold(context, &joint, &a));
        joint.first = pair->second;
        TRY(pair_threshold(context, &joint, &b));
        *threshold = fmin(*threshold, a + b);
    }
    return HBEM_OK;
}

Status pair_threshold(Context *context, const Pair *pair, double *threshold) {
    enum { MOST_MAPS_FOR_JOINTS = 32 };
    const Shape *shape = pair->first;
    bool is_closed = false;
    TRY(search_contacts(context, pair, threshold, &is_closed));
    /* With one measure, touching lowers nothing, by the inequality of Cauchy and Schwarz. */
    if (!is_closed && shape != pair->second && pair_is_diagonal(pair) && !shape->is_union &&
        shape->child_count <= MOST_MAPS_FOR_JOINTS) {
        TRY(try_joints(context, pair, threshold));
    }
    /* No measure on a flat has a finite energy at the flat's dimension. */
    if (shape == pair->second && !shape->is_union && pair_is_diagonal(pair)) {
        const double flatness = rounding_flatness(shape->resolution, shape->largest_ratio);
        *threshold =
            fmin(*threshold, attractor_flat(shape->child_count, shape->maps, flatness).dimension);
    }
    if (shape->is_hausdorff &&
        fabs(*threshold - shape->dimension) < dimension_tie * shape->dimension) {
        *threshold = shape->dimension;
    }
    return HBEM_OK;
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
