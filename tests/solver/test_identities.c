/* Pinned far fields, and what must hold whatever the screen. */
#include <math.h>
#include <string.h>

#include "solver/support/scatter.h"

static double complex far_value(const hbem_screen *screen, const Case *problem,
                                const double *direction) {
    Run run;
    double complex value = 0;
    run_start(screen, problem, &run);
    ASSERT_OK(run.context, hbem_far_field(run.context, run.solution, 1, direction,
                                          (hbem_complex *)&value, NULL));
    run_end(&run);
    return value;
}

/* From an independent NumPy implementation, and for the interval's limit from a spectral method. */
static const struct {
    const char *screen;
    Case problem;
    double re, im, within;
} pinned[] = {
    {"cantor-set", {.k = 30, .level = 6}, -0.012804239494268139, 0.02715577702635303, 1e-11},
    {"cantor-dust", {.k = 20, .level = 3}, -0.06542660595257618, -0.16311673616133573, 1e-11},
    {"sierpinski-triangle",
     {.k = 10, .level = 4},
     -0.30641800103092787,
     -0.010340619716394934,
     1e-11},
    {"interval",
     {.k = 10, .level = 5, .rule = HBEM_RULE_HIGH_ORDER},
     0.18644653735922775,
     -0.16030366523333087,
     1e-9},
    {"sierpinski-carpet",
     {.k = 10, .level = 2, .rule = HBEM_RULE_HIGH_ORDER},
     -0.0903377598253803,
     -0.10656866601780644,
     1e-9},
    {"interval", {.k = 10, .tolerance = 1e-10}, 0.18149294384560774, -0.16282723997088777, 1e-10},
    {"cantor-set",
     {.k = 1000, .tolerance = 1e-10},
     -0.02490204457034292,
     0.050871053877766026,
     1e-10},
    {"cantor-dust", {.k = 20, .tolerance = 1e-8}, -0.06796377685554611, -0.1662257314320984, 1e-8}};

START_TEST(pinned_far_fields) {
    hbem_screen *screen = make_screen(pinned[_i].screen, NULL);
    const double degree = M_PI / 180;
    const double incident[2][3] = {{1, -2}, {0, 1, -1}};
    const double observed[2][3] = {{cos(20 * degree), sin(20 * degree)},
                                   {sin(10 * degree) * cos(70 * degree),
                                    sin(10 * degree) * sin(70 * degree), cos(10 * degree)}};
    Case problem = pinned[_i].problem;
    problem.direction = incident[hbem_screen_n(screen) - 1];
    ASSERT_CLOSE(far_value(screen, &problem, observed[hbem_screen_n(screen) - 1]),
                 pinned[_i].re + I * pinned[_i].im, pinned[_i].within);
    hbem_screen_free(screen);
}

static const Case discretisations[] = {{.k = 7, .level = 3},
                                       {.k = 40, .level = 3, .quad_level_plus_one = 1},
                                       {.k = 7, .level = 2, .rule = HBEM_RULE_HIGH_ORDER},
                                       {.k = 7, .level = 3, .solver = HBEM_SOLVER_RECURSIVE},
                                       {.k = 7, .level = 3, .ambient = 2}};

START_TEST(optical_theorem_and_reciprocity) {
    for (int n = 1; n <= 2; n++) {
        hbem_screen *screen = seeded_screen((unsigned)_i, n, 1, NULL, 0);
        Case problem = discretisations[_i];
        Run run;
        double scattering = 0;
        double extinction = 0;
        run_start(screen, &problem, &run);
        ASSERT_OK(run.context,
                  hbem_cross_sections(run.context, run.solution, &scattering, &extinction));
        run_end(&run);
        ASSERT_CLOSE(scattering, extinction, 1e-10);
        problem.direction = (double[]){0.2, -0.7, 0.4};
        const double complex there = far_value(screen, &problem, (double[]){0.9, 0.1, -0.3});
        problem.direction = (double[]){-0.9, -0.1, 0.3};
        ASSERT_CLOSE(far_value(screen, &problem, (double[]){-0.2, 0.7, -0.4}), there, 1e-10);
        hbem_screen_free(screen);
    }
}

static void turn(double angle, const double *x, double *turned) {
    turned[0] = cos(angle) * x[0] - sin(angle) * x[1];
    turned[1] = sin(angle) * x[0] + cos(angle) * x[1];
    turned[2] = x[2];
}

/* Under x -> scale R x + shift, with k / scale, the far field gains scale^((D-1)/2) and a phase. */
START_TEST(moving_turning_and_rescaling) {
    const int n = 1 + _i % 2;
    const double scale = _i < 2 ? 1e-6 : 1e6;
    const double angle = n == 2 ? 0.7 : 0;
    const double shift[2] = {31 * scale, -17 * scale};
    hbem_screen *plain = seeded_screen((unsigned)_i, n, 1, NULL, 0);
    hbem_screen *moved = seeded_screen((unsigned)_i, n, scale, shift, angle);
    const double incident[3] = {0.6, n == 1 ? -0.8 : 0, -0.8};
    const double observed[3] = {-0.28, n == 1 ? 0.96 : 0, 0.96};
    double turned[2][3];
    turn(angle, incident, turned[0]);
    turn(angle, observed, turned[1]);
    double phase = 0;
    for (int a = 0; a < n; a++) {
        phase += 6 / scale * (turned[0][a] - turned[1][a]) * shift[a];
    }
    for (int limit = 0; limit < 2; limit++) {
        Case problem = {
            .k = 6, .level = limit ? 0 : 3, .tolerance = limit ? 1e-5 : 0, .direction = incident};
        const double complex expected =
            far_value(plain, &problem, observed) * pow(scale, n / 2.0) * cexp(I * phase);
        problem.k /= scale;
        problem.direction = turned[0];
        ASSERT_CLOSE(far_value(moved, &problem, turned[1]), expected, limit ? 1e-5 : 1e-11);
    }
    hbem_screen_free(plain);
    hbem_screen_free(moved);
}

START_TEST(a_thin_dust_scatters_nothing) {
    hbem_screen *screen = make_screen("cantor-dust", "rho=1/4");
    for (int level = 0; level <= 3; level += 3) {
        Run run;
        run_start(screen, &(Case){.k = 5, .level = level}, &run);
        ck_assert_ptr_nonnull(strstr(run.notes, "scatters nothing"));
        run_end(&run);
        ck_assert(far_value(screen, &(Case){.k = 5, .level = level}, (double[]){0, 0, 1}) == 0);
    }
    hbem_screen_free(screen);
}

/* The error falls by 1 / (M rho^(D-2)) = 1/2 a level, for either method. */
START_TEST(galerkin_and_collocation_converge_at_the_same_rate) {
    hbem_screen *screen = make_screen("cantor-set", NULL);
    double complex limit[DIRECTION_COUNT];
    double complex values[DIRECTION_COUNT];
    far_field_of(screen, &(Case){.k = 10, .tolerance = 1e-9}, limit);
    for (int i = 0; i < 4; i++) {
        double errors[2];
        for (int j = 0; j < 2; j++) {
            far_field_of(
                screen,
                &(Case){
                    .k = 10, .level = 7 + j, .collocation_map = i % 2, .rule = (hbem_rule)(i / 2)},
                values);
            errors[j] = relative_difference(DIRECTION_COUNT, values, limit);
        }
        ck_assert_double_eq_tol(errors[1] / errors[0], 0.5, 0.04);
    }
    hbem_screen_free(screen);
}

Suite *test_suite(void) {
    Suite *suite = SUITE_OF("identities", a_thin_dust_scatters_nothing,
                            galerkin_and_collocation_converge_at_the_same_rate);
    add_loop_test(suite, pinned_far_fields, sizeof pinned / sizeof *pinned);
    add_loop_test(suite, optical_theorem_and_reciprocity,
                  sizeof discretisations / sizeof *discretisations);
    add_loop_test(suite, moving_turning_and_rescaling, 4);
    return suite;
}
