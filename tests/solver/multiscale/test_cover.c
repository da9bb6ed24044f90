/* Parts that lie on others along some stretch. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "api/handles.h"
#include "geometry/pairs/cover.h"
#include "solver/multiscale/top/iterative.h"
#include "solver/support/one_value.h"

#define SEGMENT(placement) "{screen: interval, " placement "}"

static const struct {
    const char *screen;
    Index layers[3];
    double gap; /* in the screen's units */
} covers[] = {
    {"parts: [interval, square]", {1, 0}, 0},
    {"parts: [square, " SEGMENT("shift: [0.3713, -1e-9]") "]", {0, 1}, 1e-9},
    {"parts: [interval, " SEGMENT("shift: [0.99993, 0]") "]", {0, 1}, 0},
    {"parts: [interval, " SEGMENT("shift: [0.31, 1e-10]") ", " SEGMENT("shift: [1.13, 0]") "]",
     {0, 1, 2},
     1e-10},
    {"parts: [interval, " SEGMENT("rotation_deg: 180, shift: [1, 1e-9]") "]", {0, 1}, 1e-9},
    /* Too wide a gap, copies in step, parts that only meet, and a medium. */
    {"parts: [square, " SEGMENT("shift: [0, -1e-5]") "]", {0}, 0},
    {"parts: [interval, " SEGMENT("shift: [0, 1e-9]") "]", {0}, 0},
    {"parts: [square, {screen: square, shift: [1, 0]}, " SEGMENT("shift: [-1, 0]") "]", {0}, 0},
    {"parts: [interval, " SEGMENT("rotation_deg: 0.01") "]", {0}, 0},
    {"parts: [interval, {screen: square, index: 2}]", {0}, 0}};

START_TEST(a_part_is_layered_above_those_that_it_lies_on) {
    hbem_screen *screen = make_screen(covers[_i].screen, NULL);
    Index layers[3] = {0};
    double gap = 0;
    const bool is_found = cover_find(screen->shape, 2, layers, &gap) > 0;
    ck_assert_mem_eq(layers, covers[_i].layers, sizeof layers);
    ck_assert(is_found == (layers[0] + layers[1] > 0));
    gap *= hbem_screen_diameter(screen);
    ck_assert_double_ge(gap, 0.999 * covers[_i].gap);
    ck_assert_double_le(gap, fmax(2 * covers[_i].gap, 1e-13));
    hbem_screen_free(screen);
}

static double plane_capacity(const char *text, double tolerance, double *estimate) {
    hbem_screen *screen = make_screen(text, NULL);
    double capacity = 0;
    *estimate = capacity_of(screen, &(Case){.ambient = 2, .tolerance = tolerance}, &capacity);
    hbem_screen_free(screen);
    return capacity;
}

/* A segment's capacity is a quarter of its length. A set's is that of all within its outline. */
START_TEST(a_doubled_stretch_adds_no_capacity) {
    const double square = pow(tgamma(0.25), 2) / (4 * pow(M_PI, 1.5));
    const double triangle = sqrt(3) * pow(tgamma(1.0 / 3), 3) / (8 * M_PI * M_PI);
    const struct {
        const char *screen;
        double tolerance, capacity;
    } cases[] = {
        {"parts: [interval, " SEGMENT("shift: [0.2757, 5.36e-11]") "]", 1e-7, 1.2757 / 4},
        {"parts: [interval, " SEGMENT("shift: [0.2757, 1e-9]") "]", 1e-6, 1.2757 / 4},
        {"parts: [interval, " SEGMENT("shift: [0.0839, 0]") "]", 1e-10, 1.0839 / 4},
        {"parts: [interval, " SEGMENT("shift: [0.99993, 0]") "]", 1e-7, 1.99993 / 4},
        {"parts: [interval, {screen: cantor-set, set: {rho: 1/4}}]", 3e-6, 0.25},
        {"parts: [square, interval]", 3e-6, square},
        {"parts: [square, {screen: cantor-dust, set: {rho: 1/4}}]", 1e-6, square},
        {"parts: [sierpinski-triangle, " SEGMENT("shift: [0, -1e-9]") "]", 3e-6, triangle}};
    double estimate = 0;
    const double capacity = plane_capacity(cases[_i].screen, cases[_i].tolerance, &estimate);
    ASSERT_CLOSE(capacity, cases[_i].capacity, estimate / 2);
}

START_TEST(a_wall_longer_than_a_solid_acts_as_two_stubs) {
    const char *const whole = "parts: [square, " SEGMENT("scale: 2, shift: [-1/2, 0]") "]";
    const char *const stubs = "parts: [square, {screen: interval, scale: 1/2, shift: [-1/2, 0]},"
                              " {screen: interval, scale: 1/2, shift: [1, 0]}]";
    double estimates[2];
    const double capacities[] = {plane_capacity(whole, 3e-6, &estimates[0]),
                                 plane_capacity(stubs, 3e-6, &estimates[1])};
    ASSERT_CLOSE(capacities[0], capacities[1], estimates[0] + estimates[1]);
}

/* The floor acts as two stubs. The medium is there to be seen at the same time. */
START_TEST(a_block_on_a_floor_scatters_as_if_that_had_a_hole) {
#define BLOCK "parts: [sierpinski-triangle, {screen: square, index: 1.2, scale: 0.1, shift: [3]}, "
    hbem_screen *whole = make_screen(BLOCK SEGMENT("scale: 2, shift: [-1/2, 0]") "]", NULL);
    hbem_screen *stubs = make_screen(
        BLOCK SEGMENT("scale: 1/2, shift: [-1/2, 0]") ", " SEGMENT("scale: 1/2, shift: [1, 0]") "]",
        NULL);
    const Case problem = {
        .k = 6.44, .ambient = 2, .tolerance = 1e-4, .top = _i ? &ITERATIVE_TOP : NULL};
    double complex values[DIRECTION_COUNT];
    double complex truth[DIRECTION_COUNT];
    const double estimate = far_field_of(whole, &problem, values);
    (void)far_field_of(stubs, &(Case){.k = problem.k, .ambient = 2, .tolerance = 3e-6}, truth);
    ck_assert_double_le(relative_difference(DIRECTION_COUNT, values, truth), estimate / 2);
    hbem_screen_free(whole);
    hbem_screen_free(stubs);
}

/* An overhang and a gap, each below a leaf's size. The second screen has the same outline. */
START_TEST(what_only_comes_close_keeps_its_charge) {
#define BLOCKS "parts: [square, {screen: square, scale: 1/2, shift: [3/2, -5e-4]}, "
    const struct {
        const char *screens[2];
        double k, tolerance, direction[2];
    } cases[] = {
        {{"parts: [" SEGMENT("scale: 0.9988, shift: [6e-4, 1e-11]") ", interval]", "interval"},
         11,
         3e-3,
         {1, 0}},
        {{BLOCKS SEGMENT("scale: 2, shift: [0, -5e-4]") "]",
          BLOCKS SEGMENT("scale: 3/2, shift: [0, -5e-4]") "]"},
         9,
         0.1,
         {0, 1}}};
    Case problem = {.k = cases[_i].k, .ambient = 2, .direction = cases[_i].direction};
    double complex values[2][DIRECTION_COUNT];
    double estimates[2];
    for (int j = 0; j < 2; j++) {
        hbem_screen *screen = make_screen(cases[_i].screens[j], NULL);
        problem.tolerance = j == 0 ? cases[_i].tolerance : estimates[0] / 30;
        estimates[j] = far_field_of(screen, &problem, values[j]);
        hbem_screen_free(screen);
    }
    ck_assert_double_le(relative_difference(DIRECTION_COUNT, values[0], values[1]),
                        estimates[0] / 3);
}

/* One piece of a wavelength is covered but for a speck. */
START_TEST(covered_pieces_are_no_resonance) {
    hbem_screen *screen =
        make_screen("parts: [interval, " SEGMENT("shift: [0.5000000075, 1e-11]") "]", NULL);
    Run run;
    double complex values[DIRECTION_COUNT];
    run_start(screen, &(Case){.k = 9.83384, .ambient = 2, .tolerance = 2e-6}, &run);
    ck_assert_double_le(run_far_field(&run, values), 2e-6);
    ck_assert_ptr_null(strstr(run.notes, "resonance"));
    run_end(&run);
    hbem_screen_free(screen);
}

/* The top mesh then holds covered pieces down to the points' distance. */
START_TEST(lapped_strips_have_the_near_field_of_one) {
    hbem_screen *lapped =
        make_screen("parts: [interval, " SEGMENT("shift: [0.3554, 1e-13]") "]", NULL);
    hbem_screen *single = make_screen("parts: [" SEGMENT("scale: 1.3554") "]", NULL);
    const double points[] = {0.6, 1e-4, 1, -1e-6, 0.3554, 1e-3, 1.3555, 0};
    double complex values[4];
    double complex truth[4];
    const double estimate = near_field_of(
        lapped, &(Case){.k = 3.94, .ambient = 2, .tolerance = 1e-5}, 4, points, values);
    (void)near_field_of(single, &(Case){.k = 3.94, .ambient = 2, .tolerance = 1e-8}, 4, points,
                        truth);
    ck_assert_double_le(relative_difference(4, values, truth), estimate / 2);
    hbem_screen_free(lapped);
    hbem_screen_free(single);
}

static Reply missed_capacity(const char *text, double tolerance, const char *cause) {
    const Reply reply = capacity_reply(text, (Case){.ambient = 2, .tolerance = tolerance});
    ck_assert_int_eq(reply.status, HBEM_TOLERANCE_NOT_REACHED);
    ck_assert_msg(strstr(reply.message, cause), "%s", reply.message);
    return reply;
}

/* Two segments at a distance w are all but a rectangle, whose capacity is
 * 1/4 + w (1 + log(4 pi / w)) / (4 pi). */
START_TEST(a_closed_gap_stays_in_the_estimate) {
    const double width = _i ? 1e-10 : 3e-7;
    char text[200];
    (void)snprintf(text, sizeof text,
                   "parts: [interval, {screen: {maps: [{ratio: 1/2, shift: [1/2]},"
                   " {ratio: 1/2, shift: [0]}]}, shift: [0, %g]}]",
                   width);
    const Reply reply = missed_capacity(text, width, "two parts run along each other");
    ASSERT_CLOSE(reply.value, 0.25 + width * (1 + log(4 * M_PI / width)) / (4 * M_PI),
                 reply.estimate / 2);
}

/* The truth is from 6144 point charges, in a separate program. */
START_TEST(a_sparse_set_feels_a_gap_within_rounding) {
    const Reply reply =
        missed_capacity("parts: [{screen: cantor-set, set: {rho: 0.05}}, "
                        "{screen: cantor-set, set: {rho: 0.05}, scale: 0.05, shift: [0, 4e-15]}]",
                        1e-6, "the result hangs on a tiny gap");
    ASSERT_CLOSE(reply.value, 0.04749792, reply.estimate / 2);
}

/* This sets cover_error. The point all but touches the screen, where the total field is 0. */
START_TEST(the_tip_of_a_dropped_overhang_is_the_worst_place) {
    hbem_screen *screen = make_screen(
        "parts: [interval, " SEGMENT("scale: 1/2, shift: [0.50000019, 1e-7]") "]", NULL);
    const double point[] = {1.00000019, 1.000001e-7};
    const Case problem = {.k = 4, .ambient = 2, .tolerance = 4e-3, .direction = (double[]){-1, 0}};
    double complex scattered = 0;
    const double estimate = near_field_of(screen, &problem, 1, point, &scattered);
    const double error = cabs(scattered + cexp(-I * problem.k * point[0]));
    ck_assert_double_gt(estimate, 2 * error);
    ck_assert_double_lt(estimate, 4 * error);
    hbem_screen_free(screen);
}

START_TEST(the_overhangs_of_many_layers_add_up) {
    enum { LAYERS = 4 };
    const double step = 1.9e-8;
    char text[2000] = "parts:\n- interval\n";
    for (int i = 1; i <= LAYERS; i++) {
        const double scale = i % 2 ? 0.25 : 0.5;
        const size_t used = strlen(text);
        (void)snprintf(text + used, sizeof text - used,
                       "- " SEGMENT("scale: %g, shift: [%.17g, 1e-8]") "\n", scale,
                       1 - scale + i * step);
    }
    hbem_screen *screen = make_screen(text, NULL);
    const double point[] = {1 + LAYERS * step, 1e-8 + 1e-13};
    const Case problem = {.k = 4, .ambient = 2, .direction = (double[]){-1, 0}};
    double complex scattered = 0;
    const double estimate = near_field_of(screen, &problem, 1, point, &scattered);
    ck_assert_double_gt(estimate, 2 * cabs(scattered + cexp(-I * problem.k * point[0])));
    hbem_screen_free(screen);
}

Suite *test_suite(void) {
    Suite *suite = SUITE_OF(
        "cover", the_overhangs_of_many_layers_add_up, a_sparse_set_feels_a_gap_within_rounding,
        the_tip_of_a_dropped_overhang_is_the_worst_place, covered_pieces_are_no_resonance,
        lapped_strips_have_the_near_field_of_one, a_wall_longer_than_a_solid_acts_as_two_stubs);
    add_loop_test(suite, a_part_is_layered_above_those_that_it_lies_on,
                  sizeof covers / sizeof *covers);
    add_loop_test(suite, a_doubled_stretch_adds_no_capacity, 8);
    add_loop_test(suite, a_block_on_a_floor_scatters_as_if_that_had_a_hole, 2);
    add_loop_test(suite, a_closed_gap_stays_in_the_estimate, 2);
    add_loop_test(suite, what_only_comes_close_keeps_its_charge, 2);
    return suite;
}
