#include "solver/skeleton/proxies.h"

#include <float.h>
#include <math.h>

#include "field/charge_tree.h"
#include "solver/scatterer.h"
#include "solver/skeleton/proxy_surface.h"
#include "solver/skeleton/tuning.h"

/* Fewer distances than this are not worth waking threads for. */
enum { SHARED_PAIRS = 100000 };

static Status make_room(Context *context, Proxies *proxies, size_t extra) {
    Proxy *items =
        grow(context, proxies->items, &proxies->capacity, proxies->count + extra, sizeof *items);
    if (!items) {
        return HBEM_OUT_OF_MEMORY;
    }
    proxies->items = items;
    return HBEM_OK;
}

/* Every point is kept, however close to another: a tight cluster alone shows the field's slope
 * there. */
static Status add_neighbours(Context *context, const Shape *shape, const Surroundings *surroundings,
                             Proxies *proxies) {
    const Neighbours *neighbours = surroundings->neighbours;
    for (size_t index = neighbours->last[surroundings->piece]; index != NO_CLASS;
         index = neighbours->previous[index]) {
        const void *piece = NULL;
        const void *other = NULL;
        Placement placement;
        pair_table_get(&neighbours->classes, index, &piece, &other, &placement);
        const Cloud *points = &surroundings->skeletons[((const Piece *)other)->index]->points;
        TRY(make_room(context, proxies, points->count));
        for (size_t i = 0; i < points->count; i++) {
            double point[MAX_AMBIENT];
            Proxy proxy = {0};
            cloud_get(points, i, point);
            similarity_apply(&placement.map, point, proxy.location.position);
            if (location_radius(shape->n, &proxy.location) < REACH * shape->radius) {
                proxies->items[proxies->count++] = proxy;
            }
        }
    }
    return HBEM_OK;
}

/* Gives each proxy its distance, and each candidate as its weight the squared distance to the
 * nearest proxy. */
static void measure_distances(const Proxies *proxies, const Cloud *candidates) {
    const size_t count = candidates->count;
    const double *x = candidates->coordinates;
    const double *y = x + (candidates->n > 1 ? candidates->stride : 0);
    const double *z = x + (candidates->n > 2 ? 2 * candidates->stride : 0);
    const double has_y = candidates->n > 1;
    const double has_z = candidates->n > 2;
    double *nearest = candidates->weights;
    for (size_t j = 0; j < count; j++) {
        nearest[j] = 1;
    }
#pragma omp parallel for reduction(min : nearest[:count]) if (count * proxies->count > SHARED_PAIRS)
    for (size_t i = 0; i < proxies->count; i++) {
        const double *point = proxies->items[i].location.position;
        double least = INFINITY;
#ifndef __clang__ /* which cannot vectorise this minimum, and warns */
#pragma omp simd reduction(min : least)
#endif
        for (size_t j = 0; j < count; j++) {
            const double square = (x[j] - point[0]) * (x[j] - point[0]) +
                                  has_y * (y[j] - point[1]) * (y[j] - point[1]) +
                                  has_z * (z[j] - point[2]) * (z[j] - point[2]);
            least = square < least ? square : least;
            nearest[j] = square < nearest[j] ? square : nearest[j];
        }
        proxies->items[i].distance = sqrt(least) + SMOOTHING;
    }
}

/* The charge to be expected at a point this near a contact, with the focus as the unit; but no less
 * than `least` times the root of the capacity that a piece of that size has. */
static double importance(const Skeleton *skeleton, double distance, double least) {
    const double capacity = charge_scale(skeleton->ambient, distance);
    const double charge =
        capacity * pow(distance, potential_exponent(skeleton->shape, skeleton->ambient));
    return fmin(1, fmax(charge, least * sqrt(capacity)));
}

/* P's error at a candidate is tolerance / weight, and P itself can grow as 1 / weight. P T P^T has
 * both twice, which sets the least weight of a candidate. That of a proxy then keeps two digits
 * of the coupling at every depth, so that the merge stays stable. */
static void weigh(const Skeleton *skeleton, const Accuracy *accuracy, const Proxies *proxies,
                  const Cloud *candidates) {
    const double focus =
        fmin(accuracy->focus, widest_focus / (1 + widest_focus * skeleton_wavenumber(skeleton)));
    const double tolerance = accuracy->tolerance;
    const double least =
        fmax(stability_margin * sqrt(tolerance), 2 * sqrt(DBL_EPSILON / tolerance));
    for (size_t i = 0; i < proxies->count; i++) {
        Proxy *proxy = &proxies->items[i];
        proxy->weight =
            proxy_weight(skeleton->ambient, skeleton_wavenumber(skeleton),
                         fmax(proxy->distance, focus)) *
            importance(skeleton, proxy->distance / focus, stability_margin * tolerance / least);
    }
    for (size_t j = 0; j < candidates->count; j++) {
        const double distance = sqrt(candidates->weights[j]) + SMOOTHING;
        candidates->weights[j] = importance(skeleton, distance / focus, least);
    }
}

/* One surface suffices, since the field on it decides the field beyond. */
static Status add_proxy_surface(Context *context, const Skeleton *skeleton, double digits,
                                Proxies *proxies) {
    const Shape *shape = skeleton->shape;
    const double kr = skeleton_wavenumber(skeleton) * shape->radius;
    /* Static expansions on a flat piece converge as on Bernstein's ellipse, not as on a circle. */
    const bool is_smooth = shape->n < skeleton->ambient && kr * REACH < flat_static_phase;
    const double decay = is_smooth ? REACH + sqrt(REACH * REACH - 1) : REACH;
    const size_t count = proxy_count(shape->n, skeleton->ambient, proxy_degree(kr, digits, decay));
    const double radius = REACH * shape->radius;
    TRY(make_room(context, proxies, count));
    for (size_t i = 0; i < count; i++) {
        Proxy *proxy = &proxies->items[proxies->count++];
        proxy->location = proxy_location(shape->n, skeleton->ambient, radius, i, count);
        proxy->distance = radius - shape->radius;
        proxy->weight = proxy_weight(skeleton->ambient, skeleton_wavenumber(skeleton), radius) *
                        sqrt(surface_worth / (double)count);
    }
    return HBEM_OK;
}

Status proxies_find(Context *context, const Skeleton *skeleton, const Surroundings *surroundings,
                    const Accuracy *accuracy, const Cloud *candidates, Proxies *proxies) {
    const double digits = -log10(accuracy->tolerance);
    if (surroundings->neighbours) {
        TRY(add_neighbours(context, skeleton->shape, surroundings, proxies));
    }
    measure_distances(proxies, candidates);
    weigh(skeleton, accuracy, proxies, candidates);
    proxies->near_count = proxies->count;
    return add_proxy_surface(context, skeleton, digits, proxies);
}
