/* The cores that the launcher has given to the ranks. Every rank calls these. */
#ifndef HBEM_CLI_PROGRAM_CORES_MPI_H
#define HBEM_CLI_PROGRAM_CORES_MPI_H

#include "core/team_mpi.h"

/* The ranks that may run on this one's cores, itself included. */
int count_core_sharers(const Team *team);

/* Rank 0 gives a note if any rank is bound to fewer cores than its share of the machine. `threads`
 * is the number that the user asks for, or 0. */
void note_narrow_binding(const Team *team, int threads);

#endif
