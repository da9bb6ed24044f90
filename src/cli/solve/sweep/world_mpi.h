#ifndef HBEM_CLI_SOLVE_SWEEP_WORLD_MPI_H
#define HBEM_CLI_SOLVE_SWEEP_WORLD_MPI_H

#include "core/team_mpi.h"

/* All the ranks of this job. */
Team *world(void);

#endif
