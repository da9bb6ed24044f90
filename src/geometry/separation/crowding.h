/* Overlap that shows without any two pieces being the same. */
#ifndef HBEM_GEOMETRY_SEPARATION_CROWDING_H
#define HBEM_GEOMETRY_SEPARATION_CROWDING_H

#include "geometry/shape.h"

/* Maps that all take one flat of dimension k onto itself. If the sum of their ratio^k is above 1,
 * their images of their own attractor do not fit in it side by side. */
typedef struct {
    int dimension;        /* k; 0 if no flat is overfilled */
    size_t count;         /* of those maps */
    size_t first, second; /* the two of them whose pieces lie deepest in each other */
    double sum;
} Overfill;

/* Tries the attractor's affine hull, and those of its pairs and triples of maps. Short of the whole
 * set, an excess that ratios of two digits could have by rounding does not count. */
Overfill find_overfill(const Shape *attractor);

typedef struct {
    double share;    /* of the measure; 0 if it is slight, or falls as it does where pieces touch */
    double distance; /* in diameters */
    size_t first, second; /* the children that were met together most often */
} SharedMeasure;

/* How much of the shape lies very near two children of one dimension, by seeded sampling. */
SharedMeasure find_shared_measure(const Shape *shape);

#endif
