#ifndef HBEM_GEOMETRY_DISTANCE_H
#define HBEM_GEOMETRY_DISTANCE_H

#include "geometry/shape.h"

/* The distance to a shape from a point of its frame that lies `height` above its space: too large
 * by a factor of 2 at most, and 0 where rounding cannot tell the point from one of the set. */
double shape_distance(const Shape *shape, const double *point, double height);

/* Whether a point of the shape's frame is within this distance of it; true or false up to twice it.
 */
bool shape_is_within(const Shape *shape, const double *point, double distance);

#endif
