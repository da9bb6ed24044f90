#ifndef HBEM_QUADRATURE_TASKS_H
#define HBEM_QUADRATURE_TASKS_H

#include "core/context.h"

typedef void (*Task)(void *user, size_t index);

/* Runs independent tasks, which take `work` kernel values in all: on several threads unless that is
 * little, and with reports of progress if it is much. */
Status run_tasks(Context *context, size_t count, double work, Task task, void *user);

#endif
