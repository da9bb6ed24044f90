/* The limit h -> 0 from exact Galerkin systems on meshes that refine alike, by extrapolation. */
#ifndef HBEM_SOLVER_LIMIT_MESH_SEQUENCE_H
#define HBEM_SOLVER_LIMIT_MESH_SEQUENCE_H

#include "solver/solver.h"

extern const Method MESH_SEQUENCE_METHOD;

/* Whether meshes within a small part of the default budget have several elements a wavelength. */
bool mesh_sequence_resolves(const Solver *solver);

#endif
