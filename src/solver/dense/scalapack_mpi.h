/* Dense systems spread over the ranks of a team in square blocks, and solved by ScaLAPACK. */
#ifndef HBEM_SOLVER_DENSE_SCALAPACK_MPI_H
#define HBEM_SOLVER_DENSE_SCALAPACK_MPI_H

#include "core/team_mpi.h"
#include "solver/dense/dense_backend.h"

/* The team must outlive it. Its `bytes` and `check` need no other rank. */
DenseBackend scalapack_backend(Team *team);

#endif
