#include "core/team_mpi.h"

#include <stdio.h>
#include <time.h>

enum { ALARM_TAG = 1, LONGEST_NAP_NANOSECONDS = 5000000 };

Team team_of(MPI_Comm communicator) {
    Team team = {.communicator = communicator};
    MPI_Comm_rank(communicator, &team.rank);
    MPI_Comm_size(communicator, &team.size);
    MPI_Comm machine;
    MPI_Comm_split_type(communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &team.on_this_machine);
    MPI_Comm_free(&machine);
    return team;
}

/* MPI's own waits spin, and would take a core from a rank that is still at work. */
void team_wait(const Team *team) {
    MPI_Request request;
    MPI_Ibarrier(team->communicator, &request);
    struct timespec nap = {.tv_nsec = 10000};
    for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && !done;) {
        nanosleep(&nap, NULL);
        nap.tv_nsec += nap.tv_nsec < LONGEST_NAP_NANOSECONDS ? nap.tv_nsec / 4 : 0;
    }
}

/* An empty message to every rank, which completes by itself. */
static void raise_alarm(const Team *team) {
    for (int rank = 0; rank < team->size; rank++) {
        MPI_Request request;
        MPI_Send_init(NULL, 0, MPI_BYTE, rank, ALARM_TAG, team->communicator, &request);
        MPI_Start(&request);
        MPI_Request_free(&request);
    }
}

/* MPI requires that every message is received. */
static void receive_alarms(const Team *team, int raised_one) {
    int alarms = 0;
    MPI_Allreduce(&raised_one, &alarms, 1, MPI_INT, MPI_SUM, team->communicator);
    for (; alarms > 0; alarms--) {
        MPI_Recv(NULL, 0, MPI_BYTE, MPI_ANY_SOURCE, ALARM_TAG, team->communicator,
                 MPI_STATUS_IGNORE);
    }
}

bool team_is_alarmed(Team *team) {
    /* A probe may only fetch what has arrived, for the next one to find. */
    int alarmed = 0;
    for (int probe = 0; probe < 2 && !alarmed; probe++) {
        MPI_Iprobe(MPI_ANY_SOURCE, ALARM_TAG, team->communicator, &alarmed, MPI_STATUS_IGNORE);
    }
    team->has_heard_alarm = alarmed;
    return alarmed;
}

static void adopt_failure(const Context *context, Team *team, int speaker, Status own) {
    int status = (int)own;
    if (speaker == 0) {
        snprintf(team->message, sizeof team->message, "%s", context->message);
    } else {
        snprintf(team->message, sizeof team->message, "on rank %d: %.*s", speaker,
                 MESSAGE_CAPACITY - 32, context->message);
    }
    MPI_Bcast(&status, 1, MPI_INT, speaker, team->communicator);
    MPI_Bcast(team->message, MESSAGE_CAPACITY, MPI_CHAR, speaker, team->communicator);
    team->failure = (Status)status;
}

static void vote(const Context *context, Team *team, TeamStep step, Status own) {
    const bool failed = own != HBEM_OK;
    if (failed) {
        raise_alarm(team);
    }
    team_wait(team);

    /* The least claim speaks. A rank that stopped at an alarm yields to one that knows why. */
    const int size = team->size;
    const int claim = failed ? team->rank + (team->has_heard_alarm ? size : 0) : 2 * size;
    int least[] = {claim, (int)step, -(int)step};
    MPI_Allreduce(MPI_IN_PLACE, least, 3, MPI_INT, MPI_MIN, team->communicator);
    if (least[0] < 2 * size) {
        receive_alarms(team, failed);
        adopt_failure(context, team, least[0] % size, own);
    } else if (least[1] != -least[2]) {
        team->failure = HBEM_INVALID_INPUT;
        snprintf(team->message, sizeof team->message,
                 "the ranks are out of step; give each the same program, arguments and files");
    }
}

Status team_agree(Context *context, Team *team, TeamStep step, Status own) {
    if (team->failure == HBEM_OK) {
        vote(context, team, step, own);
    } else if (own != HBEM_OK) {
        return own; /* the agreed failure, on its way out with a longer message */
    }
    return team->failure == HBEM_OK ? HBEM_OK : FAIL(context, team->failure, "%s", team->message);
}
