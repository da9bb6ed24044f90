/* Solving one wavenumber of a run, and storing what it gives. */
#ifndef HBEM_CLI_SOLVE_SWEEP_WAVENUMBER_H
#define HBEM_CLI_SOLVE_SWEEP_WAVENUMBER_H

#include "cli/solve/run/run.h"

/* A wavenumber, and what the folder lacks of it. Whatever is there already is left as it is. */
typedef struct {
    size_t index;
    bool result, charges, density;
    bool may_give_up; /* on missing the tolerance, since more memory is to be had later */
    bool *given_up;   /* if not NULL, a sweep sets it rather than fail or miss the tolerance */
} Task;

/* A missed tolerance is stored, not returned, unless the task may give up. Tasks may run side by
 * side, each with its own context, of which the note callback is not used. */
Status solve_wavenumber(Context *context, const Run *run, Task task);

#endif
