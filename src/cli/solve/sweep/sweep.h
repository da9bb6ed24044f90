/* The wavenumbers that a run has still to solve, and solving them: small problems side by side on
 * a thread each, large ones in turn on all threads. */
#ifndef HBEM_CLI_SOLVE_SWEEP_SWEEP_H
#define HBEM_CLI_SOLVE_SWEEP_SWEEP_H

#include "cli/solve/sweep/wavenumber.h"

typedef struct {
    size_t count;
    Task *tasks; /* release with free(), even after a failure */
} TaskList;

/* Looks at what the run's folder holds. */
Status sweep_list_tasks(Context *context, const Run *run, TaskList *list);

/* Whether something outside the sweep has failed. Any thread may ask. */
typedef bool (*Alarm)(void);

/* Solves the tasks, or any share of them, and stops at the first failure. The alarm may be NULL. */
Status sweep_solve(Context *context, const Run *run, const TaskList *list, Alarm alarm);

/* Predicted operations: a power law through the plans of the least and the greatest wavenumber. */
double task_cost(const Run *run, Task task);

#endif
