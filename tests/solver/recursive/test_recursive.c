#include <math.h>
#include <omp.h>
#include <string.h>

#include "solver/support/scatter.h"

static void check_matches_dense(const hbem_screen *screen, Case problem) {
    double complex dense[DIRECTION_COUNT];
    double complex recursive[DIRECTION_COUNT];
    problem.solver = HBEM_SOLVER_DENSE;
    far_field_of(screen, &problem, dense);
    problem.solver = HBEM_SOLVER_RECURSIVE;
    far_field_of(screen, &problem, recursive);
    ck_assert_double_lt(relative_difference(DIRECTION_COUNT, recursive, dense), 1e-10);
}

START_TEST(random_screens_match_dense) {
    const int n = 1 + _i % 2;
    hbem_screen *screen = seeded_screen((unsigned)_i, n, 1, NULL, 0);
    check_matches_dense(
        screen,
        (Case){.k = 3 + 5 * _i, .level = n == 1 ? 8 : 4, .quad_level_plus_one = 1 + _i % 3});
    hbem_screen_free(screen);
}

static const double close_source[3] = {0.26, 0.001, 0.002};

static const struct {
    const char *screen;
    Case problem;
} cases[] = {{"interval", {.k = 40, .level = 9, .quad_level_plus_one = 6}},
             {"sierpinski-triangle", {.k = 10, .level = 6, .quad_level_plus_one = 1}},
             {"koch-curve", {.k = 20, .ambient = 2, .level = 4}},
             {"square", {.k = 7, .level = 4, .quad_level_plus_one = 2}},
             {"speckled-dust", {.k = 1e-6, .level = 4, .quad_level_plus_one = 2}},
             {"sierpinski-tetrahedron", {.k = 5, .level = 4, .quad_level_plus_one = 1}},
             {"cantor-set", {.k = 300, .level = 2, .quad_level_plus_one = 5}},
             /* Real merges of pieces that are many wavelengths across. */
             {"interval", {.k = 400, .level = 9}},
             /* k diameter is just above 16, at the foot of its band. */
             {"sierpinski-triangle", {.k = 16.01, .level = 6}},
             {"twisted-dust", {.k = 8, .level = 6, .collocation_map = 2}},
             {"uneven-cantor", {.k = 8, .level = 10, .source = close_source}},
             {"cantor-dust", {.k = 8, .level = 4, .source = close_source, .collocation_map = 3}}};

START_TEST(hard_cases_match_dense) {
    hbem_screen *screen = make_screen(cases[_i].screen, NULL);
    check_matches_dense(screen, cases[_i].problem);
    hbem_screen_free(screen);
}

/* 2^80 elements. The mesh's error halves with each level, so nothing is left of it. */
START_TEST(a_very_deep_mesh_gives_the_limit) {
    const char *names[] = {"cantor-set", "interval"};
    for (size_t i = 0; i < 2; i++) {
        hbem_screen *screen = make_screen(names[i], NULL);
        double complex deep[DIRECTION_COUNT];
        double complex limit[DIRECTION_COUNT];
        far_field_of(screen, &(Case){.k = 10, .level = 80}, deep);
        far_field_of(screen, &(Case){.k = 10, .tolerance = 1e-10}, limit);
        ck_assert_double_lt(relative_difference(DIRECTION_COUNT, deep, limit), 1e-10);
        hbem_screen_free(screen);
    }
}

START_TEST(auto_takes_the_cheaper_solver) {
    hbem_screen *screen = make_screen("cantor-set", NULL);
    const Case problems[] = {
        {.k = 5, .level = 6},
        {.k = 5, .level = 12},
        {.k = 5, .level = 3, .rule = HBEM_RULE_HIGH_ORDER, .solver = HBEM_SOLVER_RECURSIVE}};
    for (size_t i = 0; i < 3; i++) {
        Run run;
        run_start(screen, &problems[i], &run);
        ck_assert_int_eq(hbem_solver_used(run.solver),
                         i == 1 ? HBEM_SOLVER_RECURSIVE : HBEM_SOLVER_DENSE);
        ck_assert_int_eq(strstr(run.notes, "takes over") != NULL, i == 2);
        run_end(&run);
    }
    hbem_screen_free(screen);
}

START_TEST(both_solvers_give_the_same_charges) {
    enum { COUNT = 64 };
    hbem_screen *screen = make_screen("cantor-dust", NULL);
    double complex charges[2][COUNT];
    for (int i = 0; i < 2; i++) {
        Run run;
        run_start(
            screen,
            &(Case){.k = 9, .level = 4, .solver = i ? HBEM_SOLVER_DENSE : HBEM_SOLVER_RECURSIVE},
            &run);
        hbem_options *mesh = case_options(run.context, &(Case){.level = 3});
        ASSERT_OK(run.context,
                  hbem_charges(run.context, run.solution, mesh, (hbem_complex *)charges[i]));
        /* Straight up, the far field is the total charge over -4 pi. */
        double complex total = 0;
        double complex upwards = 0;
        for (size_t e = 0; e < COUNT; e++) {
            total += charges[i][e];
        }
        ASSERT_OK(run.context, hbem_far_field(run.context, run.solution, 1, (double[]){0, 0, 1},
                                              (hbem_complex *)&upwards, NULL));
        ASSERT_CLOSE(total, -4 * M_PI * upwards, 1e-11);
        hbem_options_free(mesh);
        run_end(&run);
    }
    ck_assert_double_lt(relative_difference(COUNT, charges[0], charges[1]), 1e-10);
    hbem_screen_free(screen);
}

/* The first two wavenumbers lie in one band, and the third meets other trees in the store. */
START_TEST(shared_skeletons_change_no_bit) {
    static const Case problems[] = {{.tolerance = 1e-5, .solver = HBEM_SOLVER_RECURSIVE},
                                    {.level = 7, .solver = HBEM_SOLVER_RECURSIVE}};
    const double wavenumbers[] = {17, 30, 9};
    omp_set_num_threads(1 + _i / 2);
    hbem_screen *used = make_screen("uneven-cantor", NULL);
    for (size_t i = 0; i < 3; i++) {
        hbem_screen *fresh = make_screen("uneven-cantor", NULL);
        Case problem = problems[_i % 2];
        problem.k = wavenumbers[i];
        double complex expected[DIRECTION_COUNT];
        double complex actual[DIRECTION_COUNT];
        far_field_of(fresh, &problem, expected);
        far_field_of(used, &problem, actual);
        ck_assert_double_eq(relative_difference(DIRECTION_COUNT, actual, expected), 0);
        hbem_screen_free(fresh);
    }
    hbem_screen_free(used);
}

/* Two threads take a solve each, and more take a merge beside each compression. */
START_TEST(threads_change_only_the_rounding) {
    const Case problem = {.k = 40, .tolerance = 1e-7, .solver = HBEM_SOLVER_RECURSIVE};
    double complex fields[3][DIRECTION_COUNT];
    double estimates[3];
    for (int i = 0; i < 3; i++) {
        omp_set_num_threads(1 << i);
        hbem_screen *screen = make_screen("uneven-cantor", NULL);
        estimates[i] = far_field_of(screen, &problem, fields[i]);
        ck_assert_double_lt(relative_difference(DIRECTION_COUNT, fields[i], fields[0]), 1e-12);
        ck_assert_double_eq_tol(estimates[i], estimates[0], 1e-12);
        hbem_screen_free(screen);
    }
}

Suite *test_suite(void) {
    Suite *suite =
        SUITE_OF("recursive", a_very_deep_mesh_gives_the_limit, auto_takes_the_cheaper_solver,
                 both_solvers_give_the_same_charges, threads_change_only_the_rounding);
    add_loop_test(suite, shared_skeletons_change_no_bit, 4);
    add_loop_test(suite, random_screens_match_dense, 4);
    add_loop_test(suite, hard_cases_match_dense, sizeof cases / sizeof *cases);
    return suite;
}
