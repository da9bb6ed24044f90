/* The program from its command line to its exit status. */
#ifndef HBEM_CLI_PROGRAM_H
#define HBEM_CLI_PROGRAM_H

#include "core/context.h"

/* For what could not be finished although the input was right, such as a write to a full disk. It
 * ends the program as a cancelled call does, with exit status 1. */
#define SYSTEM_FAILURE HBEM_CANCELLED

/* Runs the command and flushes standard output. A failure's message is left in the context. */
Status program_run(Context *context, int argc, char *const *argv);

int exit_status(Status status);

#endif
