#ifndef HBEM_SOLVER_SKELETON_SPREAD_POINTS_H
#define HBEM_SOLVER_SKELETON_SPREAD_POINTS_H

#include "geometry/cloud.h"
#include "geometry/shape.h"

/* Points of an attractor, at corners of its pieces. Each is the farthest from those before it, so
 * any leading part is evenly spread. */
Status spread_points(Context *context, Pool *pool, const Shape *attractor, size_t count,
                     Cloud *points);

#endif
