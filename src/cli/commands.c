#include "cli/command.h"

const Command *const COMMANDS[] = {NULL};
