#include "geometry/construction/frame.h"

#include <float.h>
#include <math.h>

#include "geometry/separation/extent.h"

/* Between these, the cube of a length is still a double. */
static const double largest_length = 1e100;
static const double smallest_length = 1e-100;
/* A set smaller than this, against its distance from the origin, has under three digits left. */
static const double least_relative_size = 1e-13;
/* The origin leaves the barycentre only for a ball that is smaller by more than rounding. */
static const double tighter_radius = 0.999;

/* Rewrites the maps for the frame `to_world`. An attractor's children move with it; a union's keep
 * their frames. Far from the origin this cancels, hence the long doubles. */
static void express_maps(const Similarity *world_maps, Shape *shape) {
    const int n = shape->n;
    const Similarity *frame = &shape->to_world;
    shape->least_ratio = INFINITY;
    shape->largest_ratio = 0;
    for (size_t m = 0; m < shape->child_count; m++) {
        const Similarity *world = &world_maps[m];
        Similarity *map = &shape->maps[m];
        *map = *world;
        map->ratio /= shape->is_union ? frame->ratio : 1;
        for (int a = 0; a < n; a++) {
            long double shift = (long double)world->shift[a] - frame->shift[a];
            for (int b = 0; b < n && !shape->is_union; b++) {
                shift += (long double)world->ratio * world->matrix[a * n + b] * frame->shift[b];
            }
            map->shift[a] = (double)(shift / frame->ratio);
        }
        shape->least_ratio = fmin(shape->least_ratio, map->ratio);
        shape->largest_ratio = fmax(shape->largest_ratio, map->ratio);
    }
}

/* Moves the origin to a point of the present frame, and makes a length in it the unit. */
static void move_frame(const Similarity *world_maps, const double *origin, double unit,
                       Shape *shape) {
    for (int a = 0; a < shape->n; a++) {
        shape->to_world.shift[a] += shape->to_world.ratio * origin[a];
    }
    shape->to_world.ratio *= unit;
    express_maps(world_maps, shape);
}

/* The radius of a ball round the origin that holds its own images, or all parts. */
static double radius_bound(const Shape *shape) {
    double bound = 0;
    for (size_t m = 0; m < shape->child_count; m++) {
        const Similarity *map = &shape->maps[m];
        const double offset = vector_norm(shape->n, map->shift);
        bound = fmax(bound, shape->is_union ? offset + map->ratio * shape->children[m]->radius
                                            : offset / (1 - map->ratio));
    }
    return bound;
}

static Status tighten_radius(Context *context, Shape *shape) {
    const double origin[MAX_DIMENSION] = {0};
    shape->radius = radius_bound(shape);
    return extent_radius(context, shape, origin, &shape->radius);
}

/* A first frame, on the barycentre and of about the right size. */
static Status set_rough_frame(Context *context, const Similarity *world_maps, Shape *shape) {
    similarity_identity(shape->n, &shape->to_world);
    express_maps(world_maps, shape);
    shape_set_barycentre(shape);
    move_frame(world_maps, shape->barycentre, 1, shape);
    const double size = radius_bound(shape);
    const double offset = vector_norm(shape->n, shape->to_world.shift);
    if (!(size < largest_length && offset < largest_length)) {
        return FAIL(context, HBEM_INVALID_INPUT, "the screen's coordinates exceed 1e100");
    }
    if (!(size > smallest_length && size > least_relative_size * offset)) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the set is a single point, to rounding: the maps share their fixed point, or "
                    "the set is too small for its distance from the origin");
    }
    const double origin[MAX_DIMENSION] = {0};
    move_frame(world_maps, origin, size, shape);
    return tighten_radius(context, shape);
}

Status shape_set_frame(Context *context, const Similarity *world_maps, Shape *shape) {
    TRY(set_rough_frame(context, world_maps, shape));
    double diameter = 0;
    double midpoint[MAX_DIMENSION];
    double midpoint_radius = 0;
    TRY(extent_diameter(context, shape, &diameter, midpoint));
    TRY(extent_radius(context, shape, midpoint, &midpoint_radius));
    const double origin[MAX_DIMENSION] = {0};
    const bool is_tighter = midpoint_radius < tighter_radius * shape->radius;
    move_frame(world_maps, is_tighter ? midpoint : origin, diameter, shape);
    TRY(tighten_radius(context, shape));
    shape_set_barycentre(shape);
    const double offset = vector_norm(shape->n, shape->to_world.shift) / shape->to_world.ratio;
    shape->resolution = LEAST_RESOLUTION * (1 + offset);
    return HBEM_OK;
}
