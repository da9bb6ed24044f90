/* One solve by Galerkin's method in multiscale bases. */
#ifndef HBEM_SOLVER_MULTISCALE_TOP_MULTISCALE_H
#define HBEM_SOLVER_MULTISCALE_TOP_MULTISCALE_H

#include "solver/multiscale/layout.h"
#include "solver/multiscale/top/top.h"
#include "solver/solver.h"

/* Computes the bases, and so the number of unknowns. May take over the layout's mesh. The types
 * must outlive the system. Unless *made is NULL, destroy its system even on failure. */
Status multiscale_start(Context *context, Solver *solver, TypeTable *types, Layout *layout,
                        const TopPlan *top, Multiscale **made);
/* Makes it ready for waves. */
Status multiscale_finish(Context *context, Multiscale *own);

#endif
