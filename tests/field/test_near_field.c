#include <gsl/gsl_sf_bessel.h>
#include <math.h>
#include <stdlib.h>

#include "solver/support/scatter.h"

static double complex near_value(const hbem_screen *screen, const Case *problem,
                                 const double *point) {
    double complex value = 0;
    near_field_of(screen, problem, 1, point, &value);
    return value;
}

/* From an independent NumPy implementation. */
START_TEST(pinned_values_close_to_the_screen) {
    hbem_screen *screen = make_screen("cantor-set", NULL);
    const Case problem = {
        .k = 20, .level = 4, .rule = HBEM_RULE_HIGH_ORDER, .direction = (double[]){1, -2}};
    ASSERT_CLOSE(near_value(screen, &problem, (double[]){0.25, 0.001}),
                 0.6588649355567293 - 0.7402518405159799 * I, 1e-6);
    ASSERT_CLOSE(near_value(screen, &problem, (double[]){-2, -1}),
                 -0.08875851082647479 - 0.1562664587107107 * I, 1e-8);
    hbem_screen_free(screen);
}

static const Case solvers[] = {{.k = 6, .level = 3},
                               {.k = 6, .level = 2, .rule = HBEM_RULE_HIGH_ORDER},
                               {.k = 6, .level = 4, .solver = HBEM_SOLVER_RECURSIVE},
                               {.k = 6, .tolerance = 1e-7}};

/* The far field of a source at z, towards x, is -C times the scattered field at z of the plane wave
 * from x. */
START_TEST(sources_and_plane_waves_are_reciprocal) {
    const char *names[] = {"uneven-cantor", "twisted-dust"};
    for (size_t i = 0; i < 2; i++) {
        hbem_screen *screen = make_screen(names[i], NULL);
        Case problem = solvers[_i];
        /* The barycentre rule tests a close source at its nodes, but integrates a close point. */
        const double height =
            problem.rule == HBEM_RULE_HIGH_ORDER || problem.tolerance > 0 ? 1e-3 : 0.3;
        const double source[2][3] = {{0.76, height}, {0.01, 0.02, height}};
        problem.direction = (double[]){-0.3, 0.5, 0.2};
        const double complex field = near_value(screen, &problem, source[i]);
        problem.source = source[i];
        Run run;
        double complex far = 0;
        run_start(screen, &problem, &run);
        ASSERT_OK(run.context,
                  hbem_far_field(run.context, run.solution, 1, (double[]){0.3, -0.5, -0.2},
                                 (hbem_complex *)&far, NULL));
        run_end(&run);
        const double complex constant =
            i == 0 ? cexp(I * M_PI / 4) / sqrt(8 * M_PI * problem.k) : 1 / (4 * M_PI);
        ASSERT_CLOSE(far, constant * field, problem.tolerance > 0 ? 2e-7 : 1e-9);
        hbem_screen_free(screen);
    }
}

START_TEST(the_near_field_tends_to_the_far_field) {
    hbem_screen *screen = make_screen("cantor-dust", NULL);
    const double unit[3] = {0.36, 0.48, 0.8};
    Run run;
    double complex far = 0;
    double errors[2];
    run_start(screen, &solvers[_i], &run);
    ASSERT_OK(run.context,
              hbem_far_field(run.context, run.solution, 1, unit, (hbem_complex *)&far, NULL));
    for (int i = 0; i < 2; i++) {
        const double r = i ? 1e4 : 1e3;
        double complex near = 0;
        ASSERT_OK(run.context, hbem_near_field(run.context, run.solution, 1,
                                               (double[]){r * unit[0], r * unit[1], r * unit[2]},
                                               (hbem_complex *)&near, NULL, NULL));
        errors[i] = cabs(near * r * cexp(-I * solvers[_i].k * r) / far - 1);
    }
    ck_assert_double_lt(errors[0], 1e-2);
    ck_assert_double_eq_tol(errors[1] / errors[0], 0.1, 0.005);
    run_end(&run);
    hbem_screen_free(screen);
}

/* At a low k, the interval's total field is in proportion to the Green's function of its exterior,
 * log|z + sqrt(z^2 - 1)| with z = 2x - 1. */
START_TEST(the_limit_holds_however_close_the_point) {
    enum { COUNT = 6 };
    hbem_screen *screen = make_screen("interval", NULL);
    const double points[2 * COUNT] = {0.5, 1, 0.5, 1e-6, 0.3, 1e-9, -1e-7, 0, 1, 1e-4, 0.7, 0};
    double complex scattered[COUNT];
    const double estimate = near_field_of(
        screen, &(Case){.k = 1e-6, .tolerance = 1e-9, .direction = (double[]){1e-9, -1}}, COUNT,
        points, scattered);
    ck_assert_double_le(estimate, 1e-9);
    const double complex charge = 1 / (M_PI / 2 * I - log(1e-6 / 8) - 0.57721566490153286);
    for (size_t i = 0; i < COUNT; i++) {
        const double complex z = 2 * (points[2 * i] + I * points[2 * i + 1]) - 1;
        const double complex expected = charge * log(cabs(z + csqrt(z - 1) * csqrt(z + 1))) - 1;
        ASSERT_CLOSE(scattered[i], expected, 1e-9);
    }
    hbem_screen_free(screen);
}

/* Enough points that the dense solver compresses its pieces. */
START_TEST(both_solvers_agree_on_a_grid) {
    enum { SIDE = 300, COUNT = SIDE * SIDE };
    hbem_screen *screen = make_screen("cantor-set", NULL);
    double *points = calloc(COUNT, 2 * sizeof *points);
    double complex *fields = calloc(COUNT, 2 * sizeof *fields);
    for (size_t i = 0; i < COUNT; i++) {
        const size_t row = i / SIDE;
        points[2 * i] = (double)(i % SIDE) / 200 - 0.25;
        points[2 * i + 1] = (double)row / 200 - 0.5;
    }
    near_field_of(screen, &(Case){.k = 25, .level = 8, .solver = HBEM_SOLVER_DENSE}, COUNT, points,
                  fields);
    near_field_of(screen, &(Case){.k = 25, .level = 8, .solver = HBEM_SOLVER_RECURSIVE}, COUNT,
                  points, fields + COUNT);
    ck_assert_double_lt(relative_difference(COUNT, fields, fields + COUNT), 1e-10);
    free(points);
    free(fields);
    hbem_screen_free(screen);
}

static const double hidden_source[2] = {0.23, 0.004};

static int source_as_callback(void *user, size_t count, const double *points,
                              hbem_complex *values) {
    for (size_t i = 0; i < count; i++) {
        const double z = *(double *)user * hypot(points[2 * i] - hidden_source[0],
                                                 points[2 * i + 1] - hidden_source[1]);
        values[i] = (hbem_complex){-gsl_sf_bessel_Y0(z) / 4, gsl_sf_bessel_J0(z) / 4};
    }
    return 0;
}

START_TEST(a_callback_acts_like_the_source_that_it_describes) {
    hbem_screen *screen = make_screen("cantor-set", NULL);
    Case problem = solvers[_i];
    problem.level += problem.level > 0 ? 4 : 0;
    double complex values[2][DIRECTION_COUNT];
    problem.field = source_as_callback;
    problem.user = &problem.k;
    far_field_of(screen, &problem, values[0]);
    problem.source = hidden_source;
    far_field_of(screen, &problem, values[1]);
    ck_assert_double_lt(relative_difference(DIRECTION_COUNT, values[0], values[1]),
                        problem.tolerance > 0 ? 1e-7 : 1e-10);
    hbem_screen_free(screen);
}

START_TEST(points_on_the_screen_and_on_a_source) {
    hbem_screen *screen = make_screen("cantor-dust", NULL);
    const double points[6] = {0.25, 0.75, 0, 0.5, 0.5, 0.5};
    Case problem = solvers[_i];
    problem.source = points + 3;
    Run run;
    double complex scattered[2];
    double complex total[2];
    run_start(screen, &problem, &run);
    ASSERT_OK(run.context, hbem_near_field(run.context, run.solution, 2, points,
                                           (hbem_complex *)scattered, (hbem_complex *)total, NULL));
    /* On a mesh, the total vanishes only in the mean over an element. */
    ck_assert_double_le(cabs(total[0]), problem.tolerance > 0 ? 0 : cabs(scattered[0]));
    ck_assert(isfinite(cabs(scattered[1])) && isnan(creal(total[1])));
    hbem_waves *waves = NULL;
    hbem_solution *refused = NULL;
    ASSERT_OK(run.context, hbem_waves_create(run.context, 3, &waves));
    ASSERT_OK(run.context, hbem_waves_add_source(run.context, waves, points));
    ck_assert_int_eq(hbem_solve(run.context, run.solver, waves, &refused), HBEM_INVALID_INPUT);
    hbem_waves_free(waves);
    run_end(&run);
    hbem_screen_free(screen);
}

Suite *test_suite(void) {
    Suite *suite = SUITE_OF("near field", pinned_values_close_to_the_screen,
                            the_limit_holds_however_close_the_point, both_solvers_agree_on_a_grid);
    const TTest *for_each_solver[] = {
        sources_and_plane_waves_are_reciprocal, the_near_field_tends_to_the_far_field,
        a_callback_acts_like_the_source_that_it_describes, points_on_the_screen_and_on_a_source};
    for (size_t i = 0; i < 4; i++) {
        add_loop_test(suite, for_each_solver[i], sizeof solvers / sizeof *solvers);
    }
    return suite;
}
