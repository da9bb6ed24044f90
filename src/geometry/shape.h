/* A shape is a set together with a measure of mass 1 and a split into smaller shapes: an attractor,
 * whose children are all itself, or a union, whose children are attractors.
 *
 * Every shape lives in its own frame, where it has diameter 1 and lies round the origin. That keeps
 * tiny screens far from the origin accurate, and makes all similar pieces the same. */
#ifndef HBEM_GEOMETRY_SHAPE_H
#define HBEM_GEOMETRY_SHAPE_H

#include <float.h>
#include <stdint.h>

#include "geometry/definition.h"

typedef struct Shape {
    int n;
    bool is_union;
    size_t child_count;
    const struct Shape **children;
    Similarity *maps; /* from a child's frame to this one */
    double *weights;  /* the children's measures */
    bool has_index;   /* the screen makes this attractor a medium */
    double index_re, index_im;
    bool is_hausdorff;
    double dimension; /* for a union, the largest */
    double least_ratio, largest_ratio;
    double radius; /* of the least ball round the origin that holds the set */
    double barycentre[MAX_DIMENSION];
    double resolution;   /* the error that rounding may have left in the maps */
    Similarity to_world; /* its ratio is the diameter in the user's units */
} Shape;

/* That of a shape round the origin. */
#define LEAST_RESOLUTION (2 * DBL_EPSILON)

typedef enum { HAUSDORFF_MEASURE, DEFINED_MEASURE } Measure;

/* A shape whose children are all itself, with room for its maps and weights. */
Status shape_allocate(Context *context, Pool *pool, int n, size_t child_count, Shape **shape);

/* From its maps and weights (Gibbs, Hewett and Moiola, the barycentre rule for single integrals).
 */
void shape_set_barycentre(Shape *shape);

/* How wide an attractor is across its longest axis, in diameters, by its second moments. For a
 * rectangle that is the shorter side. Rounding keeps it above 1e-8. */
double shape_breadth(const Shape *attractor);

/* A piece of diameter s adds about s^nu to the potential near it, and s^(2 nu) to the energy. On
 * average nu is d - D + 2, but it is about half that at ends and corners. */
double potential_exponent(const Shape *attractor, int ambient);

/* The largest ratio of an attractor, or of any part of a union. */
double slowest_map_ratio(const Shape *shape);

/* Sets an attractor's weights and barycentre. NULL gives the Hausdorff measure. */
void shape_set_measure(const double *weights, Shape *shape);

/* The same attractor in the same frame, with another invariant measure. Checks the weights. */
Status shape_with_weights(Context *context, Pool *pool, const Shape *attractor, size_t count,
                          const double *weights, const Shape **shape);

/* A point distributed by the shape's measure, to this resolution. Returns the child that has it. */
size_t shape_random_point(const Shape *shape, double resolution, uint64_t *seed, double *point);

/* Weights must be one a map, positive, and of sum 1. */
Status check_weights(Context *context, size_t map_count, size_t count, const double *weights);

#endif
