/* From a shape and its widths to a mesh. */
#ifndef HBEM_GEOMETRY_CONSTRUCTION_MESH_BUILDER_H
#define HBEM_GEOMETRY_CONSTRUCTION_MESH_BUILDER_H

#include "geometry/mesh.h"

Status mesh_create(Context *context, const Shape *shape, const MeshWidths *widths, Mesh *mesh);

#endif
