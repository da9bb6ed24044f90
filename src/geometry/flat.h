/* Flats: points, lines, planes and so on, and the least one that holds an attractor. */
#ifndef HBEM_GEOMETRY_FLAT_H
#define HBEM_GEOMETRY_FLAT_H

#include "geometry/similarity.h"

/* Coordinates are padded with zeros. A zeroed flat is the origin. */
typedef struct {
    int dimension;
    double point[MAX_DIMENSION];
    double directions[MAX_DIMENSION][MAX_DIMENSION]; /* orthonormal */
} Flat;

/* Adds the direction from one point to another, if more than `allowance` of it is new. */
void flat_extend(Flat *flat, const double *to, const double *from, double allowance);
/* The same for a unit vector, turned by the map's matrix. */
void flat_extend_by_image(Flat *flat, const Similarity *map, const double *direction,
                          double allowance);

/* The affine hull of the maps' attractor. A set that is thinner than `flatness`, relative to its
 * size, counts as flat. */
Flat attractor_flat(size_t count, const Similarity *maps, double flatness);

/* Whether the map takes the flat onto itself. */
bool flat_is_invariant(const Flat *flat, const Similarity *map, double allowance);

/* The flatness that rounding explains, in maps of this resolution and largest ratio. It is far
 * below any thickness that is meant: a thin rectangle is a set of dimension 2. */
double rounding_flatness(double resolution, double largest_ratio);

#endif
