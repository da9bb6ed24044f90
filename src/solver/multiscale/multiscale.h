/* One solve by Galerkin's method in multiscale bases. */
#ifndef HBEM_SOLVER_MULTISCALE_MULTISCALE_H
#define HBEM_SOLVER_MULTISCALE_MULTISCALE_H

#include "solver/multiscale/layout.h"
#include "solver/multiscale/top.h"

/* May take over the layout's mesh. The types must outlive the system. */
Status multiscale_create(Context *context, const Problem *problem, TypeTable *types, Layout *layout,
                         Work *work, System **system);

#endif
