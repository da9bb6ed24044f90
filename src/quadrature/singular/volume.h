/* The length, area or volume of an attractor with d = n, from its maps alone. */
#ifndef HBEM_QUADRATURE_SINGULAR_VOLUME_H
#define HBEM_QUADRATURE_SINGULAR_VOLUME_H

#include "geometry/shape.h"

/* In the shape's own frame, whatever its measure, and 0 for d < n. The pieces must not overlap.
 * `error` is relative, and may be NULL. It is at rounding if the pair classes close. */
Status attractor_volume(Context *context, const Shape *attractor, double *volume, double *error);

#endif
