#include "field/grid/footprints.h"

#include <math.h>

/* The cost of one node of a window. */
static const double node_operations = 20;

void cloud_bounds(const Cloud *points, double *least, double *greatest) {
    for (int a = 0; a < points->n; a++) {
        const double *coordinates = points->coordinates + (size_t)a * points->stride;
        least[a] = greatest[a] = coordinates[0];
        for (size_t i = 1; i < points->count; i++) {
            least[a] = fmin(least[a], coordinates[i]);
            greatest[a] = fmax(greatest[a], coordinates[i]);
        }
    }
}

double footprint_bytes(int n, int width) {
    return (double)sizeof(double) * (n * (width + 1) + 1);
}

double footprint_operations(int n, int width) {
    return node_operations * pow(width, n);
}

static void sort_into_slabs(Footprints *footprints) {
    const size_t n = (size_t)footprints->n;
    const size_t *heights = footprints->corners + n - 1;
    size_t thickness = (size_t)footprints->width;
    for (size_t i = 0; i < footprints->count; i++) {
        const size_t least = heights[i * n] / SLAB_COUNT + 1;
        thickness = least > thickness ? least : thickness;
    }
    size_t *starts = footprints->slab_starts;
    for (size_t i = 0; i < footprints->count; i++) {
        starts[heights[i * n] / thickness]++;
    }
    for (size_t slab = 0; slab < SLAB_COUNT; slab++) {
        starts[slab + 1] += starts[slab];
    }
    for (size_t i = footprints->count; i-- > 0;) {
        footprints->by_slab[--starts[heights[i * n] / thickness]] = i;
    }
}

Status footprints_create(Context *context, const Cloud *points, const Nodes *nodes,
                         const Window *window, Footprints *footprints) {
    const size_t n = (size_t)points->n;
    const size_t width = (size_t)window->width;
    *footprints = (Footprints){.n = points->n, .width = window->width, .count = points->count};
    footprints->corners =
        pool_allocate(context, &footprints->pool, points->count, n * sizeof(size_t));
    footprints->by_slab = pool_allocate(context, &footprints->pool, points->count, sizeof(size_t));
    footprints->weights =
        pool_allocate(context, &footprints->pool, points->count, n * width * sizeof(double));
    if (!footprints->corners || !footprints->by_slab || !footprints->weights) {
        return HBEM_OUT_OF_MEMORY;
    }
#pragma omp parallel for
    for (size_t i = 0; i < points->count; i++) {
        for (size_t a = 0; a < n; a++) {
            const double place =
                (points->coordinates[a * points->stride + i] - nodes->origin[a]) / nodes->spacing;
            const double corner = ceil(place - window->width / 2.0);
            footprints->corners[i * n + a] = (size_t)fmax(corner, 0);
            window_weights(window, place - fmax(corner, 0),
                           footprints->weights + (i * n + a) * width);
        }
    }
    sort_into_slabs(footprints);
    return HBEM_OK;
}

void footprints_free(Footprints *footprints) {
    pool_free(&footprints->pool);
}

/* A point's window, as if on three axes. */
typedef struct {
    const double *weights[GRID_AXES];
    size_t corner[GRID_AXES], widths[GRID_AXES];
} Footprint;

static Footprint footprint_of(const Footprints *footprints, size_t point) {
    static const double one = 1;
    Footprint footprint = {{&one, &one, &one}, {0}, {1, 1, 1}};
    for (size_t a = 0, n = (size_t)footprints->n; a < n; a++) {
        footprint.widths[a] = (size_t)footprints->width;
        footprint.weights[a] = footprints->weights + (point * n + a) * footprint.widths[a];
        footprint.corner[a] = footprints->corners[point * n + a];
    }
    return footprint;
}

static double *footprint_line(const Footprint *footprint, const FourierGrid *grid, size_t j,
                              size_t l) {
    return (double *)(grid_line(grid, footprint->corner[1] + j, footprint->corner[2] + l) +
                      footprint->corner[0]);
}

static void spread(const Footprint *footprint, double complex charge, const FourierGrid *grid) {
    double profile[2 * MOST_WINDOW_WIDTH];
    for (size_t i = 0; i < footprint->widths[0]; i++) {
        profile[2 * i] = footprint->weights[0][i] * creal(charge);
        profile[2 * i + 1] = footprint->weights[0][i] * cimag(charge);
    }
    for (size_t l = 0; l < footprint->widths[2]; l++) {
        for (size_t j = 0; j < footprint->widths[1]; j++) {
            const double weight = footprint->weights[1][j] * footprint->weights[2][l];
            double *line = footprint_line(footprint, grid, j, l);
#pragma omp simd
            for (size_t i = 0; i < 2 * footprint->widths[0]; i++) {
                line[i] += weight * profile[i];
            }
        }
    }
}

void footprints_spread(const Footprints *footprints, const double complex *charges,
                       const FourierGrid *grid) {
    for (size_t parity = 0; parity < 2; parity++) {
#pragma omp parallel for schedule(dynamic)
        for (size_t slab = parity; slab < SLAB_COUNT; slab += 2) {
            for (size_t i = footprints->slab_starts[slab]; i < footprints->slab_starts[slab + 1];
                 i++) {
                const Footprint footprint = footprint_of(footprints, footprints->by_slab[i]);
                spread(&footprint, charges[footprints->by_slab[i]], grid);
            }
        }
    }
}

static double complex gather(const Footprint *footprint, const FourierGrid *grid) {
    double profile[2 * MOST_WINDOW_WIDTH] = {0};
    for (size_t l = 0; l < footprint->widths[2]; l++) {
        for (size_t j = 0; j < footprint->widths[1]; j++) {
            const double weight = footprint->weights[1][j] * footprint->weights[2][l];
            const double *line = footprint_line(footprint, grid, j, l);
#pragma omp simd
            for (size_t i = 0; i < 2 * footprint->widths[0]; i++) {
                profile[i] += weight * line[i];
            }
        }
    }
    double complex sum = 0;
    for (size_t i = 0; i < footprint->widths[0]; i++) {
        sum += footprint->weights[0][i] * CMPLX(profile[2 * i], profile[2 * i + 1]);
    }
    return sum;
}

void footprints_gather(const Footprints *footprints, const FourierGrid *grid,
                       double complex *values) {
#pragma omp parallel for
    for (size_t i = 0; i < footprints->count; i++) {
        const Footprint footprint = footprint_of(footprints, i);
        values[i] = gather(&footprint, grid);
    }
}
