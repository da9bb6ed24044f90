/* The limit h -> 0 in multiscale bases, as a Method: solves of which each is finer than the last.
 */
#ifndef HBEM_SOLVER_MULTISCALE_TOP_MULTISCALE_METHOD_H
#define HBEM_SOLVER_MULTISCALE_TOP_MULTISCALE_METHOD_H

#include "solver/solver.h"

extern const Method MULTISCALE_METHOD;

/* Why the method does not apply to the solver's screen, as a clause; NULL if it does. */
const char *multiscale_hindrance(const Solver *solver);

/* False if a part barely scatters, so that the method stops short of the solver's tolerance. */
bool multiscale_reaches_tolerance(const Solver *solver);

#endif
