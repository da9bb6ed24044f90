#ifndef HBEM_SOLVER_MULTISCALE_STAGES_H
#define HBEM_SOLVER_MULTISCALE_STAGES_H

#include "solver/multiscale/hierarchy.h"

/* Computes all that has been planned, stage by stage, with the work of each spread over the
 * threads. Of the blocks, only those of the top keep their values. Gives up before a stage that
 * cannot be afforded. */
Status hierarchy_compute(Context *context, Hierarchy *hierarchy);

#endif
