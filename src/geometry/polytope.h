/* Distances between convex hulls of finitely many points, in any dimension. */
#ifndef HBEM_GEOMETRY_POLYTOPE_H
#define HBEM_GEOMETRY_POLYTOPE_H

#include <stddef.h>

#include "geometry/similarity.h"

/* The convex hull of the images of some points, stored one after another. */
typedef struct {
    size_t count;
    const double *points;
    const Similarity *map;
} Polytope;

typedef struct {
    double lower, upper; /* they agree to rounding unless the iteration stalls */
    double vertices;     /* between some point of each: often the nearest two */
    size_t steps;        /* passes over the points */
} PolytopeDistance;

/* For coordinates of order 1. It stops early once the distance is known to be at least `enough`. */
PolytopeDistance polytope_distance(const Polytope *a, const Polytope *b, double enough);

#endif
