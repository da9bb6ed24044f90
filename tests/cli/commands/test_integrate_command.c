#include "cli/support/json_number.h"

#include <math.h>

static json_t *integrate(const char *arguments) {
    return read_json_text(run_hbem(0, "integrate %s --json", arguments).out);
}

static double complex value_of(const char *arguments) {
    const json_t *result = integrate(arguments);
    return number_in(result, "re") + I * number_in(result, "im");
}

/* The Cantor measure has mean 1/2 and variance 1/8. */
START_TEST(variables_name_the_coordinates) {
    enter_scratch_folder();
    ASSERT_CLOSE(value_of("cantor-set --f x^2 --f-imag x1"), 0.375 + 0.5 * I, 1e-10);
    ASSERT_CLOSE(value_of("cube --f x*y^2*z^3+x3^4"), 1.0 / 24 + 0.2, 1e-10);
    ASSERT_CLOSE(value_of("square --f r^2"), 2.0 / 3, 1e-10);
    ASSERT_CLOSE(value_of("cantor-set --with interval --f r^2"), 1.0 / 8 + 1.0 / 12, 1e-10);
    ASSERT_CLOSE(value_of("cantor-set --with interval --f x^2*y"), 0.375 / 2, 1e-10);
    ASSERT_CLOSE(value_of("cantor-set --with square --f r^2+y2"), 5.0 / 24 + 5.0 / 6, 1e-10);
}
END_TEST

/* The mean is the second weight, and the variance (1 - rho) / (4 (1 + rho)) for equal weights. */
START_TEST(each_screen_has_its_own_settings) {
    enter_scratch_folder();
    ASSERT_CLOSE(value_of("cantor-set --weights .3,.7 --with cantor-set --with-weights .9,.1 "
                          "--f x --f-imag y"),
                 0.7 + 0.1 * I, 1e-10);
    ASSERT_CLOSE(value_of("cantor-set --set rho=1/4 --with cantor-set --with-set rho=1/5 "
                          "--f (x-1/2)^2 --f-imag (y-1/2)^2"),
                 3.0 / 20 + I / 6.0, 1e-10);
}
END_TEST

START_TEST(kernels_give_the_exact_values_on_the_interval) {
    enter_scratch_folder();
    ASSERT_CLOSE(value_of("interval --energy 0"), -1.5, 1e-10);
    ASSERT_CLOSE(value_of("interval --energy 1/2"), 8.0 / 3, 1e-10);
    ASSERT_CLOSE(value_of("interval --potential 1/2 --map 2"), 2, 1e-10);
    /* i H_0(kr) / 4 tends to i / 4 - (log(kr / 2) + gamma) / (2 pi). */
    const double gamma = 0.5772156649015329;
    ASSERT_CLOSE(value_of("interval --helmholtz 2e-6"),
                 I / 4.0 - (log(1e-6) - 1.5 + gamma) / (2 * M_PI), 1e-9);
}
END_TEST

START_TEST(a_derivative_bound_gives_an_error_bound) {
    enter_scratch_folder();
    const json_t *result = integrate("cantor-set --f x^2 --level 4 --hessian-bound 2");
    const double error = fabs(number_in(result, "re") - 0.375);
    ASSERT_CLOSE(error, pow(9, -4) / 8, 1e-9);
    ck_assert_double_gt(number_in(result, "error_bound"), error);
    ck_assert_double_lt(number_in(result, "error_bound"), 10 * error);
    ck_assert(
        json_is_null(json_object_get(integrate("cantor-set --f x --level 4"), "error_bound")));
    assert_contains(run_hbem(0, "integrate cantor-set --f x --level 4").out,
                    "error bound     none: ");
}
END_TEST

START_TEST(threads_do_not_change_the_sum) {
    const char *const line = "integrate twisted-dust --f sin(9*x)*y --f-imag r --level 8";
    ck_assert_str_eq(run_hbem(0, "%s --threads 1", line).out,
                     run_hbem(0, "%s --threads 3", line).out);
}
END_TEST

START_TEST(the_seed_decides_the_chaos_game) {
    enter_scratch_folder();
    const char *const line = "cantor-set --f x --chaos 1e4 --seed 18446744073709551615";
    const json_t *result = integrate(line);
    ck_assert_double_eq_tol(number_in(result, "re"), 0.5, 4 * number_in(result, "error_estimate"));
    ck_assert(value_of(line) == number_in(result, "re"));
    ck_assert(value_of(line) !=
              value_of("cantor-set --f x --chaos 1e4 --seed 18446744073709551614"));
}
END_TEST

START_TEST(a_missed_tolerance_still_prints_the_value) {
    enter_scratch_folder();
    const Outcome outcome = run_hbem(3, "integrate interval --energy 0 --tol 1e-20 --json");
    ASSERT_CLOSE(number_in(read_json_text(outcome.out), "re"), -1.5, 1e-12);
}
END_TEST

START_TEST(bad_input_is_refused_by_name) {
    static const char *const CASES[][2] = {
        {"", "nothing to integrate"},
        {"--f x --energy 0", "--energy"},
        {"--f x --h 0.1 --chaos 10", "--chaos"},
        {"--f x+wobble", "wobble"},
        {"--f x2", "x2"},
        {"--f 1/(x-x) --level 1", "0.1666"},
        {"--f x --weights .5,.6", "sum"},
        {"--f x --weights -1,2", "positive"},
        {"--f x --seed 3", "--chaos"},
        {"--f x --chaos 2.5", "whole number"},
        {"--f x --chaos 10 --seed -1", "--seed"},
        {"--f x --hessian-bound 1", "--level"},
        {"--potential 0.1", "--map"},
        {"--potential 0.1 --map 3", "--map 3"},
        {"--energy 0.7", "0.6309"},
        {"--helmholtz 0", "--helmholtz"},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        const Outcome outcome = run_hbem(2, "integrate cantor-set %s", CASES[i][0]);
        assert_contains(outcome.err, CASES[i][1]);
        ck_assert_str_eq(outcome.out, "");
    }
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("integrate command", variables_name_the_coordinates,
                    each_screen_has_its_own_settings, kernels_give_the_exact_values_on_the_interval,
                    a_derivative_bound_gives_an_error_bound, threads_do_not_change_the_sum,
                    the_seed_decides_the_chaos_game, a_missed_tolerance_still_prints_the_value,
                    bad_input_is_refused_by_name);
}
