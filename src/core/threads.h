/* OpenBLAS rounds differently on different numbers of threads. Between these two calls it uses one,
 * for results that must not depend on that number. They affect the calling thread alone. */
#ifndef HBEM_CORE_THREADS_H
#define HBEM_CORE_THREADS_H

#include <omp.h>

static inline int suspend_threads(void) {
    const int threads = omp_get_max_threads();
    omp_set_num_threads(1);
    return threads;
}

static inline void resume_threads(int threads) {
    omp_set_num_threads(threads);
}

#endif
