/* The fixed points lie in the set, and so do their images. If no image of a vertex lies more than
 * e outside the vertices' hull, then no point of the set lies more than e / (1 - ratio) outside. */
#include "geometry/hull.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "geometry/polytope.h"

/* The rounding of a distance from a hull, in a frame of diameter 1. */
static const double hull_tolerance = 32 * DBL_EPSILON;
/* A vertex is dropped only well within the tolerance, so that it is not offered again. */
static const double pruning_margin = 4;
/* A round takes only the points within this factor of the furthest out, to keep the vertices few.
 */
static const double excess_spread = 4;
/* A step of polytope_distance costs this for each coordinate, besides its points and maps. */
static const double step_overhead = 20;

enum { MAX_VERTICES = 512 };

/* In multiplications, after which no new round starts. */
static const double most_work = 5e8;

typedef struct {
    const Shape *shape;
    Hull *hull;
    double *previous; /* room for a copy of the vertices */
    Similarity identity;
    double tolerance, work;
} Builder;

/* From a point to the hull of the first `count` vertices. */
static double excess(Builder *builder, size_t count, const double *point) {
    const double n = builder->shape->n;
    const Polytope hull = {count, builder->hull->vertices, &builder->identity};
    const PolytopeDistance distance =
        polytope_distance(&hull, &(Polytope){1, point, &builder->identity}, INFINITY);
    builder->work += (double)distance.steps * n * ((double)count + 2 * n * n + step_overhead);
    return distance.upper;
}

static void prune(Builder *builder) {
    Hull *hull = builder->hull;
    const size_t n = (size_t)builder->shape->n;
    for (size_t i = hull->count; i-- > 0 && hull->count > 1;) {
        double *last = hull->vertices + (hull->count - 1) * n;
        double vertex[MAX_DIMENSION];
        memcpy(vertex, hull->vertices + i * n, n * sizeof *vertex);
        memmove(hull->vertices + i * n, last, n * sizeof *last);
        memcpy(last, vertex, n * sizeof *last);
        if (excess(builder, hull->count - 1, vertex) <= builder->tolerance / pruning_margin) {
            hull->count--;
        }
    }
}

static void offer(Builder *builder, const double *point, double least_excess) {
    Hull *hull = builder->hull;
    const size_t n = (size_t)builder->shape->n;
    if (hull->count < MAX_VERTICES &&
        (hull->count == 0 || excess(builder, hull->count, point) > least_excess)) {
        memcpy(hull->vertices + hull->count++ * n, point, n * sizeof *point);
        if (hull->count == MAX_VERTICES) {
            prune(builder);
        }
    }
}

static double largest_excess(Builder *builder) {
    const Shape *shape = builder->shape;
    const Hull *hull = builder->hull;
    double largest = 0;
    for (size_t i = 0; i < hull->count; i++) {
        for (size_t m = 0; m < shape->child_count; m++) {
            double image[MAX_DIMENSION];
            similarity_apply(&shape->maps[m], hull->vertices + i * (size_t)shape->n, image);
            largest = fmax(largest, excess(builder, hull->count, image));
        }
    }
    return largest;
}

static void offer_images(Builder *builder, double least_excess) {
    const Shape *shape = builder->shape;
    const size_t n = (size_t)shape->n;
    const size_t count = builder->hull->count;
    memcpy(builder->previous, builder->hull->vertices, count * n * sizeof *builder->previous);
    for (size_t i = 0; i < count; i++) {
        for (size_t m = 0; m < shape->child_count; m++) {
            double image[MAX_DIMENSION];
            similarity_apply(&shape->maps[m], builder->previous + i * n, image);
            offer(builder, image, least_excess);
        }
    }
}

/* Those furthest out come first, so that too many for the hull still leave it evenly covered. */
static void offer_fixed_points(Builder *builder) {
    /* The passes lead from about a tenth of the diameter down to the tolerance. */
    enum { PASSES = 12, PASS_FACTOR = 16 };
    const Shape *shape = builder->shape;
    for (int pass = PASSES - 1; pass >= 0; pass--) {
        for (size_t m = 0; m < shape->child_count; m++) {
            double point[MAX_DIMENSION];
            similarity_fixed_point(&shape->maps[m], point);
            offer(builder, point, builder->tolerance * pow(PASS_FACTOR, pass));
        }
    }
}

Status hull_create(Context *context, Pool *pool, const Shape *attractor, Hull *hull) {
    const size_t room = MAX_VERTICES * (size_t)attractor->n;
    *hull = (Hull){.vertices = pool_allocate(context, pool, 2 * room, sizeof *hull->vertices)};
    if (!hull->vertices) {
        return HBEM_OUT_OF_MEMORY;
    }
    Builder builder = {.shape = attractor,
                       .hull = hull,
                       .previous = hull->vertices + room,
                       .tolerance = hull_tolerance};
    similarity_identity(attractor->n, &builder.identity);
    offer_fixed_points(&builder);
    for (;;) {
        prune(&builder);
        const double largest = largest_excess(&builder);
        if (largest <= builder.tolerance || builder.work > most_work ||
            hull->count == MAX_VERTICES) {
            hull->margin = largest / (1 - attractor->largest_ratio);
            return HBEM_OK;
        }
        offer_images(&builder, largest / excess_spread);
    }
}
