/* The strongly connected components of a class graph. */
#ifndef HBEM_GEOMETRY_PAIRS_COMPONENTS_H
#define HBEM_GEOMETRY_PAIRS_COMPONENTS_H

#include "geometry/pairs/class_graph.h"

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

#endif
