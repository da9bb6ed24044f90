/* The gate before a mock of OpenBLAS's pthread build, and the count of threads under a quota. */
/* link: -Wl,--wrap=openblas_get_parallel,--wrap=openblas_get_config,--wrap=cgroup_cores */
/* link: -Wl,--wrap=openblas_get_num_threads,--wrap=openblas_set_num_threads */
/* link: -Wl,--wrap=omp_get_num_procs */
#include <math.h>
#include <omp.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "core/machine/blas_gate.h"
#include "core/machine/thread_count.h"
#include "support/harness.h"

enum { MAX_THREADS = 3, HOSTS_THREADS = 2, CALLERS = 8, VISITS = 20, CORES = 16 };

static atomic_int blas_threads = HOSTS_THREADS;
static double quota = INFINITY;

int __wrap_openblas_get_parallel(void);
int __wrap_openblas_get_parallel(void) {
    return 1;
}

const char *__wrap_openblas_get_config(void);
const char *__wrap_openblas_get_config(void) {
    return "OpenBLAS MAX_THREADS=3";
}

int __wrap_openblas_get_num_threads(void);
int __wrap_openblas_get_num_threads(void) {
    return blas_threads;
}

void __wrap_openblas_set_num_threads(int threads);
void __wrap_openblas_set_num_threads(int threads) {
    blas_threads = threads;
}

double __wrap_cgroup_cores(const char *root);
double __wrap_cgroup_cores(const char *root) {
    (void)root;
    return quota;
}

int __wrap_omp_get_num_procs(void);
int __wrap_omp_get_num_procs(void) {
    return CORES;
}

START_TEST(openblas_follows_openmp_and_is_put_back) {
    omp_set_dynamic(1);
    for (int threads = 1; threads <= MAX_THREADS + 1; threads++) {
        omp_set_num_threads(threads);
        blas_enter();
        blas_enter();
        blas_leave();
        ck_assert_int_eq(blas_threads, threads < MAX_THREADS ? threads : MAX_THREADS);
        ck_assert(!omp_get_dynamic());
        blas_leave();
        ck_assert_int_eq(blas_threads, HOSTS_THREADS);
        ck_assert_int_eq(omp_get_max_threads(), threads);
        ck_assert(omp_get_dynamic());
    }
}
END_TEST

static atomic_int inside, crowded, misled;

static void visit(int expected_threads) {
    for (int i = 0; i < VISITS; i++) {
        blas_enter();
        crowded += ++inside > MAX_THREADS;
        usleep(100);
        misled += blas_threads != expected_threads;
        inside--;
        blas_leave();
    }
}

START_TEST(callers_in_a_parallel_region_get_one_thread_and_take_turns) {
    omp_set_dynamic(0);
    omp_set_num_threads(CALLERS);
#pragma omp parallel
    visit(1);
    ck_assert_int_eq(crowded, 0);
    ck_assert_int_eq(misled, 0);
    ck_assert_int_eq(blas_threads, HOSTS_THREADS);
}
END_TEST

static void *visit_with(void *threads) {
    omp_set_num_threads(*(int *)threads);
    visit(*(int *)threads);
    return NULL;
}

START_TEST(each_thread_of_the_host_gets_its_own_count) {
    pthread_t callers[CALLERS];
    int threads[CALLERS];
    for (int i = 0; i < CALLERS; i++) {
        threads[i] = 1 + i % MAX_THREADS;
        ck_assert_int_eq(pthread_create(&callers[i], NULL, visit_with, &threads[i]), 0);
    }
    for (int i = 0; i < CALLERS; i++) {
        pthread_join(callers[i], NULL);
    }
    ck_assert_int_eq(crowded, 0);
    ck_assert_int_eq(misled, 0);
}
END_TEST

START_TEST(the_default_shares_out_the_cores_and_the_quota) {
    unsetenv("OMP_NUM_THREADS");
    ck_assert_int_eq(threads_by_default(0, 0).count, CORES);
    ck_assert_int_eq(threads_by_default(3, 6).count, 5);
    ck_assert_int_eq(threads_by_default(20, 20).count, 1);
    quota = 5.5;
    ck_assert_int_eq(threads_by_default(0, 0).count, 6);
    ck_assert_str_eq(threads_by_default(0, 0).source, "the cgroup's CPU quota");
    ck_assert_int_eq(threads_by_default(1, 2).count, 3);
    quota = 0.1;
    ck_assert_int_eq(threads_by_default(0, 0).count, 1);
    setenv("OMP_NUM_THREADS", "7,2", 1);
    ck_assert_int_eq(threads_by_default(4, 4).count, 7);
    setenv("OMP_NUM_THREADS", "7x", 1);
    ck_assert_int_eq(threads_by_default(0, 0).count, 1);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("BLAS gate", openblas_follows_openmp_and_is_put_back,
                    callers_in_a_parallel_region_get_one_thread_and_take_turns,
                    each_thread_of_the_host_gets_its_own_count,
                    the_default_shares_out_the_cores_and_the_quota);
}
