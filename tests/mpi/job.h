/* Running hbem-mpi on this machine, and comparing its results with those of hbem. */
#ifndef HBEM_TESTS_MPI_JOB_H
#define HBEM_TESTS_MPI_JOB_H

#include "cli/support/user.h"

#define HBEM_MPI "'" BUILD_DIR "/hbem-mpi'"
#define FEW_ANGLES "--theta 0:180:30 --phi 0,50 --no-plot"

/* Runs mpirun with these arguments and this file, or NULL, as its input. Requires the status. */
__attribute__((format(printf, 3, 4))) Outcome run_job(int status, const char *input,
                                                      const char *format, ...);

/* The same table in two folders, to 1e-10 of each column's largest value. */
void assert_same_table(const char *folder, const char *other_folder, const char *name);

#endif
