/* The separation parameters of Gibbs, Hewett and Moiola, in the shape's frame. For a
 * union each is the least over its pairs of parts and over the first-level pieces of each part. */
#ifndef HBEM_GEOMETRY_SEPARATION_GAP_H
#define HBEM_GEOMETRY_SEPARATION_GAP_H

#include "geometry/mesh.h"

/* Both ends are 0 for a gap that rounding could account for. They agree to rounding unless the
 * search, whose work is bounded, had to stop short. */
typedef struct {
    double lower, upper;
} Bracket;

/* R_Gamma, the least distance between first-level pieces, and R_{Gamma,Hull}, between their hulls.
 */
Status shape_gaps(Context *context, const Shape *shape, Bracket *gap, Bracket *hull_gap);
/* R_Gamma again, but for a union only between its parts. */
Status sibling_gap(Context *context, const Shape *shape, Bracket *gap);

/* Both take a mesh's whole piece, and split it once if it is a single node. */

/* R_{Gamma,Hull,h}: between the hulls of elements in different first-level pieces. */
Status mesh_hull_gap(Context *context, const Piece *whole, Bracket *gap);
/* R_{m,h}: from the fixed point of map m to the hulls of the elements outside piece m. For `count`
 * maps of an attractor, from `first`, counted from 0. */
Status fixed_point_gaps(Context *context, const Piece *whole, size_t first, size_t count,
                        Bracket *gaps);

#endif
