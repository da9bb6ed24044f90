/* From a screen's definition to its shape. */
#ifndef HBEM_GEOMETRY_CONSTRUCTION_SHAPE_BUILDER_H
#define HBEM_GEOMETRY_CONSTRUCTION_SHAPE_BUILDER_H

#include "geometry/shape.h"

/* Shapes belong to the pool. A union has the fewest coordinates that hold all its parts, and its
 * equal parts are one shape. Refuses a dimension above n and a set that is a single point. */
Status shape_create(Context *context, Pool *pool, const ScreenDefinition *definition,
                    Measure measure, const Shape **shape);

#endif
