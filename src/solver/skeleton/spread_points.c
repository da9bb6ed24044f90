#include "solver/skeleton/spread_points.h"

#include <math.h>

#include "geometry/construction/mesh_builder.h"
#include "quadrature/cubature/attractor_points.h"

/* They are chosen among this many times as many: the corners of all elements of a mesh. */
static const double oversampling = 5;

typedef struct {
    Cloud corners, all;
} Corners;

static void add_corners(void *user, size_t index, const Piece *element, const Similarity *map,
                        double weight) {
    (void)element;
    (void)weight;
    const Corners *job = user;
    cloud_place(&job->corners, map, 1, &job->all, index * job->corners.count);
}

static Status list_corners(Context *context, Pool *pool, const Shape *attractor, double count,
                           Mesh *mesh, Corners *job) {
    TRY(attractor_extremes(context, pool, attractor, &job->corners));
    const double elements = count / (double)job->corners.count;
    const MeshWidths widths = {.h = pow(elements, -1 / attractor->dimension)};
    TRY(mesh_create(context, attractor, &widths, mesh));
    const size_t made = (size_t)mesh->pieces[0].elements;
    TRY(cloud_create(context, pool, attractor->n, made * job->corners.count, &job->all));
    piece_walk(mesh->pieces, 0, made, add_corners, job);
    return HBEM_OK;
}

/* The weights hold each point's squared distance from those chosen. */
static size_t farthest_after(const Cloud *all, const double *chosen) {
    const double *x = all->coordinates;
    const double *y = x + (all->n > 1 ? all->stride : 0);
    const double *z = x + (all->n > 2 ? 2 * all->stride : 0);
    const double has_y = all->n > 1;
    const double has_z = all->n > 2;
    double *nearest = all->weights;
    double largest = 0;
#ifndef __clang__ /* which will not vectorise a maximum that could be NaN, and warns */
#pragma omp simd reduction(max : largest)
#endif
    for (size_t i = 0; i < all->count; i++) {
        const double square = (x[i] - chosen[0]) * (x[i] - chosen[0]) +
                              has_y * (y[i] - chosen[1]) * (y[i] - chosen[1]) +
                              has_z * (z[i] - chosen[2]) * (z[i] - chosen[2]);
        nearest[i] = square < nearest[i] ? square : nearest[i];
        largest = nearest[i] > largest ? nearest[i] : largest;
    }
    size_t farthest = 0;
    while (nearest[farthest] < largest) {
        farthest++;
    }
    return farthest;
}

Status spread_points(Context *context, Pool *pool, const Shape *attractor, size_t count,
                     Cloud *points) {
    TRY(cloud_create(context, pool, attractor->n, count, points));
    Mesh mesh = {0};
    Pool scratch = {0};
    Corners job = {0};
    const Status status =
        list_corners(context, &scratch, attractor, oversampling * (double)count, &mesh, &job);
    for (size_t i = 0; i < job.all.count; i++) {
        job.all.weights[i] = INFINITY;
    }
    for (size_t i = 0, next = 0; i < count && status == HBEM_OK; i++) {
        double point[MAX_AMBIENT] = {0};
        cloud_get(&job.all, next, point);
        cloud_set(points, i, point);
        next = farthest_after(&job.all, point);
    }
    mesh_free(&mesh);
    pool_free(&scratch);
    return status;
}
