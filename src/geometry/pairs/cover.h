/* Sound-soft parts that lie on others along some stretch, as a floor does under a block. */
#ifndef HBEM_GEOMETRY_PAIRS_COVER_H
#define HBEM_GEOMETRY_PAIRS_COVER_H

#include "geometry/pairs/types.h"

/* Gives each child of the shape a layer: 0, or above that of each part that it lies on. The gap is
 * the widest across those stretches, in diameters, and no less than rounding may hide. Returns the
 * highest layer. */
Index cover_find(const Shape *whole, int ambient, Index *layers, double *gap);

/* Whether a piece lies within the gap of sound-soft neighbours in lower layers. Its size and the
 * gap are in diameters of the screen. */
bool type_is_covered(const TypeTable *table, const PieceType *type, double size, double gap);

#endif
