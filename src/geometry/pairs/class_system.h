/* The linear system x = S x + b of a class graph, with S the sum of weight scale^power over the
 * links. It is block triangular, with one block for each strongly connected component.
 */
#ifndef HBEM_GEOMETRY_PAIRS_CLASS_SYSTEM_H
#define HBEM_GEOMETRY_PAIRS_CLASS_SYSTEM_H

#include "geometry/pairs/components.h"

/* Larger blocks are solved by iteration, which takes one that converges slowly for divergent. So
 * searches for divergence pass over them. */
enum { LARGEST_DENSE_BLOCK = 1000 };

/* Whether the block of S for |x - y|^-t has a spectral radius below 1. */
Status component_converges(Context *context, const Components *components, size_t c, double t,
                           bool *converges);

enum { MAX_TERMS = 32 };

/* Functions of distance that keep their form under scaling: r^power, or r^power log r. A term with
 * a logarithm is followed by the same without. */
typedef struct {
    size_t count;
    double power[MAX_TERMS];
    bool has_logarithm[MAX_TERMS];
} RadialTerms;

/* Turns b into x. The terms of class i start at values[i stride]. */
Status components_solve(Context *context, const Components *components, const RadialTerms *terms,
                        size_t stride, double *values);

#endif
