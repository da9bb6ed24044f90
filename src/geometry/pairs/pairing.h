/* The pair classes between two lists of typed pieces. */
#ifndef HBEM_GEOMETRY_PAIRS_PAIRING_H
#define HBEM_GEOMETRY_PAIRS_PAIRING_H

#include "geometry/pairs/types.h"

/* Two pieces, the larger first. Of equals, the same one is first whichever way they are given. */
typedef struct {
    Index placement; /* the class of the second in the frame of the first */
    bool is_swapped; /* the column's piece is the first */
} OrderedPair;

typedef struct Pairing {
    Members rows, columns;
    bool is_symmetric;  /* one list twice over: only the lower triangle is filled in */
    OrderedPair *pairs; /* by rows */
} Pairing;

Status order_pair(Context *context, TypeTable *table, const PieceType *row_type,
                  const Placement *row, const PieceType *column_type, const Placement *column,
                  OrderedPair *pair);

/* Fills in the pairing of a type's patch with itself. */
Status type_patch(Context *context, TypeTable *table, PieceType *type);

/* The children of the first piece of an ordered pair, against the second piece or, if that is as
 * large, against its children. */
Status pair_parts(Context *context, TypeTable *table, PieceType *first, PieceType *second,
                  Index placement, const Pairing **parts);

#endif
