/* The recursive solver, as Methods. */
#ifndef HBEM_SOLVER_RECURSIVE_RECURSIVE_METHOD_H
#define HBEM_SOLVER_RECURSIVE_RECURSIVE_METHOD_H

#include "solver/solver.h"

/* On a given mesh. */
extern const Method RECURSIVE_METHOD;
/* For the limit h -> 0: solves over static leaves, each finer than the one before. The difference
 * of two is about the error of the worse, and so bounds that of the better. */
extern const Method RECURSIVE_LIMIT_METHOD;

#endif
