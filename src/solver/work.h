/* The account of a solver's time, operations and memory. */
#ifndef HBEM_SOLVER_WORK_H
#define HBEM_SOLVER_WORK_H

#include <stdbool.h>

#include "solver/stop.h"

enum { STAGE_COUNT = HBEM_STAGE_NEAR_FIELD + 1, PHRASE_CAPACITY = 160 };

typedef struct {
    double operations, bytes;
} Cost;

typedef struct {
    double seconds[STAGE_COUNT];
    double operations;      /* real floating-point operations, done or certain to come */
    double operation_limit; /* may be INFINITY */
    double bytes;           /* held by systems that are still alive */
    const char *method;     /* its name, for messages */
    double abandoned;       /* operations of methods that gave way to this one */
    /* What the caller could change, for advice. */
    bool has_mesh, has_waves, is_tolerance_explicit;
} Work;

/* Adds the time since *start to a stage, and starts anew. */
void work_clock(Work *work, hbem_stage stage, double *start);

/* Gives up for the budget. */
Status work_give_up(Context *context, const Work *work);

/* Gives up if so much more would pass the limit on operations or on memory. */
Status work_afford(Context *context, const Work *work, double operations, double bytes);

#endif
