/* How many threads to use, and why. */
#ifndef HBEM_CORE_MACHINE_THREAD_COUNT_H
#define HBEM_CORE_MACHINE_THREAD_COUNT_H

typedef struct {
    int count;
    const char *source; /* what sets that count */
} ThreadCount;

/* The lesser of the two, but at least one. */
ThreadCount threads_at_most(ThreadCount threads, double most, const char *source);

/* OMP_NUM_THREADS; or else the cores of the affinity mask, within the control group's quota. Each
 * is divided among the processes that share it; 0 stands for one. */
ThreadCount threads_by_default(int core_sharers, int quota_sharers);

/* No more than OpenMP will give and OpenBLAS was built for. */
ThreadCount threads_within_limits(ThreadCount wanted);

#endif
