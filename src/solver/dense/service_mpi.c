#include "solver/dense/service_mpi.h"

#include "core/budget.h"
#include "solver/dense/block_cyclic.h"
#include "solver/dense/scalapack_mpi.h"

/* A solver keeps two systems while it builds a third. */
enum { SLOT_COUNT = 4 };

typedef enum { CREATE, TAKE_BAND, FACTOR, SOLVE, DESTROY, END } Action;

typedef struct {
    size_t action, slot;
    size_t rows, columns; /* of the matrix that is created, or that follows */
} Request;

typedef struct {
    struct Service *service;
    void *system; /* ScaLAPACK's; NULL if this rank has none */
    double bytes; /* 0 if the slot is free */
} Slot;

typedef struct Service {
    Team team; /* with a communicator of its own, since its failures do not end the job */
    DenseBackend scalapack;
    Slot slots[SLOT_COUNT];
    size_t factored;
} Service;

/* ---- On every rank ---- */

/* Rank 0 has made this check with its solver's memory counted, but another may have less. */
static Status check_room(Context *context, const Service *service, double order) {
    double held = 0;
    for (size_t i = 0; i < SLOT_COUNT; i++) {
        held += service->slots[i].bytes;
    }
    Context beside = holding_memory(context, held);
    const Status status =
        memory_require(&beside, block_cyclic_banded_bytes((size_t)service->team.size, order),
                       "its part of a dense system", "give it as much as rank 0");
    return adopt_status(context, &beside, status);
}

static Status create(Context *context, Service *service, size_t order, Slot *slot) {
    const Status fits =
        service->team.rank == 0 ? HBEM_OK : check_room(context, service, (double)order);
    slot->bytes = block_cyclic_banded_bytes((size_t)service->team.size, (double)order);
    TRY(team_agree(context, &service->team, STEP_CREATE, fits));
    AssemblyTarget unused;
    return service->scalapack.create(context, &service->scalapack, order, true, &slot->system,
                                     &unused);
}

static void broadcast_matrix(const Team *team, const Matrix *matrix) {
    MPI_Datatype columns;
    MPI_Type_vector((int)matrix->columns, (int)matrix->rows, (int)matrix->stride,
                    MPI_C_DOUBLE_COMPLEX, &columns);
    MPI_Type_commit(&columns);
    MPI_Bcast(matrix->data, 1, columns, 0, team->communicator);
    MPI_Type_free(&columns);
}

/* Only rank 0 is given the matrix. */
static Status use_matrix(Context *context, Service *service, const Request *request,
                         const Matrix *given) {
    Matrix copy = {0};
    Status status =
        given ? HBEM_OK : matrix_create(context, COMPLEX, request->rows, request->columns, &copy);
    status = team_agree(context, &service->team, STEP_SHARE, status);
    if (status == HBEM_OK) {
        const Matrix *matrix = given ? given : &copy;
        const DenseBackend *scalapack = &service->scalapack;
        broadcast_matrix(&service->team, matrix);
        status = (request->action == SOLVE ? scalapack->solve : scalapack->take_band)(
            context, service->slots[request->slot].system, matrix);
    }
    matrix_free(&copy);
    return status;
}

static Status carry_out(Context *context, Service *service, const Request *request,
                        const Matrix *given) {
    Slot *slot = &service->slots[request->slot];
    switch ((Action)request->action) {
    case CREATE:
        return create(context, service, request->rows, slot);
    case TAKE_BAND:
    case SOLVE:
        return use_matrix(context, service, request, given);
    case FACTOR:
        service->factored++;
        return service->scalapack.factor(context, slot->system, HBEM_OK);
    case DESTROY:
        service->scalapack.destroy(slot->system);
        *slot = (Slot){.service = service};
        break;
    case END:
        break;
    }
    return HBEM_OK;
}

/* All ranks take up rank 0's request, and return the same status. */
static Status meet(Context *context, Service *service, Request *request, const Matrix *given) {
    Team *team = &service->team;
    team_wait(team);
    MPI_Bcast(request, sizeof *request, MPI_BYTE, 0, team->communicator);
    const Status own = carry_out(context, service, request, given);
    const Status status = team_agree(context, team, STEP_FINISH, own);
    team->failure = HBEM_OK;
    return status;
}

static void serve(Context *context, Service *service) {
    Request request = {0};
    do {
        (void)meet(context, service, &request, NULL); /* a failure is rank 0's to act on */
    } while (request.action != END);
}

/* ---- Rank 0's backend ---- */

static Status ask(Context *context, Slot *slot, Action action, const Matrix *matrix) {
    Request request = {action, (size_t)(slot - slot->service->slots), matrix ? matrix->rows : 0,
                       matrix ? matrix->columns : 0};
    return meet(context, slot->service, &request, matrix);
}

static double lead_bytes(const DenseBackend *backend, double order) {
    return block_cyclic_banded_bytes(backend->ranks, order);
}

static Status lead_check(Context *context, const DenseBackend *backend, double order,
                         const char *what, const char *advice) {
    return block_cyclic_banded_check(context, backend->ranks, order, what, advice);
}

static Status lead_create(Context *context, const DenseBackend *backend, size_t order,
                          bool is_symmetric, void **state, AssemblyTarget *target) {
    (void)is_symmetric;
    Service *service = backend->user;
    *state = NULL;
    *target = (AssemblyTarget){0};
    for (Slot *slot = service->slots; slot < service->slots + SLOT_COUNT; slot++) {
        if (slot->bytes == 0) {
            *state = slot;
            return ask(context, slot, CREATE, &(Matrix){.rows = order, .columns = order});
        }
    }
    return FAIL(context, HBEM_OUT_OF_MEMORY, "the ranks hold at most %d systems", SLOT_COUNT);
}

static Status lead_take_band(Context *context, void *state, const Matrix *band) {
    return ask(context, state, TAKE_BAND, band);
}

static Status lead_factor(Context *context, void *state, Status assembled) {
    TRY(assembled);
    return ask(context, state, FACTOR, NULL);
}

static Status lead_solve(Context *context, void *state, const Matrix *sides) {
    return ask(context, state, SOLVE, sides);
}

static void lead_destroy(void *state) {
    if (state) {
        (void)ask(&(Context){0}, state, DESTROY, NULL);
    }
}

static Status lead_with(Context *context, Service *service, Lead lead, const void *user) {
    const DenseBackend backend = {.user = service,
                                  .ranks = (size_t)service->team.size,
                                  .bytes = lead_bytes,
                                  .check = lead_check,
                                  .create = lead_create,
                                  .take_band = lead_take_band,
                                  .factor = lead_factor,
                                  .solve = lead_solve,
                                  .destroy = lead_destroy};
    Context own = *context;
    own.dense_backend = &backend;
    const Status status = lead(&own, user);
    (void)ask(context, service->slots, END, NULL);
    return adopt_status(context, &own, status);
}

Status service_run(Context *context, Team *team, Lead lead, const void *user, size_t *factored) {
    TRY(team_agree(context, team, STEP_SERVE, HBEM_OK));
    Service service = {.team = *team};
    MPI_Comm_dup(team->communicator, &service.team.communicator);
    service.scalapack = scalapack_backend(&service.team);
    for (size_t i = 0; i < SLOT_COUNT; i++) {
        service.slots[i].service = &service;
    }
    Status status = HBEM_OK;
    if (team->rank == 0) {
        status = lead_with(context, &service, lead, user);
    } else {
        serve(context, &service);
    }
    MPI_Comm_free(&service.team.communicator);
    *factored += service.factored;
    return status;
}
