/* The multiscale method against values that do not come from it. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "solver/support/scatter.h"
#include "solver/support/solid_sets.h"

/* The estimate must cover the error, and meet the tolerance without much waste. */
static void assert_honest(double error, double estimate, double tolerance) {
    ck_assert_double_le(error, estimate);
    ck_assert_double_le(estimate, tolerance);
    ck_assert_double_ge(estimate, 1e-2 * tolerance);
}

START_TEST(capacities_are_the_exact_ones) {
    const double square = pow(tgamma(0.25), 2) / (4 * pow(M_PI, 1.5));
    const double triangle = sqrt(3) * pow(tgamma(1.0 / 3), 3) / (8 * M_PI * M_PI);
    const struct {
        const char *screen;
        int ambient;
        double capacity, tolerance;
    } cases[] = {{"interval", 2, 0.25, 1e-11},
                 {"square", 2, square, 1e-10},
                 {"sierpinski-carpet", 2, square, 1e-4},
                 {UNEVEN_SQUARE, 2, square, 3e-2},
                 {EQUILATERAL_TRIANGLE, 2, triangle, 1e-8},
                 {"sierpinski-triangle", 2, triangle, 1e-10},
                 {RIGHT_TRIANGLE, 2, pow(3, 0.75) / pow(2, 1.5) * square, 1e-4},
                 {"cantor-set", 2, 0.220949102189507, 1e-10}, /* Ransford and Rostand, 2007 */
                 {"cube", 3, 0.66067815409957, 1e-2}};        /* Helsing and Perfekt, 2013 */
    hbem_screen *screen = make_screen(cases[_i].screen, NULL);
    const Case problem = {.tolerance = cases[_i].tolerance,
                          .ambient = cases[_i].ambient,
                          .method = &MULTISCALE_METHOD};
    double capacity = 0;
    const double estimate = capacity_of(screen, &problem, &capacity);
    assert_honest(fabs(capacity / cases[_i].capacity - 1), estimate, problem.tolerance);
    hbem_screen_free(screen);
}

/* From the table that polygon.py prints. */
static void read_polygon(const char *name, double k, double complex *values) {
    FILE *table = fopen(SOURCE_DIR "/tests/solver/multiscale/polygons.txt", "r");
    ck_assert_ptr_nonnull(table);
    size_t count = 0;
    char line[128];
    while (count < DIRECTION_COUNT && fgets(line, sizeof line, table)) {
        char *rest = line + strlen(name);
        if (strncmp(line, name, strlen(name)) == 0 && fabs(strtod(rest, &rest) / k - 1) < 1e-15) {
            const double re = strtod(rest, &rest);
            values[count++] = re + I * strtod(rest, &rest);
        }
    }
    (void)fclose(table);
    ck_assert_uint_eq(count, DIRECTION_COUNT);
}

static double polygon_error(const char *source, const char *polygon, double k, double tolerance) {
    hbem_screen *screen = make_screen(source, NULL);
    double complex expected[DIRECTION_COUNT];
    double complex actual[DIRECTION_COUNT];
    read_polygon(polygon, k, expected);
    const double estimate = far_field_of(
        screen, &(Case){.k = k, .tolerance = tolerance, .ambient = 2, .method = &MULTISCALE_METHOD},
        actual);
    const double error = relative_difference(DIRECTION_COUNT, actual, expected);
    assert_honest(error, estimate, tolerance);
    hbem_screen_free(screen);
    return error;
}

static const struct {
    const char *screen, *polygon;
    double k, tolerance;
} polygons[] = {{"square", "square", 7e-7, 1e-9},
                {"square", "square", 0.01, 1e-9},
                {"square", "square", M_SQRT2 *M_PI, 1e-9}, /* an interior eigenvalue */
                {"square", "square", 36, 1e-7},
                {"sierpinski-carpet", "square", 7, 1e-6},
                {MIRRORED_SQUARE, "square", 7, 1e-8},
                {FOUR_QUARTERS, "square", 7, 1e-8},
                {EQUILATERAL_TRIANGLE, "triangle", 10, 1e-7},
                {"sierpinski-triangle", "triangle", 10, 1e-10},
                {L_TILE, "L", 7, 1e-5}};

START_TEST(polygons_scatter_as_by_a_spectral_method) {
    polygon_error(polygons[_i].screen, polygons[_i].polygon, polygons[_i].k,
                  polygons[_i].tolerance);
}

START_TEST(an_eigenvalue_of_the_interior_takes_no_further_solve) {
    hbem_screen *screen = make_screen("square", NULL);
    const double modes[2][2] = {{1, 1}, {1, 2}};
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        const double k = M_PI * hypot(modes[i][0], modes[i][1]);
        double complex values[DIRECTION_COUNT];
        Run run;
        run_start(screen, &(Case){.k = k, .tolerance = 1e-8, .ambient = 2}, &run);
        run_far_field(&run, values);
        ck_assert_uint_eq(run.solver->serial, 2);
        ck_assert_str_eq(run.notes, "");
        run_end(&run);
    }
    hbem_screen_free(screen);
}

START_TEST(the_error_follows_the_tolerance) {
    const double tolerance = pow(100, -1 - _i);
    ck_assert_double_ge(polygon_error("square", "square", 7, tolerance), 1e-4 * tolerance);
}

/* The recursive solver reaches the limit where pieces touch at points alone. */
static const struct {
    const char *screen, *rival;
    int ambient;
    double k, tolerance;
} rivals[] = {{"koch-snowflake", SNOWFLAKE_OUTLINE, 2, 5, 1e-5},
              {"sierpinski-triangle", "sierpinski-triangle", 3, 5, 3e-3},
              {"twisted-dust", "twisted-dust", 3, 6, 1e-4}};

START_TEST(far_fields_are_the_recursive_solvers) {
    hbem_screen *screen = make_screen(rivals[_i].screen, NULL);
    hbem_screen *rival = make_screen(rivals[_i].rival, NULL);
    Case problem = {.k = rivals[_i].k,
                    .ambient = rivals[_i].ambient,
                    .tolerance = rivals[_i].tolerance / 30,
                    .method = &RECURSIVE_LIMIT_METHOD};
    double complex expected[DIRECTION_COUNT];
    double complex actual[DIRECTION_COUNT];
    far_field_of(rival, &problem, expected);
    problem.tolerance = rivals[_i].tolerance;
    problem.method = &MULTISCALE_METHOD;
    const double estimate = far_field_of(screen, &problem, actual);
    assert_honest(relative_difference(DIRECTION_COUNT, actual, expected), estimate,
                  problem.tolerance);
    hbem_screen_free(screen);
    hbem_screen_free(rival);
}

START_TEST(the_flat_square_is_the_same_by_any_maps) {
    const char *const twins[] = {MIRRORED_SQUARE, SQUARE_OF_NINE, FOUR_QUARTERS};
    Case problem = {.k = 7, .tolerance = 3e-6, .method = &MULTISCALE_METHOD};
    double complex expected[DIRECTION_COUNT];
    double complex actual[DIRECTION_COUNT];
    hbem_screen *square = make_screen("square", NULL);
    far_field_of(square, &problem, expected);
    hbem_screen_free(square);
    problem.tolerance = 1e-4;
    for (size_t t = 0; t < COUNT_OF(twins); t++) {
        hbem_screen *twin = make_screen(twins[t], NULL);
        const double estimate = far_field_of(twin, &problem, actual);
        assert_honest(relative_difference(DIRECTION_COUNT, actual, expected), estimate,
                      problem.tolerance);
        hbem_screen_free(twin);
    }
}

/* The unit square under z -> factor z + offset, by maps that do not turn. */
START_TEST(a_tiny_square_far_away_at_an_odd_angle_is_a_square) {
    const double complex factor = 1e-5 * cexp(0.61 * I);
    const double complex offset = 3 - 2 * I;
    const double complex corners[4] = {0, 1, I, 1 + I};
    double complex shifts[4];
    for (size_t m = 0; m < 4; m++) {
        shifts[m] = (factor * corners[m] + offset) / 2;
    }
    hbem_context *context = NULL;
    hbem_screen *screen = NULL;
    ck_assert_int_eq(hbem_context_create(&context), HBEM_OK);
    ASSERT_OK(context, hbem_screen_create(context, 2, 4, (const double[]){0.5, 0.5, 0.5, 0.5}, NULL,
                                          (const double *)shifts, &screen));
    const double complex turn = factor / cabs(factor);
    const double complex incidence = turn * (0.3 - 0.5 * I) / cabs(0.3 - 0.5 * I);
    const Case problem = {.k = 7 / cabs(factor),
                          .tolerance = 1e-7,
                          .ambient = 2,
                          .direction = (const double *)&incidence,
                          .method = &MULTISCALE_METHOD};
    double complex directions[DIRECTION_COUNT];
    double complex expected[DIRECTION_COUNT];
    double complex actual[DIRECTION_COUNT];
    spread_directions(2, (double *)directions);
    read_polygon("square", 7, expected);
    for (size_t j = 0; j < DIRECTION_COUNT; j++) {
        directions[j] *= turn;
        expected[j] *= sqrt(cabs(factor)) *
                       cexp(I * problem.k * creal(conj(incidence - directions[j]) * offset));
    }
    Run run;
    double estimate = 0;
    run_start(screen, &problem, &run);
    ASSERT_OK(run.context,
              hbem_far_field(run.context, run.solution, DIRECTION_COUNT, (const double *)directions,
                             (hbem_complex *)actual, &estimate));
    assert_honest(relative_difference(DIRECTION_COUNT, actual, expected), estimate,
                  problem.tolerance);
    run_end(&run);
    hbem_screen_free(screen);
    hbem_context_free(context);
}

Suite *test_suite(void) {
    Suite *suite = SUITE_OF("multiscale truths", the_flat_square_is_the_same_by_any_maps,
                            a_tiny_square_far_away_at_an_odd_angle_is_a_square);
    add_loop_test(suite, capacities_are_the_exact_ones, 9);
    add_loop_test(suite, polygons_scatter_as_by_a_spectral_method, COUNT_OF(polygons));
    add_loop_test(suite, an_eigenvalue_of_the_interior_takes_no_further_solve, 1);
    add_loop_test(suite, the_error_follows_the_tolerance, 5);
    add_loop_test(suite, far_fields_are_the_recursive_solvers, COUNT_OF(rivals));
    return suite;
}
