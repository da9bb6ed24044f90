/* Estimates where successive solves have the same error, or too few meshes show its trend. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "api/handles.h"
#include "field/charge_tree.h"
#include "solver/support/one_value.h"
#include "solver/support/solid_sets.h"

#define SPHINX                                                                                     \
    "parameters: {s: sqrt(3)}\n"                                                                   \
    "maps: [{ratio: 1/2, reflect: true, shift: [1, s/2]},"                                         \
    " {ratio: 1/2, rotation_deg: -120, shift: [1, s]},"                                            \
    " {ratio: 1/2, rotation_deg: 180, reflect: true, shift: [3, 0]},"                              \
    " {ratio: 1/2, rotation_deg: 180, reflect: true, shift: [3/2, 0]}]"

/* The sphinx's errors swing from mesh to mesh. The values are from Kress's rule on the outline. */
START_TEST(a_few_coarse_meshes_claim_no_more_than_they_show) {
    const struct {
        double k, memory;
        double complex truth;
    } cases[] = {{1, 16e6, CMPLX(-1.41323592, 0.53499128)},
                 {3, 7e6, CMPLX(-1.86457925, 1.22343194)}};
    const double down[] = {0, -1};
    const Case problem = {.k = cases[_i].k,
                          .ambient = 2,
                          .tolerance = 5e-3,
                          .direction = down,
                          .max_memory = cases[_i].memory,
                          .method = &MESH_SEQUENCE_METHOD};
    const Reply reply = far_field_towards(SPHINX, problem, down);
    ASSERT_CLOSE(reply.value, cases[_i].truth, reply.estimate);
}

/* The source is five elements from the dragon, and all the observed terms nearly vanish. */
START_TEST(a_source_near_coarse_meshes_widens_their_estimate) {
    const double up[] = {0, 0, 1};
    Case problem = {.k = 0.02, .tolerance = 5e-4, .source = (double[]){1.1, -0.5, 0.37}};
    const Reply truth = far_field_towards("heighway-dragon", problem, up);
    problem.tolerance = 8e-3;
    problem.max_memory = 8e6;
    problem.method = &MESH_SEQUENCE_METHOD;
    const Reply reply = far_field_towards("heighway-dragon", problem, up);
    ASSERT_CLOSE(reply.value, truth.value, reply.estimate);
    ck_assert_double_lt(reply.estimate, 0.1);
}

/* At a wall, and in a gap whose walls the meshes take for the interior. */
START_TEST(coarse_meshes_claim_no_reflection_between_close_points) {
    const char gap[] = "parts: [square, {screen: square, scale: 0.93, shift: [1.03, 0.0371]}]";
    const double sources[][2] = {{-1e-6, 0.4}, {1.015, 0.5}};
    const double points[][2] = {{-2e-6, 0.4}, {1.015, 0.51}};
    /* By the source's image, and by the modes of an endless channel. */
    const double complex truths[] = {CMPLX(-1.93209, -0.25), CMPLX(-0.524289, -0.249975)};
    const Case problem = {.k = 2,
                          .ambient = 2,
                          .tolerance = 0.06,
                          .max_memory = 1e7,
                          .source = sources[_i],
                          .method = &MESH_SEQUENCE_METHOD};
    const Reply reply = near_field_at(gap, problem, points[_i]);
    ck_assert_int_eq(reply.status, HBEM_TOLERANCE_NOT_REACHED);
    ASSERT_CLOSE(reply.value, truths[_i], reply.estimate);
}

/* The dragon's errors fall much more slowly than the Cantor set's. */
START_TEST(a_union_is_judged_by_its_slowest_part) {
    const char *parts =
        "parts: [heighway-dragon, {screen: cantor-set, scale: 0.1, shift: [1.8, 0.5]}]";
    const double towards[] = {-0.26, 0.97};
    Case problem = {
        .k = 0.7, .ambient = 2, .tolerance = 1e-3, .direction = (double[]){0.28, -0.96}};
    const Reply truth = far_field_towards(parts, problem, towards);
    problem.tolerance = 0.02;
    problem.max_memory = 8e6;
    problem.method = &MESH_SEQUENCE_METHOD;
    const Reply reply = far_field_towards(parts, problem, towards);
    ASSERT_CLOSE(reply.value, truth.value, reply.estimate);
    ck_assert_double_lt(reply.estimate, 0.2);
}

/* Only the second mesh has elements below half a wavelength. */
START_TEST(two_meshes_must_both_resolve_the_wave) {
    const Case problem = {.k = 7.31,
                          .ambient = 2,
                          .tolerance = 0.3,
                          .direction = (double[]){1, -1},
                          .max_memory = 5e6,
                          .method = &MESH_SEQUENCE_METHOD};
    ck_assert_double_ge(far_field_towards("square-snowflake", problem, (double[]){0, 1}).estimate,
                        1);
}

/* The strip is also a row of squares, none of which is thin. */
START_TEST(a_thin_strip_errs_no_more_than_two_solves_may_share) {
    const double along[] = {1, 0, 0};
    Case problem = {.k = 3.5, .tolerance = 1e-4, .direction = along};
    const Reply truth = far_field_towards(
        "parameters: {w: 1/6}\n"
        "parts: [{screen: square, scale: w}, {screen: square, scale: w, shift: [w, 0]},"
        " {screen: square, scale: w, shift: [2*w, 0]}, {screen: square, scale: w, shift: [3*w, 0]},"
        " {screen: square, scale: w, shift: [4*w, 0]}, {screen: square, scale: w, shift: [5*w, "
        "0]}]",
        problem, along);
    problem.tolerance = 7e-3;
    const Reply reply =
        far_field_towards("maps: [{ratio: 1/2, shift: [0, 0]}, {ratio: 1/2, shift: [1/2, 0]},"
                          " {ratio: 1/2, shift: [0, 1/12]}, {ratio: 1/2, shift: [1/2, 1/12]}]",
                          problem, along);
    ASSERT_CLOSE(reply.value, truth.value, reply.shared);
}

START_TEST(a_rectangle_is_as_broad_as_its_shorter_side) {
    hbem_screen *screen = make_screen(
        "maps: [{ratio: 1/2, shift: [0, 0]}, {ratio: 1/2, shift: [2, 1.5]},"
        " {ratio: 1/2, shift: [-0.3, 0.4]}, {ratio: 1/2, shift: [3.4, 3.8], rotation_deg: 180}]",
        NULL);
    ck_assert_double_eq_tol(shape_breadth(screen->shape), 1 / hypot(1, 5), 1e-3);
    hbem_screen_free(screen);
}

/* The default tolerance would need pieces of 1e-180. The speck adds next to nothing to the field.
 */
START_TEST(a_part_that_barely_scatters_gets_the_finest_solve_there_is) {
    const double down[] = {0, 0, -1};
    Case problem = {.k = 1, .tolerance = 1e-5, .direction = down};
    hbem_screen *dust = make_screen("cantor-dust", "rho=0.258");
    double complex expected[DIRECTION_COUNT];
    far_field_of(dust, &problem, expected);
    hbem_screen_free(dust);

    hbem_screen *both = make_screen("parts: [{screen: cantor-dust, set: {rho: 0.258}},"
                                    " {screen: square, scale: 1e-7, shift: [-1, 0]}]",
                                    NULL);
    problem.tolerance = 0;
    Run run;
    run_start(both, &problem, &run);
    double complex values[DIRECTION_COUNT];
    const double estimate = run_far_field(&run, values);
    ck_assert_ptr_eq(run.solver->method, &MULTISCALE_METHOD);
    ck_assert_ptr_nonnull(strstr(run.notes, "barely scatters"));
    ck_assert_double_le(relative_difference(DIRECTION_COUNT, values, expected), estimate);
    ck_assert_double_le(estimate, 5e-3);
    run_end(&run);
    hbem_screen_free(both);
}

/* The pieces are the interval's, half a wavelength each. */
START_TEST(many_maps_err_no_more_than_two_solves_may_share) {
    enum { COUNT = 40 };
    char text[40 * COUNT] = "maps:\n";
    for (int m = 0; m < COUNT; m++) {
        const size_t used = strlen(text);
        (void)snprintf(text + used, sizeof text - used, "- {ratio: 1/%d, shift: [%d/%d]}\n", COUNT,
                       m, COUNT);
    }
    const double oblique[] = {1, -1};
    Case problem = {.k = _i == 0 ? 120 : 170.866,
                    .tolerance = 1e-7,
                    .direction = oblique,
                    .method = &RECURSIVE_LIMIT_METHOD};
    const Reply truth = far_field_towards("interval", problem, oblique);
    problem.tolerance = 3e-3;
    problem.method = &MULTISCALE_METHOD;
    const Reply reply = far_field_towards(text, problem, oblique);
    ASSERT_CLOSE(reply.value, truth.value, reply.shared);
}

/* The sources round the first-level pieces lie 1.1 of their diameters away, at a zero of Y_1. */
START_TEST(lone_pieces_keep_their_dipole_at_every_phase) {
    const char *const source = "maps: [{ratio: 1/4, shift: [0]}, {ratio: 1/4, shift: [3/4]}]";
    const double oblique[] = {1, -1};
    Case problem = {.k = 4 * 2.1971413260310170 / 1.1,
                    .tolerance = 1e-8,
                    .direction = oblique,
                    .method = &RECURSIVE_LIMIT_METHOD};
    const Reply truth = far_field_towards(source, problem, oblique);
    problem.tolerance = 1e-3;
    problem.method = &MULTISCALE_METHOD;
    const Reply reply = far_field_towards(source, problem, oblique);
    ASSERT_CLOSE(reply.value, truth.value, reply.shared);
}

/* The functions that matter for this wave are among the last that a basis keeps. The value is from
 * collocation on graded panels. */
START_TEST(a_narrow_wedge_lit_along_its_axis_shows_its_error) {
    const Case problem = {.k = 10.825, .tolerance = 5.6e-4, .direction = (double[]){1, 0}};
    const Reply reply = far_field_towards("parts: [interval, {screen: interval, rotation_deg: 3}]",
                                          problem, (double[]){-1, 0});
    /* The tolerance is relative to the far field's root mean square. */
    const double mean = 0.3408;
    ck_assert_double_le(cabs(reply.value - CMPLX(-0.08566545, -0.08775812)), reply.estimate * mean);
}

/* A union has its part compressed. In a row a wavelength apart, all errors add in phase. */
START_TEST(tight_clusters_err_no_more_than_two_solves_may_share) {
    const struct {
        int count;
        double ratio, k, tolerance;
    } cases[] = {{32, 5e-4, 196.34, 5e-3}, {2, 0.01, 13, 5e-4}};
    char text[2000] = "parts:\n- screen:\n    maps:\n";
    for (int m = 0; m < cases[_i].count; m++) {
        const size_t used = strlen(text);
        (void)snprintf(text + used, sizeof text - used, "    - {ratio: %g, shift: [%.17g]}\n",
                       cases[_i].ratio, m * (1 - cases[_i].ratio) / (cases[_i].count - 1));
    }
    const double back[] = {-1, 0};
    Case problem = {.k = cases[_i].k,
                    .tolerance = 1e-7,
                    .direction = (double[]){1, 0},
                    .method = &MULTISCALE_METHOD};
    const Reply truth = far_field_towards(text, problem, back);
    problem.tolerance = cases[_i].tolerance;
    problem.method = &RECURSIVE_LIMIT_METHOD;
    const Reply reply = far_field_towards(text, problem, back);
    ASSERT_CLOSE(reply.value, truth.value, reply.shared);
}

/* The row's leaves shrink fortyfold at a step, and the curve's only threefold. */
START_TEST(every_part_of_a_union_shows_its_error) {
    enum { COUNT = 40 };
    char text[50 * COUNT] =
        "parts:\n- {screen: koch-curve, scale: 0.591737, shift: [0, 0.621575]}\n"
        "- screen:\n    maps:\n";
    for (int m = 0; m < COUNT; m++) {
        const size_t used = strlen(text);
        (void)snprintf(text + used, sizeof text - used, "    - {ratio: 1/%d, shift: [%d/%d]}\n",
                       COUNT, m, COUNT);
    }
    const double seen[] = {cos(1.082), sin(1.082)};
    Case problem = {.k = 14.9, .ambient = 2, .tolerance = 1e-7, .direction = (double[]){-1, 0}};
    const Reply truth = far_field_towards(
        "parts: [{screen: koch-curve, scale: 0.591737, shift: [0, 0.621575]}, interval]", problem,
        seen);
    problem.tolerance = 1.65e-4;
    problem.method = &MULTISCALE_METHOD;
    const Reply reply = far_field_towards(text, problem, seen);
    ASSERT_CLOSE(reply.value, truth.value, reply.estimate);
}

/* The square's nine ninths have other leaves, and so other places within them. */
START_TEST(a_point_among_the_leaves_errs_no_more_than_two_solves_may_share) {
    const double point[] = {0.07 + 0.11 * _i, 0.9 - 0.093 * _i};
    Case problem = {.k = 0.3, .ambient = 2, .tolerance = 1e-7, .direction = (double[]){0, -1}};
    const Reply truth = near_field_at(SQUARE_OF_NINE "\nindex: 0.6", problem, point);
    problem.tolerance = 1e-3;
    const Reply reply = near_field_at("parts: [{screen: square, index: 0.6}]", problem, point);
    ASSERT_CLOSE(reply.value, truth.value, reply.shared);
}

/* The mean of the ball's potential over itself, by the midpoint rule, is the shell's. */
START_TEST(a_ball_has_the_self_term_of_its_shell) {
    enum { STEPS = 1000 };
    const int ambient = 2 + _i;
    const double shell = 0.3;
    const double radius = shell * (ambient == 2 ? exp(0.25) : 1.2);
    double mean = 0;
    for (int i = 0; i < STEPS; i++) {
        const double t = (i + 0.5) / STEPS;
        const double felt = ball_distance(ambient, shell, t * radius) / shell;
        mean += ambient * pow(t, ambient - 1) * (ambient == 2 ? 1 - log(felt) : 1 / felt) / STEPS;
    }
    ck_assert_double_eq_tol(mean, 1, 1e-5);
    ck_assert_double_eq_tol(ball_distance(ambient, shell, 0.9999 * radius), radius, 1e-4);
    ck_assert_double_eq(ball_distance(ambient, shell, 1.01 * radius), 1.01 * radius);
}

/* The error along the segments must not cancel that of their ends in the first solve. */
START_TEST(a_fan_of_segments_shows_its_error) {
    const char *const fan =
        "parts: [interval, {screen: interval, rotation_deg: 20},"
        " {screen: interval, rotation_deg: 40}, {screen: interval, rotation_deg: 60},"
        " {screen: interval, rotation_deg: 80}]";
    const double back[] = {0.766044443118978, 0.642787609686539};
    Case problem = {.k = 3.94, .tolerance = 1e-7, .direction = (double[]){-back[0], -back[1]}};
    const Reply truth = far_field_towards(fan, problem, back);
    problem.tolerance = 3.39e-3;
    const Reply reply = far_field_towards(fan, problem, back);
    ASSERT_CLOSE(reply.value, truth.value, reply.estimate - reply.shared);
}

/* The capacity of a star of n unit arms is 4^(-1/n). */
START_TEST(the_finest_solves_keep_their_digits) {
    const char *const screens[] = {
        "parts: [interval, {screen: interval, rotation_deg: 120}, {screen: interval, rotation_deg: "
        "240}]",
        "maps: [{ratio: 1/4, shift: [0]}, {ratio: 1/2, shift: [1/4]}, {ratio: 1/4, shift: [3/4]}]"};
    hbem_screen *screen = make_screen(screens[_i], NULL);
    double capacity = 0;
    const double estimate = capacity_of(
        screen, &(Case){.ambient = 2, .tolerance = 3e-14, .method = &MULTISCALE_METHOD}, &capacity);
    ASSERT_CLOSE(capacity, pow(4, _i == 0 ? -1.0 / 3 : -1), 3e-14);
    ck_assert_double_le(estimate, 3e-14);
    hbem_screen_free(screen);
}

/* `lost` is the scattering plus the absorption. */
static double absorption_round_a_source(const char *source, double tolerance, double *lost) {
    hbem_screen *screen = make_screen(source, NULL);
    Run run;
    run_start(
        screen,
        &(Case){.k = 0.5, .ambient = 2, .tolerance = tolerance, .source = (double[]){0.5, 0.5}},
        &run);
    double absorption = 0;
    ck_assert_int_eq(hbem_cross_sections(run.context, run.solution, lost, NULL), HBEM_OK);
    ck_assert_int_eq(hbem_absorption_cross_sections(run.context, run.solution, &absorption),
                     HBEM_OK);
    *lost += absorption;
    run_end(&run);
    hbem_screen_free(screen);
    return absorption;
}

/* Linear functions miss the curvature of the source's field, however small the pieces are. */
START_TEST(a_source_in_an_absorber_has_its_absorption) {
    const double tolerance = 1e-6;
    double lost = 0;
    const double truth = absorption_round_a_source(SQUARE_OF_NINE "\nindex: 1+1i", 3e-8, &lost);
    const double absorption = absorption_round_a_source(
        "maps: [{ratio: 1/2, shift: [0, 0]}, {ratio: 1/2, shift: [1/2, 0]},"
        " {ratio: 1/2, shift: [0, 1/2]}, {ratio: 1/2, shift: [1/2, 1/2]}]\nindex: 1+1i",
        tolerance, &lost);
    ASSERT_CLOSE(absorption, truth, 0.1 * tolerance * 2 * lost / truth);
}

/* So close, the interval is a mirror. */
START_TEST(a_close_source_and_a_close_point_see_small_pieces_in_full) {
    const double height = 1e-8;
    const double place[] = {0.86, height};
    const Case problem = {.k = 1, .source = place, .method = &RECURSIVE_LIMIT_METHOD};
    const Reply reply = near_field_at("interval", problem, place);
    ck_assert_int_eq(reply.status, HBEM_OK);
    ASSERT_CLOSE(reply.value, -I / 4 * CMPLX(j0(2 * height), y0(2 * height)), reply.estimate);
}

/* Its leaves lie ten to a diameter. The capacity is from elliptic integrals. */
START_TEST(a_thin_obstacle_has_its_capacity) {
    hbem_screen *screen =
        make_screen("maps: [{ratio: 1/2, shift: [0, 0]}, {ratio: 1/2, shift: [1/2, 0]},"
                    " {ratio: 1/2, shift: [0, 1/20]}, {ratio: 1/2, shift: [1/2, 1/20]}]",
                    NULL);
    double capacity = 0;
    const double estimate =
        capacity_of(screen, &(Case){.ambient = 2, .tolerance = 7e-3}, &capacity);
    ASSERT_CLOSE(capacity, 0.297647, estimate);
    hbem_screen_free(screen);
}

/* The points lie over 13 skin depths within, where the total field is below 2e-6. */
START_TEST(no_field_is_left_within_a_metal) {
    const struct {
        const char *screen;
        double k, tolerance, place[2];
    } cases[] = {{"parts: [{screen: square, index: 0.01+5.05i}]", 15, 2e-3, {0.528, 0.798}},
                 {"parts: [{screen: square, index: 0.01+4.67i}]", 18.1, 8e-4, {0.161, 0.322}}};
    const double direction[2] = {1, -2};
    const double *place = cases[_i].place;
    const Case problem = {
        .k = cases[_i].k, .ambient = 2, .tolerance = cases[_i].tolerance, .direction = direction};
    const Reply reply = near_field_at(cases[_i].screen, problem, place);
    ck_assert_int_eq(reply.status, HBEM_OK);
    ASSERT_CLOSE(reply.value, -cexp(I * (problem.k * (place[0] - 2 * place[1]) / sqrt(5))),
                 reply.estimate);
}

Suite *test_suite(void) {
    Suite *suite = SUITE_OF(
        "shared errors", a_union_is_judged_by_its_slowest_part,
        a_source_near_coarse_meshes_widens_their_estimate, two_meshes_must_both_resolve_the_wave,
        a_thin_strip_errs_no_more_than_two_solves_may_share,
        a_rectangle_is_as_broad_as_its_shorter_side,
        a_part_that_barely_scatters_gets_the_finest_solve_there_is,
        lone_pieces_keep_their_dipole_at_every_phase, every_part_of_a_union_shows_its_error,
        a_fan_of_segments_shows_its_error, a_source_in_an_absorber_has_its_absorption,
        a_narrow_wedge_lit_along_its_axis_shows_its_error,
        a_close_source_and_a_close_point_see_small_pieces_in_full,
        a_thin_obstacle_has_its_capacity);
    add_loop_test(suite, many_maps_err_no_more_than_two_solves_may_share, 2);
    add_loop_test(suite, tight_clusters_err_no_more_than_two_solves_may_share, 2);
    add_loop_test(suite, a_point_among_the_leaves_errs_no_more_than_two_solves_may_share, 6);
    add_loop_test(suite, a_ball_has_the_self_term_of_its_shell, 2);
    add_loop_test(suite, the_finest_solves_keep_their_digits, 2);
    add_loop_test(suite, a_few_coarse_meshes_claim_no_more_than_they_show, 2);
    add_loop_test(suite, no_field_is_left_within_a_metal, 2);
    add_loop_test(suite, coarse_meshes_claim_no_reflection_between_close_points, 2);
    return suite;
}
