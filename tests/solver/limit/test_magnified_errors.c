/* Estimates where cancellation, a cavity or a steep field magnifies the errors of all solves. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "solver/support/one_value.h"
#include "solver/support/solid_sets.h"

/* Two unit squares with contrasts c and -c. By Born's formula their monopoles cancel, and along the
 * line through them the dipole gives k^2 C c (i k), up to parts in k and in c k log k. */
static Reply cancelling_squares(double k, double tolerance, double complex *born) {
    const double contrast = 1e-3;
    char text[200];
    (void)snprintf(
        text, sizeof text,
        "parts: [{screen: square, index: %.17g}, {screen: square, shift: [1, 0], index: %.17g}]",
        sqrt(1 + contrast), sqrt(1 - contrast));
    *born = CMPLX(1, 1) / (4 * sqrt(M_PI * k)) * k * k * contrast * I * k;
    const Case problem = {
        .k = k, .ambient = 2, .tolerance = tolerance, .direction = (double[]){0, -1}};
    return far_field_towards(text, problem, (double[]){1, 0});
}

START_TEST(contrasts_that_cancel_magnify_errors) {
    const double k = 1e-6;
    double complex born = 0;
    const Reply reply = cancelling_squares(k, 0.1, &born);
    ck_assert_int_eq(reply.status, HBEM_OK);
    ASSERT_CLOSE(reply.value, born, reply.estimate);
    /* Each square alone gives 1 / k times as much. */
    ck_assert_double_ge(reply.estimate, reply.shared / k);
}

START_TEST(errors_do_not_vanish_in_a_null) {
    const double null[] = {-49.168, 16.6989};
    Case problem = {.k = 71.7, .tolerance = 1e-8, .direction = (double[]){-0.554, -1}};
    const Reply truth = near_field_at("cantor-set", problem, null);
    problem.tolerance = 3e-3;
    const Reply reply = near_field_at("cantor-set", problem, null);
    ck_assert(truth.status == HBEM_OK && reply.status == HBEM_OK);
    ASSERT_CLOSE(reply.value, truth.value, reply.estimate);

    problem.tolerance = 1e-13;
    const Reply beyond = near_field_at("cantor-set", problem, null);
    ck_assert_int_eq(beyond.status, HBEM_TOLERANCE_NOT_REACHED);
    ck_assert_msg(strstr(beyond.message, "null"), "%s", beyond.message);
}

/* The speck makes the set 1e5 times as wide as the pair. The value is from point charges, by
 * Richardson's extrapolation, and is good to 1e-3. */
START_TEST(a_distant_speck_does_not_hide_a_null) {
    const Case problem = {
        .k = 3.69, .ambient = 2, .tolerance = 4e-3, .direction = (double[]){-0.737, -0.676}};
    const Reply reply = near_field_at("parts: [cantor-set, {screen: cantor-set, shift: [0.3, 1]},"
                                      " {screen: cantor-set, scale: 0.1, shift: [100000, 0]}]",
                                      problem, (double[]){1.001435, 0.514598});
    ck_assert_int_eq(reply.status, HBEM_OK);
    ASSERT_CLOSE(reply.value, CMPLX(3.4289e-5, -7.7246e-5), reply.estimate + 1e-3);
}

/* The points are mirror images, and exact in binary. The maps are not. */
START_TEST(rounding_of_the_maps_counts_beside_the_set) {
    const double gap = 0x1p-46;
    const Case problem = {.k = 3, .tolerance = 1e-6, .direction = (double[]){0, 0, -1}};
    const Reply left = near_field_at("cantor-dust", problem, (double[]){-gap, 0, 0});
    const Reply right = near_field_at("cantor-dust", problem, (double[]){1 + gap, 0, 0});
    ASSERT_CLOSE(left.value, right.value, left.estimate + right.estimate);
    ck_assert_int_eq(left.status, HBEM_TOLERANCE_NOT_REACHED);
    ck_assert_msg(strstr(left.message, "move the nearest point"), "%s", left.message);
}

/* The capacity over rho - 1/4 is smooth, and changes by 1e-7 between these two. */
START_TEST(rounding_grows_towards_the_threshold_of_scattering) {
    const char *const settings[] = {"rho=1/4+2^-26", "rho=1/4+2^-44"};
    const double excesses[] = {0x1p-26, 0x1p-44};
    double slopes[2];
    double estimate = 0;
    for (int i = 0; i < 2; i++) {
        hbem_screen *screen = make_screen("cantor-dust", settings[i]);
        estimate = capacity_of(screen, &(Case){.tolerance = i == 0 ? 1e-6 : 0}, &slopes[i]);
        slopes[i] /= excesses[i];
        hbem_screen_free(screen);
    }
    ASSERT_CLOSE(slopes[1], slopes[0], estimate);
    ck_assert_double_gt(estimate, 1e-4);
}

/* At this k the square's charge cancels within each quarter. Its nine ninths are the same set. */
START_TEST(a_medium_that_hardly_radiates_magnifies_errors) {
    const double down[] = {0, -1};
    Case problem = {.k = 0.006634, .ambient = 2, .tolerance = 1e-6, .direction = down};
    const Reply truth = far_field_towards(SQUARE_OF_NINE "\nindex: 1000", problem, down);
    problem.tolerance = 3e-5;
    const Reply reply = far_field_towards("parts: [{screen: square, index: 1000}]", problem, down);
    ASSERT_CLOSE(reply.value, truth.value, reply.estimate);
}

/* No wave gets into the box, whose lowest mode is 0.7% below this k. */
START_TEST(a_point_in_a_cavity_feels_the_shoulder_of_its_resonance) {
    const Case problem = {
        .k = 4.472, .ambient = 2, .tolerance = 1e-8, .direction = (double[]){0, -1}};
    const Reply reply = near_field_at(SQUARE_OUTLINE, problem, (double[]){0.5, 0.5});
    ck_assert_int_eq(reply.status, HBEM_OK);
    ASSERT_CLOSE(reply.value, -cexp(-I * problem.k / 2), reply.estimate);
    ck_assert_double_gt(reply.estimate, 3 * reply.shared);
}

/* Both boxes all but ring. The source's is sealed, so the total field in the other is zero. */
START_TEST(errors_that_couple_two_cavities_are_magnified_twice) {
    char text[1000] = "parts:\n";
    for (int wall = 0; wall < 8; wall++) {
        const int side = wall % 4;
        const size_t used = strlen(text);
        (void)snprintf(text + used, sizeof text - used,
                       "- {screen: interval, rotation_deg: %d, shift: [%g, %d]}\n", 90 * side,
                       (wall < 4 ? 0 : 1.3) + (side == 1 || side == 2), side >= 2);
    }
    const Method *methods[] = {&MULTISCALE_METHOD, &RECURSIVE_LIMIT_METHOD};
    const Case problem = {.k = 4.44292737,
                          .ambient = 2,
                          .tolerance = 2e-3,
                          .source = (double[]){1.6, 0.4},
                          .method = methods[_i]};
    const Reply reply = near_field_at(text, problem, (double[]){0.3, 0.4});
    const double phase = problem.k * 1.3;
    ck_assert_int_eq(reply.status, HBEM_OK);
    ASSERT_CLOSE(reply.value, -I / 4 * CMPLX(j0(phase), y0(phase)), reply.estimate);
}

Suite *test_suite(void) {
    Suite *suite = SUITE_OF("magnified errors", contrasts_that_cancel_magnify_errors,
                            errors_do_not_vanish_in_a_null, a_distant_speck_does_not_hide_a_null,
                            rounding_of_the_maps_counts_beside_the_set,
                            rounding_grows_towards_the_threshold_of_scattering,
                            a_medium_that_hardly_radiates_magnifies_errors,
                            a_point_in_a_cavity_feels_the_shoulder_of_its_resonance);
    add_loop_test(suite, errors_that_couple_two_cavities_are_magnified_twice, 2);
    return suite;
}
