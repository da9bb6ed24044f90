#include "core/machine/thread_count.h"

#include <limits.h>
#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/machine/blas_build.h"
#include "core/machine/system_files.h"

ThreadCount threads_at_most(ThreadCount threads, double most, const char *source) {
    most = fmax(most, 1);
    return most < threads.count ? (ThreadCount){(int)most, source} : threads;
}

/* The first of a list, which has one count for each level of nesting; 0 if there is none. */
static int threads_in_environment(void) {
    const char *text = getenv("OMP_NUM_THREADS");
    char *end = NULL;
    const long count = text ? strtol(text, &end, 10) : 0;
    return count > 0 && count <= INT_MAX && strchr(", \t", *end) ? (int)count : 0;
}

ThreadCount threads_by_default(int core_sharers, int quota_sharers) {
    const int named = threads_in_environment();
    if (named > 0) {
        return (ThreadCount){named, "OMP_NUM_THREADS"};
    }
    const int cores = omp_get_num_procs();
    ThreadCount threads = {cores, cores < sysconf(_SC_NPROCESSORS_ONLN) ? "the affinity mask"
                                                                        : "one for each core"};
    threads = threads_at_most(threads, cores / fmax(core_sharers, 1), "a share of the cores");
    return threads_at_most(threads, ceil(cgroup_cores("") / fmax(quota_sharers, 1)),
                           "the cgroup's CPU quota");
}

ThreadCount threads_within_limits(ThreadCount wanted) {
    wanted = threads_at_most(wanted, blas_build().most_threads, "OpenBLAS's MAX_THREADS");
    wanted = threads_at_most(wanted, omp_get_thread_limit(), "OMP_THREAD_LIMIT");
    return omp_get_max_active_levels() > 0 ? wanted
                                           : threads_at_most(wanted, 1, "OMP_MAX_ACTIVE_LEVELS");
}
