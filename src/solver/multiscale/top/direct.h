/* The top system as a dense matrix, factored once for all waves. */
#ifndef HBEM_SOLVER_MULTISCALE_TOP_DIRECT_H
#define HBEM_SOLVER_MULTISCALE_TOP_DIRECT_H

#include "solver/multiscale/top/top.h"

extern const TopSolver DIRECT_TOP;

#endif
