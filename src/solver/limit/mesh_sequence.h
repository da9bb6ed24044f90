/* A ladder of exact Galerkin systems on meshes that refine alike, for extrapolation. */
#ifndef HBEM_SOLVER_LIMIT_MESH_SEQUENCE_H
#define HBEM_SOLVER_LIMIT_MESH_SEQUENCE_H

#include "solver/solver.h"

Status mesh_sequence_plan(Context *context, Solver *solver, double *operations, double *bytes);
Status mesh_sequence_start(Context *context, Solver *solver);
/* HBEM_OUT_OF_MEMORY, with the reason, when no finer mesh fits or is worth trying. */
Status mesh_sequence_refine(Context *context, Solver *solver, double error);

/* The error that the meshes' agreement cannot rule out: 1 while they are too few or too coarse, and
 * much for a point or a source that is close, in diameters, compared with an element. */
double mesh_sequence_least_error(const Solver *solver, double closest);

#endif
