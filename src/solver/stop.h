/* Why a method goes no further. That is a result, not an error: what it has so far still holds. */
#ifndef HBEM_SOLVER_STOP_H
#define HBEM_SOLVER_STOP_H

#include "core/context.h"

typedef enum {
    STOP_NONE,
    STOP_ROUNDING, /* double precision allows no more */
    STOP_BUDGET,   /* of operations */
    STOP_MEMORY
} StopReason;

typedef struct {
    StopReason reason;
    char explanation[MESSAGE_CAPACITY];
} Stop;

#define ROUNDING_EXPLANATION "rounding error allows no more"

/* A stop unwinds a method's calls as these statuses, which never leave the solver. */
#define STOP_STATUS(reason) ((Status)(100 + (reason)))
#define GIVE_UP(context, reason, ...) FAIL(context, STOP_STATUS(reason), __VA_ARGS__)

/* STOP_NONE for success and for real errors. A refused or failed allocation is STOP_MEMORY. */
StopReason stop_reason(Status status);

/* Turns a stop into its result, with HBEM_OK. Other statuses pass. */
Status stop_catch(const Context *context, Status status, Stop *stop);

#endif
