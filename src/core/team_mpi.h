/* The ranks of an MPI job, and how they fail together.
 *
 * Every exchange starts with team_agree. A rank that fails anywhere unwinds to its next call of it,
 * which meets whichever call the others make next. From then on all have the same status and
 * message, and none communicates again. So no rank is left waiting. */
#ifndef HBEM_CORE_TEAM_MPI_H
#define HBEM_CORE_TEAM_MPI_H

#include <mpi.h>
#include <stdbool.h>

#include "core/context.h"

/* What the ranks are about to do together. Ranks that differ in this fail, rather than hang. */
typedef enum {
    STEP_INPUT,
    STEP_JOIN,
    STEP_SHARE,
    STEP_SERVE,
    STEP_CREATE,
    STEP_FACTOR,
    STEP_SOLVE,
    STEP_GATHER,
    STEP_FINISH
} TeamStep;

typedef struct {
    MPI_Comm communicator;
    int rank, size;
    int on_this_machine; /* ranks that share this one's memory, itself included */
    bool has_heard_alarm;
    Status failure; /* once agreed */
    char message[MESSAGE_CAPACITY];
} Team;

Team team_of(MPI_Comm communicator);

/* HBEM_OK if every rank passes that. Otherwise the status of the first rank that failed of its own
 * accord, with its message. A waiting rank sleeps. */
Status team_agree(Context *context, Team *team, TeamStep step, Status own);

/* Sleeps until every rank has called this. For ranks that cannot fail on their way here. */
void team_wait(const Team *team);

/* Whether another rank has failed and is waiting in team_agree. This does not wait. */
bool team_is_alarmed(Team *team);

#endif
