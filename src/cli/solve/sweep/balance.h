/* Sharing out work of known cost. */
#ifndef HBEM_CLI_SOLVE_SWEEP_BALANCE_H
#define HBEM_CLI_SOLVE_SWEEP_BALANCE_H

#include "core/context.h"

/* Gives each item, from the dearest down, to the worker that has least so far. The heaviest load is
 * then within 4/3 of the best possible (Graham's bound). */
Status balance(Context *context, size_t count, const double *costs, int workers, int *owners);

#endif
