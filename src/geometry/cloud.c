#include "geometry/cloud.h"

Status cloud_create(Context *context, Pool *pool, int n, size_t count, Cloud *cloud) {
    const size_t stride = count + CLOUD_PADDING;
    double *numbers = pool_allocate(context, pool, stride, ((size_t)n + 1) * sizeof *numbers);
    if (!numbers) {
        return HBEM_OUT_OF_MEMORY;
    }
    *cloud = (Cloud){n, count, stride, numbers, numbers + (size_t)n * stride};
    return HBEM_OK;
}

void cloud_place(const Cloud *from, const Similarity *map, double weight_factor, const Cloud *to,
                 size_t first) {
    const size_t n = (size_t)from->n;
    const size_t count = from->count;
    for (size_t a = 0; a < n; a++) {
        double *image = to->coordinates + a * to->stride + first;
        const double shift = map->shift[a];
#pragma omp simd
        for (size_t i = 0; i < count; i++) {
            image[i] = shift;
        }
        for (size_t b = 0; b < n; b++) {
            const double factor = map->ratio * map->matrix[a * n + b];
            const double *source = from->coordinates + b * from->stride;
            if (factor != 0) {
#pragma omp simd
                for (size_t i = 0; i < count; i++) {
                    image[i] += factor * source[i];
                }
            }
        }
    }
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        to->weights[first + i] = weight_factor * from->weights[i];
    }
}
