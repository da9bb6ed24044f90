/* The shape of one system of maps, lifted to R^n. */
#ifndef HBEM_GEOMETRY_CONSTRUCTION_ATTRACTOR_H
#define HBEM_GEOMETRY_CONSTRUCTION_ATTRACTOR_H

#include "geometry/shape.h"

Status attractor_create(Context *context, Pool *pool, const MapSystem *system, int n,
                        Measure measure, Shape **shape);

#endif
