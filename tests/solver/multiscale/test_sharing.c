/* What the wavenumbers of a sweep share. */
#include "solver/multiscale/top/top.h"
#include "solver/support/scatter.h"

static const void *shared_stages(const Run *run) {
    return ((const Multiscale *)run->solver->systems[1])->hierarchy.shared;
}

START_TEST(a_band_shares_its_static_stages_and_no_bit_changes) {
    Case problem = {.k = 7, .ambient = 2 + _i, .tolerance = 1e-5};
    hbem_screen *screens[2] = {make_screen("square", NULL), make_screen("square", NULL)};
    double complex alone[DIRECTION_COUNT];
    double complex after[DIRECTION_COUNT];
    far_field_of(screens[0], &problem, alone);
    const double wavenumbers[3] = {6, 11, 7};
    Run runs[3];
    for (int i = 0; i < 3; i++) {
        problem.k = wavenumbers[i];
        run_start(screens[1], &problem, &runs[i]);
        run_far_field(&runs[i], after);
    }
    ck_assert_ptr_nonnull(shared_stages(&runs[0]));
    ck_assert_ptr_ne(shared_stages(&runs[1]), shared_stages(&runs[0]));
    ck_assert_ptr_eq(shared_stages(&runs[2]), shared_stages(&runs[0]));
    ck_assert_mem_eq(after, alone, sizeof alone);
    for (int i = 0; i < 3; i++) {
        run_end(&runs[i]);
    }
    hbem_screen_free(screens[0]);
    hbem_screen_free(screens[1]);
}

START_TEST(a_solver_keeps_stages_that_the_screen_has_dropped) {
    hbem_screen *screen = make_screen("interval", NULL);
    Case problem = {.k = 3, .tolerance = 1e-6, .method = &MULTISCALE_METHOD};
    const double point[2] = {1e-5, 1e-5};
    double complex before = 0;
    double complex after = 0;
    Run run;
    run_start(screen, &problem, &run);
    ASSERT_OK(run.context, hbem_near_field(run.context, run.solution, 1, point,
                                           (hbem_complex *)&before, NULL, NULL));
    ck_assert_ptr_nonnull(shared_stages(&run));
    for (int band = 0; band < 5; band++) {
        double complex unused[DIRECTION_COUNT];
        problem.k *= 2;
        far_field_of(screen, &problem, unused);
    }
    ASSERT_OK(run.context, hbem_near_field(run.context, run.solution, 1, point,
                                           (hbem_complex *)&after, NULL, NULL));
    ck_assert_mem_eq(&after, &before, sizeof after);
    run_end(&run);
    hbem_screen_free(screen);
}

Suite *test_suite(void) {
    Suite *suite = SUITE_OF("sharing", a_solver_keeps_stages_that_the_screen_has_dropped);
    add_loop_test(suite, a_band_shares_its_static_stages_and_no_bit_changes, 2);
    return suite;
}
