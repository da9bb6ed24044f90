/* Near fields, sources, many waves and charges of the multiscale method. */
#include <math.h>

#include "solver/support/scatter.h"
#include "solver/support/solid_sets.h"

static const struct {
    const char *screen, *rival;
    int ambient;
    double tolerance;
    double points[12];
} near_cases[] = {
    {"square", SQUARE_OUTLINE, 2, 1e-5, {0.37, -1e-3, 1.0001, 1.0001, -1e-6, 0.5, 1.3, 0.2}},
    {"koch-curve", "koch-curve", 2, 1e-3, {-1e-5, 0, 0.5, 0.2887, 0.3334, -1e-4, 0.5, 0.1}},
    {"interval", "interval", 2, 1e-8, {-1e-8, 0, 0.5, 1e-7, 0.3, -1e-3, 1.001, 0.001}},
    {"sierpinski-triangle",
     "sierpinski-triangle",
     3,
     1e-2,
     {-0.02, 0, 0, 0.5, 0, 0.02, 0.3, -0.03, 0, 0.5, 0.3, 0}}};

START_TEST(fields_at_edges_and_corners_are_the_recursive_solvers) {
    hbem_screen *screen = make_screen(near_cases[_i].screen, NULL);
    hbem_screen *rival = make_screen(near_cases[_i].rival, NULL);
    Case problem = {.k = 5,
                    .ambient = near_cases[_i].ambient,
                    .tolerance = near_cases[_i].tolerance / 30,
                    .method = &RECURSIVE_LIMIT_METHOD};
    double complex expected[4];
    double complex actual[4];
    near_field_of(rival, &problem, 4, near_cases[_i].points, expected);
    problem.tolerance = near_cases[_i].tolerance;
    problem.method = &MULTISCALE_METHOD;
    const double estimate = near_field_of(screen, &problem, 4, near_cases[_i].points, actual);
    ck_assert_double_le(relative_difference(4, actual, expected), estimate);
    hbem_screen_free(screen);
    hbem_screen_free(rival);
}

START_TEST(the_flat_squares_near_field_is_the_same_by_other_maps) {
    const double points[] = {0.37, -1e-3, 0, 1.001, 1.001, 1e-3, 0.5, 0.5, 1e-4};
    hbem_screen *square = make_screen("square", NULL);
    hbem_screen *twin = make_screen(SQUARE_OF_NINE, NULL);
    const Case problem = {.k = 3, .tolerance = 1e-3, .method = &MULTISCALE_METHOD};
    double complex expected[3];
    double complex actual[3];
    const double estimates = near_field_of(square, &problem, 3, points, expected) +
                             near_field_of(twin, &problem, 3, points, actual);
    ck_assert_double_le(relative_difference(3, actual, expected), estimates);
    hbem_screen_free(square);
    hbem_screen_free(twin);
}

/* The exponent of a quarter plane is from Morrison and Lewis, 1976. */
START_TEST(the_total_field_has_the_exponents_of_an_edge_and_of_a_corner) {
    const double points[] = {1, 1, 1e-7, 1, 1, 1e-9, 0.4, 1, 1e-4, 0.4, 1, 1e-6};
    hbem_screen *screen = make_screen("square", NULL);
    const Case problem = {.k = 2, .direction = (double[]){0, 0, -1}, .tolerance = 1e-5};
    double complex fields[4];
    near_field_of(screen, &problem, 4, points, fields);
    double complex totals[4];
    for (size_t i = 0; i < 4; i++) {
        totals[i] = fields[i] + cexp(-I * problem.k * points[3 * i + 2]);
    }
    ASSERT_CLOSE(totals[1] / totals[0], pow(0.01, 0.296584), 1e-2);
    ASSERT_CLOSE(totals[3] / totals[2], pow(0.01, 0.5), 3e-2);
    hbem_screen_free(screen);
}

START_TEST(the_total_field_vanishes_on_the_set_and_in_its_holes) {
    const double points[] = {0, 0, 1, 0.4, 1.0 / 3, 1.0 / 3, 0.5, 0.45, 0.17, 0.15};
    hbem_screen *screen = make_screen("sierpinski-carpet", NULL);
    Run run;
    run_start(screen,
              &(Case){.k = 3, .ambient = 2, .tolerance = 1e-4, .method = &MULTISCALE_METHOD}, &run);
    hbem_complex scattered[5];
    double complex total[5];
    double estimate = 0;
    ASSERT_OK(run.context, hbem_near_field(run.context, run.solution, 5, points, scattered,
                                           (hbem_complex *)total, &estimate));
    for (size_t i = 0; i < 5; i++) {
        ck_assert_double_le(cabs(total[i]), i < 3 ? 0 : estimate);
    }
    run_end(&run);
    hbem_screen_free(screen);
}

/* Many points are interpolated in boxes, and a few are summed directly. */
START_TEST(a_grid_has_the_values_of_its_points_taken_singly) {
    enum { SIDE = 90, COUNT = SIDE * SIDE, STRIDE = 397 };
    static double points[3 * COUNT];
    static double complex grid[COUNT];
    const size_t ambient = 2 + (size_t)_i;
    for (size_t i = 0; i < COUNT; i++) {
        const size_t row = i / SIDE;
        points[ambient * i + 1] = 0.4; /* in space, the grid cuts across the screen */
        points[ambient * i] = -0.7 + 2.41 * (double)(i % SIDE) / (double)SIDE;
        points[ambient * i + ambient - 1] = -0.83 + 2.3 * (double)row / (double)SIDE;
    }
    hbem_screen *screen = make_screen("square", NULL);
    const Case problem = {.k = 6,
                          .ambient = (int)ambient,
                          .tolerance = ambient == 2 ? 1e-6 : 1e-3,
                          .method = &MULTISCALE_METHOD};
    Run run;
    run_start(screen, &problem, &run);
    ASSERT_OK(run.context, hbem_near_field(run.context, run.solution, COUNT, points,
                                           (hbem_complex *)grid, NULL, NULL));
    for (size_t i = 0; i < COUNT; i += STRIDE) {
        double complex single = 0;
        ASSERT_OK(run.context, hbem_near_field(run.context, run.solution, 1, points + ambient * i,
                                               (hbem_complex *)&single, NULL, NULL));
        ck_assert_double_le(cabs(single - grid[i]), problem.tolerance); /* the wave has size 1 */
    }
    run_end(&run);
    hbem_screen_free(screen);
}

static const double SOURCE_WAVENUMBER = 5;
static const double close_sources[][2] = {{0.37, -1e-3}, {1.001, 1.001}};

static int source_field(void *user, size_t count, const double *points, hbem_complex *values) {
    const double *source = user;
    for (size_t i = 0; i < count; i++) {
        const double r = hypot(points[2 * i] - source[0], points[2 * i + 1] - source[1]);
        values[i] = (hbem_complex){-y0(SOURCE_WAVENUMBER * r) / 4, j0(SOURCE_WAVENUMBER * r) / 4};
    }
    return 0;
}

START_TEST(a_close_source_scatters_as_from_the_outline_and_as_a_users_field) {
    hbem_screen *square = make_screen("square", NULL);
    hbem_screen *outline = make_screen(SQUARE_OUTLINE, NULL);
    double source[2] = {close_sources[_i][0], close_sources[_i][1]};
    Case problem = {.k = SOURCE_WAVENUMBER,
                    .ambient = 2,
                    .tolerance = 1e-6,
                    .source = source,
                    .method = &RECURSIVE_LIMIT_METHOD};
    double complex expected[DIRECTION_COUNT];
    double complex actual[DIRECTION_COUNT];
    far_field_of(outline, &problem, expected);

    problem.tolerance = 3e-5;
    problem.method = &MULTISCALE_METHOD;
    double estimate = far_field_of(square, &problem, actual);
    ck_assert_double_le(relative_difference(DIRECTION_COUNT, actual, expected), estimate);

    problem.source = NULL;
    problem.field = source_field;
    problem.user = source;
    estimate = far_field_of(square, &problem, actual);
    ck_assert_double_le(relative_difference(DIRECTION_COUNT, actual, expected), estimate);
    hbem_screen_free(square);
    hbem_screen_free(outline);
}

START_TEST(many_waves_are_each_as_alone_and_keep_their_energy) {
    hbem_screen *screen = make_screen("square", NULL);
    double directions[3 * DIRECTION_COUNT];
    spread_directions(3, directions);
    const size_t chosen = 29;
    const Case problem = {.k = 6,
                          .tolerance = 1e-5,
                          .direction = directions + 3 * chosen,
                          .method = &MULTISCALE_METHOD};
    Run run;
    run_start(screen, &problem, &run);
    hbem_context *context = run.context;
    double complex alone[DIRECTION_COUNT];
    run_far_field(&run, alone);

    hbem_waves *waves = NULL;
    ASSERT_OK(context, hbem_waves_create(context, 3, &waves));
    for (size_t w = 0; w < DIRECTION_COUNT; w++) {
        ASSERT_OK(context, hbem_waves_add_plane(context, waves, directions + 3 * w));
    }
    hbem_solution_free(run.solution);
    ASSERT_OK(context, hbem_solve(context, run.solver, waves, &run.solution));
    static double complex together[DIRECTION_COUNT * DIRECTION_COUNT];
    run_far_field(&run, together);
    ck_assert_double_le(
        relative_difference(DIRECTION_COUNT, together + chosen * DIRECTION_COUNT, alone),
        problem.tolerance);

    double scattering[DIRECTION_COUNT];
    double extinction[DIRECTION_COUNT];
    ASSERT_OK(context, hbem_cross_sections(context, run.solution, scattering, extinction));
    for (size_t w = 0; w < DIRECTION_COUNT; w++) {
        ASSERT_CLOSE(scattering[w], extinction[w], problem.tolerance);
    }
    hbem_waves_free(waves);
    run_end(&run);
    hbem_screen_free(screen);
}

static void charges_at(const Run *run, int level, double complex *charges) {
    hbem_options *mesh = case_options(run->context, &(Case){.level = level});
    ASSERT_OK(run->context,
              hbem_charges(run->context, run->solution, mesh, (hbem_complex *)charges));
    hbem_options_free(mesh);
}

/* A piece that is wrongly turned or mirrored would put its charges in another order. */
START_TEST(charges_add_up_and_are_the_recursive_solvers) {
    enum { COARSE = 4, FINE = 64 };
    const char *const sources[] = {
        "koch-curve",
        /* the same curve, with two pieces that run backwards */
        "maps: [{ratio: 1/3, shift: [1/3, 0], rotation_deg: 180, reflect: true},"
        " {ratio: 1/3, shift: [1/3, 0], rotation_deg: 60},"
        " {ratio: 1/3, shift: [2/3, 0], rotation_deg: 120, reflect: true},"
        " {ratio: 1/3, shift: [2/3, 0]}]"};
    const Method *const methods[] = {&RECURSIVE_LIMIT_METHOD, &MULTISCALE_METHOD};
    hbem_screen *screen = make_screen(sources[_i], NULL);
    double complex coarse[COARSE];
    double complex fine[2][FINE];
    for (size_t m = 0; m < 2; m++) {
        Run run;
        run_start(screen, &(Case){.k = 8, .ambient = 2, .tolerance = 1e-5, .method = methods[m]},
                  &run);
        charges_at(&run, 3, fine[m]);
        charges_at(&run, 1, coarse);
        run_end(&run);
    }
    double complex sums[COARSE] = {0};
    for (size_t i = 0; i < FINE; i++) {
        sums[i / (FINE / COARSE)] += fine[1][i];
    }
    ck_assert_double_le(relative_difference(COARSE, sums, coarse), 1e-12);
    /* Galerkin's method squares the charges' error in the fields, which the tolerance is for. */
    ck_assert_double_le(relative_difference(FINE, fine[1], fine[0]), 1e-3);
    hbem_screen_free(screen);
}

Suite *test_suite(void) {
    Suite *suite =
        SUITE_OF("multiscale fields", the_flat_squares_near_field_is_the_same_by_other_maps,
                 the_total_field_vanishes_on_the_set_and_in_its_holes,
                 the_total_field_has_the_exponents_of_an_edge_and_of_a_corner,
                 many_waves_are_each_as_alone_and_keep_their_energy);
    add_loop_test(suite, fields_at_edges_and_corners_are_the_recursive_solvers,
                  COUNT_OF(near_cases));
    add_loop_test(suite, a_grid_has_the_values_of_its_points_taken_singly, 2);
    add_loop_test(suite, a_close_source_scatters_as_from_the_outline_and_as_a_users_field,
                  COUNT_OF(close_sources));
    add_loop_test(suite, charges_add_up_and_are_the_recursive_solvers, 2);
    return suite;
}
