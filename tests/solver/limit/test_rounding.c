/* Results that rounding can spoil while all solves agree. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "solver/support/one_value.h"

enum { TEXT_CAPACITY = 300 };

static int odd_wave(void *user, size_t count, const double *points, hbem_complex *values) {
    for (size_t i = 0; i < count; i++) {
        values[i] = (hbem_complex){sin(*(const double *)user * points[2 * i]), 0};
    }
    return 0;
}

static void cross_sections_of(const char *source, const Case *problem, double *scattering,
                              double *extinction) {
    hbem_screen *screen = make_screen(source, NULL);
    Run run;
    run_start(screen, problem, &run);
    ASSERT_OK(run.context, hbem_cross_sections(run.context, run.solution, scattering, extinction));
    run_end(&run);
    hbem_screen_free(screen);
}

/* In the field k x, a segment of length 1 has the dipole moment pi k / 4. */
START_TEST(a_dipole_keeps_its_cross_section) {
    double k = 1e-8;
    double scattering = 0;
    cross_sections_of("parts: [{screen: interval, shift: [-0.5]}]",
                      &(Case){.k = k, .tolerance = 1e-2, .field = odd_wave, .user = &k},
                      &scattering, NULL);
    ASSERT_CLOSE(scattering, pow(M_PI * k * k / 4, 2) / (8 * k), 1e-2);
}

/* Two monopoles of capacity c, a distance 1 apart and in phase, have 8 pi c^2 (1 + sin k / k). */
START_TEST(specks_far_apart_keep_their_extinction) {
    hbem_screen *dust = make_screen("cantor-dust", NULL);
    double capacity = 0;
    capacity_of(dust, &(Case){.tolerance = 1e-7}, &capacity);
    hbem_screen_free(dust);
    double scattering = 0;
    double extinction = 0;
    cross_sections_of(
        "parts: [{screen: cantor-dust, scale: 1e-11}, {screen: cantor-dust, scale: 1e-11, shift: "
        "[1, 0]}]",
        &(Case){.k = 1, .tolerance = 1e-6, .direction = (double[]){0, 1, -1}}, &scattering,
        &extinction);
    ASSERT_CLOSE(extinction, 8 * M_PI * pow(1e-11 * capacity, 2) * (1 + sin(1)), 2e-6);
}

/* The other part is transparent, and only moves the frame. */
START_TEST(a_point_beside_a_tiny_part_has_fewer_digits) {
    const double point[] = {1.3e-9, 0.2e-9};
    const Case problem = {.k = 1, .ambient = 2, .tolerance = 1e-10};
    const Reply alone =
        near_field_at("parts: [{screen: square, scale: 1e-9, index: 2}]", problem, point);
    const Reply reply = near_field_at("parts: [{screen: square, scale: 1e-9, index: 2}, {screen: "
                                      "square, scale: 1e-9, shift: [1, 0.3], index: 1}]",
                                      problem, point);
    ck_assert_int_eq(alone.status, HBEM_OK);
    ck_assert_int_eq(reply.status, HBEM_TOLERANCE_NOT_REACHED);
    ASSERT_CLOSE(reply.value, alone.value, reply.estimate);
}

/* Scaled copies round in other ways. At these wavelengths, the total charge is all that shows. */
START_TEST(a_tiny_gap_between_specks_costs_digits) {
    const char *const screens[] = {
        "maps: [{ratio: 1e-9, shift: [0]}, {ratio: 1e-9, shift: [1.1e-9*s]},"
        " {ratio: 0.3, shift: [0.7*s]}]",
        "parts: [{screen: interval, scale: 1e-9*s}, {screen: interval, scale: 1e-9*s, shift: "
        "[1.5e-9*s]}, {screen: interval, scale: 0.3*s, shift: [0.7*s]}]"};
    const double scales[] = {1, 1.1, 0.77, 1.37};
    Reply first = {0};
    for (size_t i = 0; i < sizeof scales / sizeof *scales; i++) {
        char text[TEXT_CAPACITY];
        (void)snprintf(text, sizeof text, "parameters: {s: %g}\n%s", scales[i], screens[_i]);
        Reply reply = far_field_towards(text, (Case){.k = 1e-3 / scales[i], .tolerance = 1e-12},
                                        (double[]){0, 1});
        reply.value /= sqrt(scales[i]);
        first = i == 0 ? reply : first;
        ASSERT_CLOSE(reply.value, first.value, reply.estimate + first.estimate);
        ck_assert_msg(strstr(reply.message, "tiny gap"), "%s", reply.message);
    }
}

/* Pieces that touch cost nothing, nor does a sparse set that is clear of them. */
START_TEST(ordinary_contacts_cost_no_digits) {
    const Reply reply = far_field_towards(
        "parts: [interval, {screen: cantor-set, set: {rho: 0.01}, shift: [0, 0.5]}]",
        (Case){.k = 1, .tolerance = 1e-11}, (double[]){0, 1});
    ck_assert_int_eq(reply.status, HBEM_OK);
}

/* With its second part stretched by s, the set's capacity has the slope of a far larger stretch. */
START_TEST(nearly_equal_sizes_are_told_apart) {
    const Method *methods[] = {&MULTISCALE_METHOD, &RECURSIVE_LIMIT_METHOD};
    const double stretches[] = {9e-12, 1e-6};
    /* That of [0, 1] and [2, 3] is sqrt(1.5^2 - 0.5^2) / 2. */
    const double plain = M_SQRT1_2;
    double capacities[2];
    double estimates[2];
    for (int i = 0; i < 2; i++) {
        char text[TEXT_CAPACITY];
        (void)snprintf(text, sizeof text,
                       "parts: [interval, {screen: interval, scale: 1+%g, shift: [2]}]",
                       stretches[i]);
        hbem_screen *screen = make_screen(text, NULL);
        estimates[i] =
            capacity_of(screen, &(Case){.tolerance = 3e-13, .method = methods[_i]}, &capacities[i]);
        hbem_screen_free(screen);
    }
    ASSERT_CLOSE(capacities[0], plain + (capacities[1] - plain) * stretches[0] / stretches[1],
                 estimates[0]);
}

/* All its numbers are exact in binary. One map is off by a few of the last places of its shift. */
START_TEST(a_symmetry_that_is_not_quite_one_shows_its_error) {
    const double offsets[] = {0, 0x1p27};
    const double tolerances[] = {1e-8, 5e-7};
    Reply replies[2];
    for (int i = 0; i < 2; i++) {
        const double x = offsets[i];
        char text[TEXT_CAPACITY];
        (void)snprintf(text, sizeof text,
                       "parameters: {r: 15/32, a: %.17g*(1-r), b: a+1-r}\n"
                       "maps: [{ratio: r, shift: [a, a]}, {ratio: r, shift: [b+44*2^-25, a]},"
                       " {ratio: r, shift: [a, b]}, {ratio: r, shift: [b, b]}]",
                       x);
        const Case problem = {.k = 2,
                              .ambient = 2,
                              .tolerance = tolerances[i],
                              .source = (double[]){x + 1.25, x + 0.125},
                              .method = i == 0 ? &RECURSIVE_LIMIT_METHOD : &MULTISCALE_METHOD};
        replies[i] = near_field_at(text, problem, (double[]){x + 1.25, x - 0.25});
    }
    ASSERT_CLOSE(replies[1].value, replies[0].value, replies[1].estimate);
}

START_TEST(a_point_above_a_distant_screen_is_not_on_it) {
    const Case problem = {.k = 2, .tolerance = 1e-2, .direction = (double[]){0, 0, -1}};
    const Reply truth = near_field_at("cantor-dust", problem, (double[]){0, 0, 1e-9});
    const Reply reply = near_field_at("parts: [{screen: cantor-dust, shift: [2^20, 0]}]", problem,
                                      (double[]){0x1p20, 0, 1e-9});
    ASSERT_CLOSE(reply.value, truth.value, reply.estimate + truth.estimate);
}

Suite *test_suite(void) {
    Suite *suite = SUITE_OF(
        "rounding", a_dipole_keeps_its_cross_section, specks_far_apart_keep_their_extinction,
        a_point_beside_a_tiny_part_has_fewer_digits, ordinary_contacts_cost_no_digits,
        a_symmetry_that_is_not_quite_one_shows_its_error,
        a_point_above_a_distant_screen_is_not_on_it);
    add_loop_test(suite, a_tiny_gap_between_specks_costs_digits, 2);
    add_loop_test(suite, nearly_equal_sizes_are_told_apart, 2);
    return suite;
}
