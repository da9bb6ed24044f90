/* The program's commands. */
#ifndef HBEM_CLI_COMMANDS_COMMANDS_H
#define HBEM_CLI_COMMANDS_COMMANDS_H

#include "cli/options/command.h"

/* Ends with NULL. */
extern const Command *const COMMANDS[];

#endif
