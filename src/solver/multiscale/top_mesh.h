/* The elements of the system that is finally solved: about a wavelength across, and smaller towards
 * sources and field points. */
#ifndef HBEM_SOLVER_MULTISCALE_TOP_MESH_H
#define HBEM_SOLVER_MULTISCALE_TOP_MESH_H

#include "field/problem.h"
#include "geometry/pairs/types.h"

/* An element, or a piece that holds several. */
typedef struct {
    PieceType *type;
    Placement placement; /* from its type's frame to the screen's */
    size_t turn;         /* the symmetry by which that frame differs from the piece's own */
    size_t first_child;  /* 0 for an element; the children follow in the order of its type's */
    size_t first_element, element_count;
} TopNode;

static inline double top_node_radius(const TopNode *node) {
    return node->placement.map.ratio * node->type->form->shape->radius;
}

/* Whether their balls are less than the gap apart. */
static inline bool top_nodes_are_near(const TopNode *first, const TopNode *second, double gap) {
    const Similarity *map = &first->placement.map;
    return vector_distance(map->n, map->shift, second->placement.map.shift) <
           gap + top_node_radius(first) + top_node_radius(second);
}

/* A zeroed TopMesh is empty and may be freed. */
typedef struct {
    TopNode *nodes; /* the whole screen first */
    size_t count, capacity;
    size_t element_count;
} TopMesh;

Status top_mesh_start(Context *context, const TypeTable *types, TopMesh *mesh);
void top_mesh_free(TopMesh *mesh);

Status top_mesh_split(Context *context, TypeTable *types, TopMesh *mesh, size_t node);

/* Splits until no element is larger than `size`, or there are over `limit`. */
Status top_mesh_refine(Context *context, TypeTable *types, double size, size_t limit,
                       TopMesh *mesh);
/* The same for the elements close to a point of the screen's frame. */
Status top_mesh_refine_near(Context *context, TypeTable *types, const Location *point, double size,
                            size_t limit, TopMesh *mesh);
/* Whether that would split nothing. */
bool top_mesh_resolves(const TopMesh *mesh, const Location *point, double size);

/* Numbers the elements, so that those of each node follow each other. */
void top_mesh_number(const TopMesh *mesh);

/* Child m of a type whose frame is turned: which child of the piece it is, and how it is turned. */
ChildImage turned_child(const PieceType *type, size_t turn, size_t m);

#endif
