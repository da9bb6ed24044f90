/* Which types of piece lie wholly within the interior of a solid part. */
#ifndef HBEM_GEOMETRY_PAIRS_INTERIOR_H
#define HBEM_GEOMETRY_PAIRS_INTERIOR_H

#include "geometry/pairs/types.h"

/* Sets `is_interior` of the types in the screen, which must be few. */
Status types_mark_interior(Context *context, TypeTable *table);

#endif
