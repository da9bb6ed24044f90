/* How a run uses the processes of its job. ranks.c is for hbem, which has one; ranks_mpi.c takes
 * its place in hbem-mpi. Only the leading process owns the folder and writes the result files. */
#ifndef HBEM_CLI_SOLVE_SWEEP_RANKS_H
#define HBEM_CLI_SOLVE_SWEEP_RANKS_H

#include "cli/solve/sweep/sweep.h"

/* Succeeds once every process has prepared the same run. */
Status ranks_join(Context *context, const Run *run, bool *leads);

/* Solves the leader's tasks among all processes. The others pass an empty list. */
Status ranks_solve(Context *context, const Run *run, const TaskList *list);

#endif
