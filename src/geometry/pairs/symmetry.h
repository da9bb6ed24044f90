/* The symmetries of a shape that permute its children, found from the maps alone. They are the
 * largest group of orthogonal maps g such that each g s_j is s_m h, for some m and some h in it. */
#ifndef HBEM_GEOMETRY_PAIRS_SYMMETRY_H
#define HBEM_GEOMETRY_PAIRS_SYMMETRY_H

#include "geometry/shape.h"

typedef struct {
    size_t child; /* m */
    size_t turn;  /* h */
} ChildImage;

typedef struct {
    size_t count;
    Similarity *turns;  /* the identity first; a union has no other */
    size_t *products;   /* g h at g count + h */
    ChildImage *images; /* of child j under g, at g child_count + j */
    double mismatch;    /* the farthest that g s_j takes a point from where s_m h does */
} Symmetries;

/* For n <= 3. They belong to the pool. */
Status symmetries_find(Context *context, Pool *pool, const Shape *shape, Symmetries *group);

#endif
