#include <math.h>
#include <string.h>

#include "solver/support/scatter.h"

static const char *const ODD_CANTOR =
    "maps: [{ratio: 0.41, shift: [0.41], reflect: true}, {ratio: 0.27, shift: [0.73]}]";

/* Its static response converges slowly, and overshoots on the way. */
static const char *const LOPSIDED =
    "maps: [{ratio: 0.95, shift: [0]}, {ratio: 0.02, shift: [0.98]}]";

/* Tolerances run from 1e-2, by factors of 100, to the last; the reference is 100 times finer, but
 * where pieces touch no finer than 1e-11, since rounding there reaches 1e-12. */
static const struct {
    const char *screen, *setting;
    int ambient;
    double k, last;
} sweeps[] = {{"cantor-set", NULL, 2, 1e-8, 1e-10},     {"cantor-set", NULL, 2, 1e3, 1e-8},
              {"cantor-set", "rho=0.499", 2, 10, 1e-8}, {"interval", NULL, 2, 30, 1e-10},
              {ODD_CANTOR, NULL, 2, 20, 1e-10},         {LOPSIDED, NULL, 2, 10, 1e-8},
              {"cantor-dust", NULL, 3, 1e-8, 1e-8},     {"cantor-dust", "rho=0.2501", 3, 10, 1e-8},
              {"speckled-dust", NULL, 3, 5, 1e-4},      {"sierpinski-triangle", NULL, 3, 10, 1e-4},
              {"koch-curve", NULL, 2, 15, 1e-8}};

START_TEST(the_estimate_bounds_the_error_and_meets_the_tolerance) {
    hbem_screen *screen = make_screen(sweeps[_i].screen, sweeps[_i].setting);
    Case problem = {.k = sweeps[_i].k,
                    .ambient = sweeps[_i].ambient,
                    .tolerance = sweeps[_i].last / 100,
                    .method = &RECURSIVE_LIMIT_METHOD};
    if (strcmp(sweeps[_i].screen, "interval") == 0) {
        problem.tolerance = fmax(problem.tolerance, 1e-11);
    }
    double complex reference[DIRECTION_COUNT];
    double complex values[DIRECTION_COUNT];
    far_field_of(screen, &problem, reference);
    for (int digits = 2; pow(10, -digits) > sweeps[_i].last / 2; digits += 2) {
        problem.tolerance = pow(10, -digits);
        const double estimate = far_field_of(screen, &problem, values);
        const double error = relative_difference(DIRECTION_COUNT, values, reference);
        ck_assert_double_le(estimate, problem.tolerance);
        ck_assert_double_le(error, estimate);
        ck_assert_double_ge(error, 1e-4 * estimate);
    }
    hbem_screen_free(screen);
}

START_TEST(the_interval_is_the_same_in_unequal_pieces) {
    hbem_screen *halves = make_screen("interval", NULL);
    hbem_screen *uneven = make_screen(
        "maps: [{ratio: 0.4, shift: [0]}, {ratio: 0.6, shift: [1], reflect: true}]", NULL);
    double complex expected[DIRECTION_COUNT];
    double complex actual[DIRECTION_COUNT];
    far_field_of(halves, &(Case){.k = 10, .tolerance = 1e-10}, expected);
    far_field_of(uneven, &(Case){.k = 10, .tolerance = 1e-8}, actual);
    ck_assert_double_lt(relative_difference(DIRECTION_COUNT, actual, expected), 1e-8);
    hbem_screen_free(halves);
    hbem_screen_free(uneven);
}

static hbem_status far_status(Run *run, double *estimate) {
    double complex value = 0;
    const hbem_status status = hbem_far_field(run->context, run->solution, 1, (double[]){0, 0, -1},
                                              (hbem_complex *)&value, estimate);
    ck_assert(status != HBEM_TOLERANCE_NOT_REACHED || cabs(value) > 0.1);
    return status;
}

START_TEST(a_tolerance_out_of_reach_still_gives_the_best_result) {
    const char *names[] = {"square", "sierpinski-triangle"};
    const Method *const methods[] = {&MESH_SEQUENCE_METHOD, &RECURSIVE_LIMIT_METHOD};
    const double memories[] = {3e7, 8e6};
    for (size_t i = 0; i < 2; i++) {
        hbem_screen *screen = make_screen(names[i], NULL);
        Run run;
        double estimate = 0;
        run_start(
            screen,
            &(Case){.k = 5, .tolerance = 1e-12, .max_memory = memories[i], .method = methods[i]},
            &run);
        ck_assert_int_eq(far_status(&run, &estimate), HBEM_TOLERANCE_NOT_REACHED);
        ck_assert(estimate > 1e-12 && estimate < 0.1);
        ck_assert_ptr_nonnull(strstr(hbem_context_message(run.context), "the caller's limit"));
        run_end(&run);
        hbem_screen_free(screen);
    }
}

START_TEST(a_default_run_that_stops_short_says_so) {
    hbem_screen *screen = make_screen("square", NULL);
    Run run;
    double estimate = 0;
    run_start(screen, &(Case){.k = 5, .max_memory = 3e7, .method = &MESH_SEQUENCE_METHOD}, &run);
    ck_assert_int_eq(far_status(&run, &estimate), HBEM_OK);
    ck_assert_double_gt(estimate, 1e-4);
    ck_assert_ptr_nonnull(strstr(run.notes, "reached an estimated error"));
    run_end(&run);
    hbem_screen_free(screen);
}

static int cancel_at_zero(void *user, const char *stage, double fraction) {
    ck_assert(stage[0] != '\0' && fraction >= 0 && fraction <= 1);
    return --*(int *)user == 0;
}

START_TEST(a_cancelled_solve_can_be_taken_up_again) {
    hbem_screen *screen = make_screen("cantor-dust", NULL);
    Run run;
    double estimate = 1;
    run_start(screen, &(Case){.k = 12, .tolerance = 1e-4}, &run);
    int cancellations = 0;
    for (int calls = 1; calls < 1000; calls += 3, cancellations++) {
        int countdown = calls;
        hbem_context_set_progress(run.context, cancel_at_zero, &countdown);
        const hbem_status status = far_status(&run, &estimate);
        if (status != HBEM_CANCELLED) {
            ck_assert_int_eq(status, HBEM_OK);
            break;
        }
    }
    ck_assert_int_gt(cancellations, 5);
    ck_assert_double_le(estimate, 1e-4);
    run_end(&run);
    hbem_screen_free(screen);
}

START_TEST(the_shared_static_response_changes_no_bit) {
    hbem_screen *fresh = make_screen("twisted-dust", NULL);
    hbem_screen *used = make_screen("twisted-dust", NULL);
    double complex expected[DIRECTION_COUNT];
    double complex actual[DIRECTION_COUNT];
    far_field_of(used, &(Case){.k = 0.1, .tolerance = 1e-6}, actual);
    far_field_of(used, &(Case){.k = 9, .tolerance = 1e-4}, actual);
    far_field_of(fresh, &(Case){.k = 9, .tolerance = 1e-4}, expected);
    ck_assert_double_eq(relative_difference(DIRECTION_COUNT, actual, expected), 0);
    hbem_screen_free(fresh);
    hbem_screen_free(used);
}

Suite *test_suite(void) {
    Suite *suite =
        SUITE_OF("limit", the_interval_is_the_same_in_unequal_pieces,
                 a_tolerance_out_of_reach_still_gives_the_best_result,
                 a_default_run_that_stops_short_says_so, a_cancelled_solve_can_be_taken_up_again,
                 the_shared_static_response_changes_no_bit);
    add_loop_test(suite, the_estimate_bounds_the_error_and_meets_the_tolerance,
                  sizeof sweeps / sizeof *sweeps);
    return suite;
}
