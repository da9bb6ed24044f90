/* A run that goes on in a folder takes from it what the command line leaves open. */
#ifndef HBEM_CLI_SOLVE_RUN_FOLLOW_H
#define HBEM_CLI_SOLVE_RUN_FOLLOW_H

#include "cli/solve/problem/problem.h"

/* Those are the default angles, the last bits of the wavenumbers, and the maps that an earlier
 * version made of the same rounded numbers. It only reads the folder. */
Status follow_folder(Context *context, const Arguments *arguments, Problem *problem);

#endif
