/* Two tasks on a thread each. On matrices of a few hundred rows that gains far more than sharing
 * each product and factorisation does. */
#ifndef HBEM_SOLVER_RECURSIVE_SIDE_BY_SIDE_H
#define HBEM_SOLVER_RECURSIVE_SIDE_BY_SIDE_H

#include "core/context.h"

typedef struct {
    Status (*run)(Context *context, void *user);
    void *user;
} SideTask;

/* The threads that a parallel region would have here. */
int usable_threads(void);

/* The first runs on the calling thread and has the callbacks. If it fails, the second is cancelled
 * at its next report of progress. */
Status run_side_by_side(Context *context, SideTask first, SideTask second);

#endif
