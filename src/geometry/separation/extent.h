/* Largest distances within a shape, to rounding, by branch and bound over its pieces. They need
 * only its maps and a radius that is not too small, so they serve to set up its frame. */
#ifndef HBEM_GEOMETRY_SEPARATION_EXTENT_H
#define HBEM_GEOMETRY_SEPARATION_EXTENT_H

#include "geometry/shape.h"

/* The largest distance from a centre to the set. */
Status extent_radius(Context *context, const Shape *shape, const double *centre, double *radius);

/* The largest distance between two points of the set, and the point midway between them. */
Status extent_diameter(Context *context, const Shape *shape, double *diameter, double *midpoint);

#endif
