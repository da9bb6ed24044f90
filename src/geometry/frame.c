#include "geometry/frame.h"

#include <float.h>
#include <math.h>

#include "geometry/separation/extent.h"

Status shape_allocate(Context *context, Pool *pool, int n, size_t child_count, Shape **shape) {
    Shape *made = pool_allocate(context, pool, 1, sizeof *made);
    const Shape **children = pool_allocate(context, pool, child_count, sizeof(const Shape *));
    Similarity *maps = pool_allocate(context, pool, child_count, sizeof *maps);
    double *weights = pool_allocate(context, pool, child_count, sizeof *weights);
    if (!made || !children || !maps || !weights) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t m = 0; m < child_count; m++) {
        children[m] = made;
    }
    *made = (Shape){
        .n = n, .child_count = child_count, .children = children, .maps = maps, .weights = weights};
    *shape = made;
    return HBEM_OK;
}

void shape_set_barycentre(Shape *shape) {
    const int n = shape->n;
    double linear[MAX_DIMENSION * MAX_DIMENSION] = {0};
    double shift[MAX_DIMENSION] = {0};
    const double origin[MAX_DIMENSION] = {0};
    for (size_t m = 0; m < shape->child_count; m++) {
        const Similarity *map = &shape->maps[m];
        double image[MAX_DIMENSION];
        similarity_apply(map, shape->is_union ? shape->children[m]->barycentre : origin, image);
        for (int a = 0; a < n; a++) {
            shift[a] += shape->weights[m] * image[a];
        }
        for (int i = 0; i < n * n && !shape->is_union; i++) {
            linear[i] += shape->weights[m] * map->ratio * map->matrix[i];
        }
    }
    affine_fixed_point(n, linear, shift, shape->barycentre);
}

/* Rewrites the maps for the frame `to_world`. An attractor's children move with it; a union's keep
 * their frames. Far from the origin this cancels, hence the long doubles. */
static void express_maps(const Similarity *world_maps, Shape *shape) {
    const int n = shape->n;
    const Similarity *frame = &shape->to_world;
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
    if (!(size < 1e100 && offset < 1e100)) {
        return FAIL(context, HBEM_INVALID_INPUT, "the screen's coordinates exceed 1e100");
    }
    if (!(size > 1e-100 && size > 1e-13 * offset)) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the set is a single point, to rounding: the maps share their fixed point");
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
    const bool is_tighter = midpoint_radius < 0.999 * shape->radius;
    move_frame(world_maps, is_tighter ? midpoint : origin, diameter, shape);
    TRY(tighten_radius(context, shape));
    shape_set_barycentre(shape);
    const double offset = vector_norm(shape->n, shape->to_world.shift) / shape->to_world.ratio;
    shape->resolution = 2 * DBL_EPSILON * (1 + offset);
    return HBEM_OK;
}
