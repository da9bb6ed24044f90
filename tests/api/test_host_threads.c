/* What a host may do around the library. Most of these faults show as a hang. */
#include <math.h>
#include <omp.h>
#include <pthread.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/context.h"
#include "core/machine/system_files.h"
#include "support/harness.h"

/* By a dense system of 512 equations, which OpenBLAS factors on all of its threads. */
static double cross_section(void) {
    Context context = {0};
    hbem_screen *screen = NULL;
    hbem_options *options = NULL;
    hbem_solver *solver = NULL;
    hbem_waves *waves = NULL;
    hbem_solution *solution = NULL;
    double scattering = NAN;
    const int failed = hbem_screen_load(&context, "cantor-set", NULL, &screen) ||
                       hbem_options_create(&context, &options) ||
                       hbem_options_set_level(options, 9) ||
                       hbem_options_set_solver(options, HBEM_SOLVER_DENSE) ||
                       hbem_solver_create(&context, screen, options, 5, &solver) ||
                       hbem_waves_create(&context, 2, &waves) ||
                       hbem_waves_add_plane(&context, waves, (double[]){0, -1}) ||
                       hbem_solve(&context, solver, waves, &solution) ||
                       hbem_cross_sections(&context, solution, &scattering, NULL);
    hbem_solution_free(solution);
    hbem_waves_free(waves);
    hbem_solver_free(solver);
    hbem_options_free(options);
    hbem_screen_free(screen);
    return failed ? NAN : scattering;
}

static double on_one_thread(void) {
    omp_set_num_threads(1);
    return cross_section();
}

START_TEST(parent_and_child_both_solve_after_a_fork) {
    omp_set_num_threads(3);
    const double before = cross_section();
    const pid_t child = fork();
    if (child == 0) {
        alarm(120);
        _exit(hbem_threads() == 3 && cross_section() == before ? 0 : 1);
    }
    ck_assert_int_eq(hbem_threads(), 3);
    ck_assert_double_eq(cross_section(), before);
    int status = -1;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert_int_eq(status, 0);
}
END_TEST

START_TEST(threads_that_openmp_withholds_are_not_waited_for) {
    const double expected = on_one_thread();
    const int too_many = omp_get_num_procs() + 2;
    omp_set_num_threads(too_many);
    omp_set_dynamic(1);
    ASSERT_CLOSE(cross_section(), expected, 1e-12);
    ck_assert(omp_get_dynamic());
    omp_set_dynamic(0);
    omp_set_max_active_levels(0);
    ASSERT_CLOSE(cross_section(), expected, 1e-12);
    ck_assert_int_eq(hbem_threads(), 1);
    ck_assert_int_eq(omp_get_max_threads(), too_many);
}
END_TEST

static void *set_five_threads(void *threads) {
    (void)hbem_set_threads(&(Context){0}, 5);
    *(int *)threads = hbem_threads();
    return NULL;
}

START_TEST(each_thread_sets_its_own_count) {
    Context context = {0};
    ck_assert_int_eq(hbem_set_threads(&context, 3), HBEM_OK);
    pthread_t other;
    int others_threads = 0;
    ck_assert_int_eq(pthread_create(&other, NULL, set_five_threads, &others_threads), 0);
    pthread_join(other, NULL);
    ck_assert_int_eq(others_threads, 5);
    ck_assert_int_eq(hbem_set_threads(&context, -1), HBEM_INVALID_INPUT);
    ck_assert_int_eq(hbem_set_threads(NULL, 1), HBEM_INVALID_INPUT);
    ck_assert_int_eq(hbem_threads(), 3);
}
END_TEST

/* There is room for the problem and for a few stacks, but for no further buffer of OpenBLAS's. */
START_TEST(a_tight_address_space_costs_threads_only) {
    const double expected = on_one_thread();
    omp_set_num_threads(4);
    struct rlimit limit;
    ck_assert_int_eq(getrlimit(RLIMIT_AS, &limit), 0);
    const rlim_t before = limit.rlim_cur;
    limit.rlim_cur = (rlim_t)(1024 * read_count("/proc/self", "status", "VmSize:", NAN) + 120e6);
    ck_assert_int_eq(setrlimit(RLIMIT_AS, &limit), 0);
    const double found = cross_section();
    limit.rlim_cur = before;
    ck_assert_int_eq(setrlimit(RLIMIT_AS, &limit), 0);
    ASSERT_CLOSE(found, expected, 1e-12);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("the host's threads", parent_and_child_both_solve_after_a_fork,
                    threads_that_openmp_withholds_are_not_waited_for,
                    each_thread_sets_its_own_count, a_tight_address_space_costs_threads_only);
}
