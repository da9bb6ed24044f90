/* The linear system x = S x + b of a class graph, with S the sum of weight scale^power over the
 * links. It is block triangular, with one small dense block for each strongly connected component.
 */
#ifndef HBEM_GEOMETRY_CLASS_SYSTEM_H
#define HBEM_GEOMETRY_CLASS_SYSTEM_H

#include "core/factor.h"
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

/* Factors the component's block of I - S. */
Status component_factor(Context *context, const Components *components, size_t c, double power,
                        Factor *factor);

/* Whether the block of S for |x - y|^-t has a spectral radius below 1, by more than rounding. */
Status component_converges(Context *context, const Components *components, size_t c, double t,
                           bool *converges);

/* Searches for divergence pass over components larger than this, to stay quick. */
enum { LARGEST_SEARCHED_COMPONENT = 1500 };

#endif
