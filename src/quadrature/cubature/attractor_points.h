/* Points on an attractor, the same for every run. They belong to the pool. */
#ifndef HBEM_QUADRATURE_CUBATURE_ATTRACTOR_POINTS_H
#define HBEM_QUADRATURE_CUBATURE_ATTRACTOR_POINTS_H

#include <stdint.h>

#include "geometry/cloud.h"
#include "geometry/shape.h"

/* Spread over the whole set, whatever its measure, with equal weights. None is a fixed point. */
Status attractor_sample(Context *context, Pool *pool, const Shape *attractor, size_t count,
                        uint64_t seed, Cloud *sample);

enum { MAX_EXTREMES = 16 };

/* Corners of the hull, or points close to them, with no weights. */
Status attractor_extremes(Context *context, Pool *pool, const Shape *attractor, Cloud *corners);

#endif
