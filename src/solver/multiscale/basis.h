/* The basis of a kind, from the solutions on its patch. */
#ifndef HBEM_SOLVER_MULTISCALE_BASIS_H
#define HBEM_SOLVER_MULTISCALE_BASIS_H

#include "solver/multiscale/hierarchy.h"

/* Once its patch's blocks have been computed. */
Cost basis_cost(const Hierarchy *hierarchy, const Kind *kind);
Status basis_compute(Context *context, const Hierarchy *hierarchy, Kind *kind);

#endif
