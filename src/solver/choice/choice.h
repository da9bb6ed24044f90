/* The choice among methods. A new method joins here. */
#ifndef HBEM_SOLVER_CHOICE_CHOICE_H
#define HBEM_SOLVER_CHOICE_CHOICE_H

#include "solver/solver.h"

/* Gives a solver its method, and predicts the cost. Builds nothing. */
Status solver_choose(Context *context, Solver *solver, Prediction *cost);

#endif
