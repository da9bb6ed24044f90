/* The linear system x = S x + b of a class graph, with S the sum of weight scale^power over the
 * links. It is block triangular, with one small dense block for each strongly connected component.
 */
#ifndef HBEM_GEOMETRY_CLASS_SYSTEM_H
#define HBEM_GEOMETRY_CLASS_SYSTEM_H

#include "geometry/class_graph.h"

/* Links lead only to the same or an earlier component. */
typedef struct {
    const ClassGraph *graph;
    size_t count;
    size_t *starts;   /* component c is members[starts[c]] to members[starts[c + 1] - 1] */
    size_t *members;  /* all classes */
    size_t *position; /* of each class among the members */
} Components;

Status components_create(Context *context, Pool *pool, const ClassGraph *graph,
                         Components *components);

static inline size_t component_size(const Components *components, size_t c) {
    return components->starts[c + 1] - components->starts[c];
}

static inline bool component_holds(const Components *components, size_t c, size_t index) {
    return components->position[index] - components->starts[c] < component_size(components, c);
}

/* Whether the component's classes lead back to themselves. */
bool component_recurs(const Components *components, size_t c);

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

/* Searches for divergence pass over components larger than this, to stay quick. */
enum { LARGEST_SEARCHED_COMPONENT = 1500 };

#endif
