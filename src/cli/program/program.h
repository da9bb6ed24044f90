/* The program from its command line to its exit status. */
#ifndef HBEM_CLI_PROGRAM_PROGRAM_H
#define HBEM_CLI_PROGRAM_PROGRAM_H

#include "core/context.h"

/* Runs the command and flushes standard output. A failure's message is left in the context. */
Status program_run(Context *context, int argc, char *const *argv);

int exit_status(Status status);

#endif
