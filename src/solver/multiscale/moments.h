#ifndef HBEM_SOLVER_MULTISCALE_MOMENTS_H
#define HBEM_SOLVER_MULTISCALE_MOMENTS_H

#include "solver/multiscale/hierarchy.h"

/* Fills in the moments that are wanted of a kind, from its basis and its children's moments. */
Status moments_compute(Context *context, const Hierarchy *hierarchy, Kind *kind);
/* What that takes for a while. */
double moments_scratch_bytes(const Kind *kind);

#endif
