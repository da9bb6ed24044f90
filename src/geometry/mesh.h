/* The meshes L_h and L_{h_quad} (Gibbs, Hewett and Moiola, on partitioning Gamma), without their
 * elements. Pieces of one shape and size split alike, so a mesh is a small graph of kinds of piece,
 * however many elements it has. */
#ifndef HBEM_GEOMETRY_MESH_H
#define HBEM_GEOMETRY_MESH_H

#include "geometry/cloud.h"
#include "geometry/shape.h"

/* For each attractor, of diameter s and largest ratio r:
 *     h = (h > 0 ? h : s) r^level,    h_quad = h_quad > 0 ? min(h_quad, h) : h r^quad_level.
 * Lengths are in the frame of the meshed shape, which has diameter 1. A union is always split. */
typedef struct {
    double h;
    int level;
    double h_quad;
    int quad_level;
    /* If positive, pieces deep within a solid attractor are split only down to this. */
    double h_interior;
} MeshWidths;

/* Without this relative allowance, rounding would decide whether a piece of diameter h is split. */
#define MESH_ALLOWANCE 1e-12

typedef struct Piece {
    const Shape *shape;
    size_t index; /* in the mesh */
    double size;  /* diameter */
    double h, h_quad;
    const struct Piece **children; /* one a child of the shape; NULL for a quadrature node */
    bool is_element;               /* or lies within one: L_h does not split it */
    bool is_in_mesh;               /* occurs in L_h or above it, and not only within elements */
    double elements, nodes;        /* how many it holds; 1 element if is_element */
} Piece;

/* Made in construction/mesh_builder.h. A zeroed Mesh is empty and may be freed. */
typedef struct {
    Pool pool;
    size_t count;
    Piece *pieces; /* by falling size: the whole shape is first, and children follow parents */
} Mesh;

void mesh_free(Mesh *mesh);

double mesh_largest_element(const Mesh *mesh);

/* A piece's barycentre nodes in its own frame, in the order of their words, with weights of sum 1.
 */
Status piece_nodes(Context *context, Pool *pool, const Piece *piece, Cloud *nodes);

/* `map` leads from the element's frame to that of the piece walked. */
typedef void (*ElementVisitor)(void *user, size_t index, const Piece *element,
                               const Similarity *map, double weight);

/* Visits elements first to first + count - 1 of a piece, in the order of their words. */
void piece_walk(const Piece *piece, size_t first, size_t count, ElementVisitor visit, void *user);

#endif
