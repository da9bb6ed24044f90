/* Sets whose charge gathers on small pieces: its exponent, and the estimates that rest on it. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "api/handles.h"
#include "solver/equilibrium.h"
#include "solver/support/one_value.h"

enum { TEXT_CAPACITY = 2048 };

static ChargeExponent exponent_of(const char *source, int ambient) {
    hbem_screen *screen = make_screen(source, NULL);
    ChargeExponent exponent;
    Context context = {0};
    ASSERT_OK(&context, charge_exponent(&context, screen->shape, ambient, &exponent));
    hbem_screen_free(screen);
    return exponent;
}

START_TEST(equal_shares_give_the_largest_exponent) {
    ASSERT_CLOSE(exponent_of("cantor-set", 2).first, log(2) / log(3), 1e-12);
    ASSERT_CLOSE(exponent_of("cantor-dust", 3).first, log(4) / log(3) - 1, 1e-12);
}

/* The interval has the charge (2 / pi) asin(sqrt(x)) to the left of x. */
START_TEST(the_interval_in_many_pieces_has_the_exponent_of_the_arcsine_law) {
    enum { PIECES = 9 };
    char text[TEXT_CAPACITY];
    int length = snprintf(text, sizeof text, "maps:\n");
    double squares = 0;
    for (int m = 0; m < PIECES; m++) {
        length += snprintf(text + length, sizeof text - (size_t)length,
                           "- {ratio: 1/%d, shift: [%d/%d]}\n", PIECES, m, PIECES);
        squares += pow(M_2_PI * (asin(sqrt((m + 1.0) / PIECES)) - asin(sqrt(1.0 * m / PIECES))), 2);
    }
    ASSERT_CLOSE(exponent_of(text, 2).first, -log(squares) / log(PIECES), 0.04);
}

static const char turned_dust[] =
    "maps: [{ratio: 0.272, shift: [0.022, 0.737], rotation_deg: 64.7, reflect: true},"
    " {ratio: 0.272, shift: [0.5375, 0.863], rotation_deg: 142},"
    " {ratio: 0.272, shift: [0.797, 0.0255], rotation_deg: -20},"
    " {ratio: 0.272, shift: [0.156, 0.597], rotation_deg: -4.25}]";

/* The interval's outer quarters have a third of the charge each. */
START_TEST(the_second_step_follows_the_arcsine_law) {
    ASSERT_CLOSE(exponent_of("interval", 2).least, -log2((2.0 / 9 + 2.0 / 36) / 0.5), 0.04);
}

/* Its leaves' error falls by 0.39 a level, where the children's shares say 0.3. */
START_TEST(a_dust_whose_charge_leans_shows_its_error) {
    hbem_screen *screen = make_screen(turned_dust, NULL);
    double truth = 0;
    double capacity = 0;
    capacity_of(screen, &(Case){.ambient = 2, .tolerance = 1e-7, .method = &RECURSIVE_LIMIT_METHOD},
                &truth);
    const double estimate = capacity_of(
        screen, &(Case){.ambient = 2, .tolerance = 1e-4, .method = &MULTISCALE_METHOD}, &capacity);
    ASSERT_CLOSE(capacity, truth, estimate);
    hbem_screen_free(screen);
}

/* The first is the interval. The others' capacities are from solves with a far tighter tolerance.
 */
START_TEST(a_speck_at_a_tip_shows_its_error) {
    const struct {
        const char *screen;
        double tolerance, capacity;
    } cases[] = {{("maps: [{ratio: 0.098, shift: [0]}, {ratio: 0.13106, shift: [0.098]},"
                   " {ratio: 0.77, shift: [0.22906]}, {ratio: 0.00094, shift: [0.99906]}]"),
                  7.9e-5, 0.25},
                 {("maps: [{ratio: 1e-5, shift: [0]}, {ratio: 0.68, shift: [0.3199927]},"
                   " {ratio: 7.3e-6, shift: [0.9999927]}]"),
                  1e-4, 0.0874264991},
                 {("maps: [{ratio: 0.002, shift: [0]}, {ratio: 0.7, shift: [0.2998]},"
                   " {ratio: 1e-4, shift: [0.9999]}]"),
                  3.2e-4, 0.14954024}};
    hbem_screen *screen = make_screen(cases[_i].screen, NULL);
    double capacity = 0;
    const double estimate = capacity_of(
        screen, &(Case){.tolerance = cases[_i].tolerance, .method = &RECURSIVE_LIMIT_METHOD},
        &capacity);
    ASSERT_CLOSE(capacity, cases[_i].capacity, estimate);
    hbem_screen_free(screen);
}

START_TEST(ratios_a_thousand_levels_apart_are_refused) {
#define UNEVEN(ratio)                                                                              \
    "{maps: [{ratio: " ratio ", shift: [0]}, {ratio: 1 - " ratio ", shift: [" ratio "]}]}"
#define BESIDE_CANTOR(part)                                                                        \
    "{ambient: 2, parts: [{screen: " part                                                          \
    "}, {screen: cantor-set, set: {rho: 0.05}, rotation_deg: 180}]}"
    const char *const screens[] = {UNEVEN("0.999"), BESIDE_CANTOR(UNEVEN("0.999")),
                                   BESIDE_CANTOR(UNEVEN("0.9999"))};
    hbem_screen *screen = make_screen(screens[_i], NULL);
    Context context = {0};
    double capacity = 0;
    hbem_options *options = case_options(&context, &(Case){.tolerance = 0.1});
    ck_assert_int_ne(hbem_capacity(&context, screen, options, &capacity, NULL, NULL, NULL),
                     HBEM_OK);
    ck_assert_msg(strstr(context.message, "on a given mesh"), "%s", context.message);
    hbem_options_free(options);
    hbem_screen_free(screen);
}

/* One large piece, within a ring of specks. */
static void write_ring(double large, int count, double speck, char *text) {
    int length = snprintf(text, TEXT_CAPACITY, "maps:\n- {ratio: %g, shift: [0, 0]}\n", large);
    for (int m = 0; m < count; m++) {
        const double complex shift = (1 - speck) * cexp(2 * M_PI * I * m / count);
        length +=
            snprintf(text + length, TEXT_CAPACITY - (size_t)length,
                     "- {ratio: %g, shift: [%.17g, %.17g]}\n", speck, creal(shift), cimag(shift));
    }
}

/* The true values in this file are from solves with a far tighter tolerance. */
static const struct {
    double large, speck, tolerance;
    double complex truth;
} rings[] = {{0.6, 0.02, 1e-4, CMPLX(0.67224071, -0.15607111)},
             {0.5, 0.006, 2e-4, CMPLX(0.65110459, 0.03245348)}};
static const Method *const methods[] = {&MULTISCALE_METHOD, &RECURSIVE_LIMIT_METHOD};
static const double inwards[] = {-1, -1}, backwards[] = {M_SQRT1_2, M_SQRT1_2};

START_TEST(a_ring_of_specks_shows_its_error) {
    char text[TEXT_CAPACITY];
    write_ring(rings[_i / 2].large, 12, rings[_i / 2].speck, text);
    const Case problem = {.k = 2,
                          .ambient = 2,
                          .tolerance = rings[_i / 2].tolerance,
                          .direction = inwards,
                          .method = methods[_i % 2]};
    const Reply reply = far_field_towards(text, problem, backwards);
    ck_assert_int_eq(reply.status, HBEM_OK);
    ASSERT_CLOSE(reply.value, rings[_i / 2].truth, reply.estimate);
}

START_TEST(a_point_beside_a_ring_of_specks_shows_its_error) {
    char text[TEXT_CAPACITY];
    write_ring(0.72, 9, 0.006, text);
    const Case problem = {.k = 7.4,
                          .ambient = 2,
                          .tolerance = 1e-3,
                          .direction = (double[]){-0.65, -0.76},
                          .method = methods[_i]};
    const Reply reply = near_field_at(text, problem, (double[]){0.98, 0.965});
    ck_assert_int_eq(reply.status, HBEM_OK);
    ASSERT_CLOSE(reply.value, CMPLX(0.29714279, -0.13805759), reply.estimate);
}

#define SPIRAL                                                                                     \
    "maps: [{ratio: 0.95, shift: [0, 0], rotation_deg: 38},"                                       \
    " {ratio: 0.0066, shift: [1, 0], rotation_deg: 180}]"

/* Extrapolation's steps leave the specks of the outer turn whole. */
START_TEST(a_spiral_of_specks_shows_its_error) {
    const bool is_extrapolated = _i == 2;
    const Case problem = {.k = 2,
                          .ambient = 2,
                          .tolerance = 1e-3,
                          .direction = inwards,
                          .max_memory = is_extrapolated ? 1e7 : 0,
                          .method = is_extrapolated ? &MESH_SEQUENCE_METHOD : methods[_i]};
    const Reply reply = far_field_towards(SPIRAL, problem, backwards);
    ck_assert_int_eq(reply.status, is_extrapolated ? HBEM_TOLERANCE_NOT_REACHED : HBEM_OK);
    ASSERT_CLOSE(reply.value, CMPLX(0.60051172, 0.15944926), reply.estimate);
}

Suite *test_suite(void) {
    Suite *suite =
        SUITE_OF("equilibrium", equal_shares_give_the_largest_exponent,
                 the_second_step_follows_the_arcsine_law, a_dust_whose_charge_leans_shows_its_error,
                 the_interval_in_many_pieces_has_the_exponent_of_the_arcsine_law);
    add_loop_test(suite, ratios_a_thousand_levels_apart_are_refused, 3);
    add_loop_test(suite, a_ring_of_specks_shows_its_error, 4);
    add_loop_test(suite, a_point_beside_a_ring_of_specks_shows_its_error, 2);
    add_loop_test(suite, a_spiral_of_specks_shows_its_error, 3);
    add_loop_test(suite, a_speck_at_a_tip_shows_its_error, 3);
    return suite;
}
