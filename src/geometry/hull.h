/* The convex hull of an attractor, in its own frame. */
#ifndef HBEM_GEOMETRY_HULL_H
#define HBEM_GEOMETRY_HULL_H

#include "geometry/shape.h"

/* Turning maps can give a hull infinitely many corners. The vertices are points of the set, and
 * the set lies within `margin` of their hull: rounding error, unless there are very many. */
typedef struct {
    size_t count;
    double *vertices; /* one after another; they belong to the pool */
    double margin;
} Hull;

Status hull_create(Context *context, Pool *pool, const Shape *attractor, Hull *hull);

#endif
