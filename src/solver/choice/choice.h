/* The choice between the dense and the recursive solver on a given mesh. */
#ifndef HBEM_SOLVER_CHOICE_CHOICE_H
#define HBEM_SOLVER_CHOICE_CHOICE_H

#include "solver/solver.h"

/* Leaves `used` as HBEM_SOLVER_AUTO where only trying the recursive solver can tell. */
Status given_mesh_plan(Context *context, Solver *solver, double *operations, double *bytes);
Status given_mesh_start(Context *context, Solver *solver);

/* Refuses what the recursive solver surely cannot hold, and guesses at its cost; h may be 0. */
Status recursive_plan(Context *context, const Problem *problem, double h, double *operations,
                      double *bytes);

#endif
