/* `hbem --version`: what a run would use on this machine, and why. */
#ifndef HBEM_CLI_PROGRAM_VERSION_H
#define HBEM_CLI_PROGRAM_VERSION_H

#include "core/context.h"

#include <stdbool.h>

Status print_version(Context *context, bool json);

#endif
