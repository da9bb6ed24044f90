#include "core/machine/blas_gate.h"

#include <cblas.h>
#include <omp.h>
#include <pthread.h>
#include <stdbool.h>

#include "core/machine/blas_buffers.h"
#include "core/machine/blas_build.h"
#include "core/machine/thread_count.h"

/* OpenBLAS has one number of threads for the whole process. Callers that depend on it are inside
 * together only if they want the same. */
typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t vacancy;
    int callers, dependants;
    int threads, hosts_threads; /* while there are dependants */
} Gate;

#define EMPTY_GATE                                                                                 \
    { .lock = PTHREAD_MUTEX_INITIALIZER, .vacancy = PTHREAD_COND_INITIALIZER }

static Gate gate = EMPTY_GATE;

static _Thread_local struct {
    int depth;
    bool is_dependant;
    int threads, is_dynamic; /* OpenMP's settings outside */
} visit;

static int least(int a, int b) {
    return a < b ? a : b;
}

static void set_threads(int threads) {
    if (threads != openblas_get_num_threads()) {
        openblas_set_num_threads(threads);
    }
}

static void admit(int threads, int most_callers) {
    pthread_mutex_lock(&gate.lock);
    while (gate.callers >= most_callers ||
           (visit.is_dependant && gate.dependants > 0 && gate.threads != threads)) {
        pthread_cond_wait(&gate.vacancy, &gate.lock);
    }
    gate.callers++;
    if (visit.is_dependant && gate.dependants++ == 0) {
        gate.hosts_threads = openblas_get_num_threads();
        gate.threads = threads;
        set_threads(threads);
    }
    pthread_mutex_unlock(&gate.lock);
}

void blas_enter(void) {
    if (visit.depth++ > 0) {
        return;
    }
    visit.threads = omp_get_max_threads();
    visit.is_dynamic = omp_get_dynamic();
    const BlasBuild build = blas_build();
    const int buffered = blas_buffers_threads();
    const ThreadCount wanted = {.count = omp_in_parallel() ? 1 : least(visit.threads, buffered)};
    const int threads = threads_within_limits(wanted).count;
    /* The OpenMP build does not look at its own number if OpenMP's is one. */
    visit.is_dependant =
        build.threading == BLAS_PTHREADS || (build.threading == BLAS_OPENMP && threads > 1);
    omp_set_dynamic(0);
    omp_set_num_threads(threads);
    admit(threads, least(build.most_callers, buffered));
}

void blas_leave(void) {
    if (--visit.depth > 0) {
        return;
    }
    pthread_mutex_lock(&gate.lock);
    gate.callers--;
    /* The OpenMP build goes back by itself, at the host's next call. */
    if (visit.is_dependant && --gate.dependants == 0 && blas_build().threading == BLAS_PTHREADS) {
        set_threads(gate.hosts_threads);
    }
    pthread_cond_broadcast(&gate.vacancy);
    pthread_mutex_unlock(&gate.lock);
    omp_set_num_threads(visit.threads);
    omp_set_dynamic(visit.is_dynamic);
}

void blas_gate_reset(void) {
    gate = (Gate)EMPTY_GATE;
}

void blas_set_threads(int threads) {
    set_threads(threads);
}
