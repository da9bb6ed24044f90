#ifndef HBEM_CLI_STREAMS_SYSTEM_FAILURE_H
#define HBEM_CLI_STREAMS_SYSTEM_FAILURE_H

#include "hbem.h"

/* For what could not be finished although the input was right, such as a write to a full disk. It
 * ends the program as a cancelled call does, with exit status 1. */
#define SYSTEM_FAILURE HBEM_CANCELLED

#endif
