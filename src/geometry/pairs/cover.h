/* Which types of piece lie wholly on a part of a higher dimension, as a floor does under a block.
 */
#ifndef HBEM_GEOMETRY_PAIRS_COVER_H
#define HBEM_GEOMETRY_PAIRS_COVER_H

#include "geometry/pairs/types.h"

/* Sets `is_covered` of the types in the screen and in its patches, which must be few. */
Status types_mark_covered(Context *context, TypeTable *table);

#endif
