/* The limit h -> 0 in multiscale bases, as a Method: solves of which each is finer than the last.
 */
#ifndef HBEM_SOLVER_MULTISCALE_TOP_MULTISCALE_METHOD_H
#define HBEM_SOLVER_MULTISCALE_TOP_MULTISCALE_METHOD_H

#include "solver/solver.h"

extern const Method MULTISCALE_METHOD;

#endif
