/* The limit h -> 0 from exact Galerkin systems on meshes that refine alike, by extrapolation. */
#ifndef HBEM_SOLVER_LIMIT_MESH_SEQUENCE_H
#define HBEM_SOLVER_LIMIT_MESH_SEQUENCE_H

#include "solver/solver.h"

extern const Method MESH_SEQUENCE_METHOD;

#endif
