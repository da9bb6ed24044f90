/* The account of a solver's time, operations and memory. */
#ifndef HBEM_SOLVER_WORK_H
#define HBEM_SOLVER_WORK_H

#include "core/context.h"

enum { STAGE_COUNT = HBEM_STAGE_NEAR_FIELD + 1 };

typedef struct {
    double seconds[STAGE_COUNT];
    double operations;      /* real floating-point operations, done or certain to come */
    double operation_limit; /* may be INFINITY */
    double bytes;           /* held by systems that are still alive */
} Work;

/* Adds the time since *start to a stage, and starts anew. */
void work_clock(Work *work, hbem_stage stage, double *start);

/* HBEM_OUT_OF_MEMORY if so much more would pass the limit on operations or on memory. */
Status work_afford(Context *context, const Work *work, double operations, double bytes);

#endif
