#include "cli/program/cores_mpi.h"

#include "cli/streams/console.h"
#include "core/machine/system_files.h"

#include <math.h>
#include <omp.h>
#include <sched.h>
#include <stdio.h>
#include <string.h>

/* Empty on a machine with more cores than the set can hold. */
static cpu_set_t own_cores(void) {
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) != 0) {
        CPU_ZERO(&cores);
    }
    return cores;
}

int count_core_sharers(const Team *team) {
    const cpu_set_t cores = own_cores();
    int ranks_on[CPU_SETSIZE];
    for (size_t core = 0; core < CPU_SETSIZE; core++) {
        ranks_on[core] = CPU_ISSET(core, &cores) != 0;
    }
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(team->communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Allreduce(MPI_IN_PLACE, ranks_on, CPU_SETSIZE, MPI_INT, MPI_SUM, machine);
    MPI_Comm_free(&machine);
    for (size_t core = 0; core < CPU_SETSIZE; core++) {
        if (CPU_ISSET(core, &cores)) {
            return ranks_on[core];
        }
    }
    return team->on_this_machine;
}

/* Asked for every core, the system grants those of the job's cpuset. */
static int cores_if_unbound(void) {
    const cpu_set_t bound = own_cores();
    cpu_set_t all;
    memset(&all, 0xFF, sizeof all);
    if (CPU_COUNT(&bound) == 0 || sched_setaffinity(0, sizeof all, &all) != 0) {
        return 0;
    }
    const cpu_set_t granted = own_cores();
    (void)sched_setaffinity(0, sizeof bound, &bound);
    return CPU_COUNT(&granted);
}

void note_narrow_binding(const Team *team, int threads) {
    const int share = (int)(fmin(cores_if_unbound(), cgroup_cores("")) / team->on_this_machine);
    const int usable = threads > 0 && threads < share ? threads : share;
    struct {
        int missing, bound;
    } worst = {usable - omp_get_num_procs(), omp_get_num_procs()};
    MPI_Allreduce(MPI_IN_PLACE, &worst, 1, MPI_2INT, MPI_MAXLOC, team->communicator);
    if (team->rank == 0 && worst.missing > 0) {
        char note[MESSAGE_CAPACITY];
        (void)snprintf(note, sizeof note,
                       "a rank is bound to %d of the %d cores that it could use; give mpirun "
                       "--bind-to none, or srun --cpus-per-task",
                       worst.bound, worst.bound + worst.missing);
        console_note(NULL, note);
    }
}
