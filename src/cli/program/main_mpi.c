/* hbem-mpi. Every rank runs `solve`; any other command runs on rank 0 alone. Only rank 0 prints. */
#include "cli/program/cores_mpi.h"
#include "cli/program/program.h"
#include "cli/solve/sweep/world_mpi.h"
#include "cli/streams/console.h"
#include "cli/streams/whole_file.h"
#include "solver/dense/scalapack_mpi.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { INPUT_CHUNK = 1 << 16 };

Team *world(void) {
    static Team team;
    return &team;
}

/* A first look, before any rank can fail over its arguments; 0 if none are named. */
static int threads_named(int argc, char *const *argv) {
    static const char joined[] = "--threads=";
    const char *text = getenv("OMP_NUM_THREADS");
    for (int i = 2; i < argc; i++) {
        if (strcmp(argv[i - 1], "--threads") == 0) {
            text = argv[i];
        } else if (strncmp(argv[i], joined, strlen(joined)) == 0) {
            text = argv[i] + strlen(joined);
        }
    }
    return text ? (int)strtol(text, NULL, 10) : 0;
}

static bool reads_standard_input(int argc, char *const *argv) {
    for (int i = 2; i < argc; i++) {
        const bool is_folder =
            strcmp(argv[i - 1], "-o") == 0 || strcmp(argv[i - 1], "--output") == 0;
        if ((strcmp(argv[i], "-") == 0 && !is_folder) || strcmp(argv[i], "--points=-") == 0) {
            return true;
        }
    }
    return false;
}

static Status copy_input(Context *context, int copy) {
    static char chunk[INPUT_CHUNK];
    bool is_copied = copy >= 0;
    for (int count = 1; count > 0;) {
        count = world()->rank == 0 ? (int)read(STDIN_FILENO, chunk, sizeof chunk) : 0;
        const Status status =
            is_copied && count >= 0 ? HBEM_OK : fail_on_file(context, "read", "standard input");
        TRY(team_agree(context, world(), STEP_INPUT, status));
        MPI_Bcast(&count, 1, MPI_INT, 0, world()->communicator);
        MPI_Bcast(chunk, count, MPI_BYTE, 0, world()->communicator);
        is_copied = write(copy, chunk, (size_t)count) == count;
    }
    const bool is_in_place = lseek(copy, 0, SEEK_SET) == 0 && dup2(copy, STDIN_FILENO) >= 0;
    return is_in_place ? HBEM_OK : fail_on_file(context, "read", "standard input");
}

/* mpirun gives its standard input to rank 0 alone. This gives every rank a copy, in memory. */
static Status share_standard_input(Context *context) {
    const int copy = memfd_create("input", MFD_CLOEXEC);
    const Status status = copy_input(context, copy);
    if (copy > STDIN_FILENO) {
        close(copy);
    }
    return status;
}

static Status run_rank(Context *context, int argc, char *const *argv) {
    const bool is_solve = argc >= 2 && strcmp(argv[1], "solve") == 0;
    const int core_sharers = count_core_sharers(world());
    note_narrow_binding(world(), threads_named(argc, argv));
    if (!is_solve) {
        return world()->rank == 0 ? program_run(context, argc, argv) : HBEM_OK;
    }
    if (world()->rank != 0) {
        console_mute();
        if (!freopen("/dev/null", "w", stdout)) {
            return fail_on_file(context, "write", "/dev/null");
        }
    }
    if (reads_standard_input(argc, argv)) {
        TRY(share_standard_input(context));
    }
    context->core_sharers = core_sharers;
    return program_run(context, argc, argv);
}

int main(int argc, char **argv) {
    int provided = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    *world() = team_of(MPI_COMM_WORLD);

    /* One rank does better with LAPACK's symmetric factorisation. */
    const DenseBackend backend = scalapack_backend(world());
    Context context = {.sharers = world()->on_this_machine,
                       .dense_backend = world()->size > 1 ? &backend : NULL};
    Status status = run_rank(&context, argc, argv);
    status = team_agree(&context, world(), STEP_FINISH, status);
    if (status != HBEM_OK && world()->rank == 0) {
        console_error(context.message);
    }
    MPI_Finalize();
    /* mpirun kills the job when any rank fails, so the one that prints is the one to fail. */
    return world()->rank == 0 ? exit_status(status) : 0;
}
