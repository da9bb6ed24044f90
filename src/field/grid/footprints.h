/* Between scattered points and a grid: each point has a window on the nodes round it. */
#ifndef HBEM_FIELD_GRID_FOOTPRINTS_H
#define HBEM_FIELD_GRID_FOOTPRINTS_H

#include "core/fourier.h"
#include "field/grid/kaiser.h"
#include "geometry/cloud.h"

/* Node (i, j, l) lies at origin + spacing (i, j, l). */
typedef struct {
    double origin[GRID_AXES], spacing;
} Nodes;

/* The least and the greatest of each coordinate. */
void cloud_bounds(const Cloud *points, double *least, double *greatest);

/* The points are sorted into slabs across the last axis, so that two apart share no node. */
enum { SLAB_COUNT = 64 };

/* Zeroed Footprints are empty and may be freed. */
typedef struct {
    int n, width;
    size_t count;
    size_t *corners; /* n for each point */
    double *weights; /* n times width */
    size_t *by_slab, slab_starts[SLAB_COUNT + 1];
    Pool pool;
} Footprints;

/* Of one point, and of spreading or gathering it. The operations are those of a large factorisation
 * that take as long; each of its weights takes window_operations more, once. */
double footprint_bytes(int n, int width);
double footprint_operations(int n, int width);
static const double window_operations = 400;

/* Every point must lie half the width above the origin. Free them even on failure. */
Status footprints_create(Context *context, const Cloud *points, const Nodes *nodes,
                         const Window *window, Footprints *footprints);
void footprints_free(Footprints *footprints);

/* Adds each charge, times its window, to the grid. No bit depends on the number of threads. */
void footprints_spread(const Footprints *footprints, const double complex *charges,
                       const FourierGrid *grid);
/* The transpose: each point's sum of the grid's values, times its window. */
void footprints_gather(const Footprints *footprints, const FourierGrid *grid,
                       double complex *values);

#endif
