#ifndef HBEM_GEOMETRY_SEPARATION_OVERLAP_H
#define HBEM_GEOMETRY_SEPARATION_OVERLAP_H

#include "geometry/shape.h"

/* HBEM_INVALID_INPUT, naming the maps or the parts, when two different words give the same piece,
 * the Hausdorff measure's energy diverges at some t below the dimension, or maps overfill a flat.
 * Overlap that is likely but not proved gets a note. */
Status check_no_overlap(Context *context, const Shape *shape);

#endif
