/* A shape's own frame, for attractors and unions alike. */
#ifndef HBEM_GEOMETRY_CONSTRUCTION_FRAME_H
#define HBEM_GEOMETRY_CONSTRUCTION_FRAME_H

#include "geometry/shape.h"

/* Given its children and weights, and their maps in the user's coordinates, gives a shape its
 * frame: maps, radius, barycentre, largest ratio, resolution and to_world. */
Status shape_set_frame(Context *context, const Similarity *world_maps, Shape *shape);

#endif
