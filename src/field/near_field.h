#ifndef HBEM_FIELD_NEAR_FIELD_H
#define HBEM_FIELD_NEAR_FIELD_H

#include "field/charge_tree.h"

/* values[point, wave] = the scattered field, at points in the user's coordinates. A piece is opened
 * only for the points within its reach, and an element is integrated accurately for those. */
Status near_field(Context *context, const ChargeTree *tree, const double *points,
                  const Matrix *values);

#endif
