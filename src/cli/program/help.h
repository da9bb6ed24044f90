/* Help on standard output, generated from the command tables. */
#ifndef HBEM_CLI_PROGRAM_HELP_H
#define HBEM_CLI_PROGRAM_HELP_H

#include "cli/options/command.h"

void print_overview(void);
void print_command_help(const Command *command);

#endif
