/* A ladder of recursive limits, each ten times as accurate as the one before. The difference of two
 * is about the error of the worse, and so bounds that of the better. */
#ifndef HBEM_SOLVER_LIMIT_RECURSIVE_LIMIT_H
#define HBEM_SOLVER_LIMIT_RECURSIVE_LIMIT_H

#include "solver/solver.h"

Status tightening_start(Context *context, Solver *solver);
/* HBEM_OUT_OF_MEMORY, with the reason, when there is no further rung. */
Status tightening_refine(Context *context, Solver *solver);

#endif
