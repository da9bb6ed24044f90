#ifndef HBEM_CORE_PARALLEL_H
#define HBEM_CORE_PARALLEL_H

#include "core/context.h"

/* It gets a context of its own thread, without callbacks. */
typedef Status (*ParallelTask)(Context *context, void *user, size_t index);

/* Runs independent tasks, dealt out `chunk` at a time. BLAS takes one thread in each, so no result
 * depends on the number of threads. After a failure, the tasks not yet begun are skipped. */
Status run_parallel(Context *context, size_t count, size_t chunk, ParallelTask task, void *user);

#endif
