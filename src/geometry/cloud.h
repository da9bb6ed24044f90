/* Weighted points, stored one coordinate after another for the vector kernels. */
#ifndef HBEM_GEOMETRY_CLOUD_H
#define HBEM_GEOMETRY_CLOUD_H

#include "core/memory.h"
#include "geometry/similarity.h"

/* Vector code may read this far beyond a cloud's last point. What it finds there means nothing. */
enum { CLOUD_PADDING = 8 };

typedef struct {
    int n;
    size_t count;
    size_t stride; /* coordinate a of point i is at a stride + i */
    double *coordinates;
    double *weights;
} Cloud;

/* Zeroed. A smaller count may be set later. */
Status cloud_create(Context *context, Pool *pool, int n, size_t count, Cloud *cloud);

static inline Cloud cloud_range(const Cloud *cloud, size_t first, size_t count) {
    return (Cloud){cloud->n, count, cloud->stride, cloud->coordinates + first,
                   cloud->weights + first};
}

static inline void cloud_get(const Cloud *cloud, size_t index, double *point) {
    for (int a = 0; a < cloud->n; a++) {
        point[a] = cloud->coordinates[(size_t)a * cloud->stride + index];
    }
}

static inline void cloud_set(const Cloud *cloud, size_t index, const double *point) {
    for (int a = 0; a < cloud->n; a++) {
        cloud->coordinates[(size_t)a * cloud->stride + index] = point[a];
    }
}

/* Writes the images of a cloud, with its weights times a factor, from point `first` of another. */
void cloud_place(const Cloud *from, const Similarity *map, double weight_factor, const Cloud *to,
                 size_t first);

#endif
