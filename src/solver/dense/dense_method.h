/* The dense solver on a given mesh, as a Method. */
#ifndef HBEM_SOLVER_DENSE_DENSE_METHOD_H
#define HBEM_SOLVER_DENSE_DENSE_METHOD_H

#include "solver/solver.h"

extern const Method DENSE_METHOD;

#endif
