/* The top system by GMRES, without its matrix: that is a smooth part on a grid, and a near part of
 * repeated blocks. It goes over to a direct solve where that turns out to be the cheaper. */
#ifndef HBEM_SOLVER_MULTISCALE_TOP_ITERATIVE_H
#define HBEM_SOLVER_MULTISCALE_TOP_ITERATIVE_H

#include "solver/multiscale/top/top.h"

extern const TopSolver ITERATIVE_TOP;

#endif
