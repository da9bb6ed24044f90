/* Setting up a shape, for attractors and unions alike. */
#ifndef HBEM_GEOMETRY_FRAME_H
#define HBEM_GEOMETRY_FRAME_H

#include "geometry/shape.h"

/* A shape whose children are all itself, with room for its maps and weights. */
Status shape_allocate(Context *context, Pool *pool, int n, size_t child_count, Shape **shape);

/* Given its children and weights, and their maps in the user's coordinates, gives a shape its
 * frame: maps, radius, barycentre, largest ratio, resolution and to_world. */
Status shape_set_frame(Context *context, const Similarity *world_maps, Shape *shape);

/* From its maps and weights (Gibbs, Hewett and Moiola, eq:xGamma_formula). */
void shape_set_barycentre(Shape *shape);

Status attractor_create(Context *context, Pool *pool, const MapSystem *system, int n,
                        Measure measure, const Shape **shape);

#endif
