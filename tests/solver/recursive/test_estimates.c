/* Errors that two recursive solves could share. */
#include <math.h>
#include <stdio.h>

#include "solver/support/one_value.h"

/* Three pieces on [0, 1], with a tiny gap between the last two. The capacities are from the fixed
 * point of the response on graded Chebyshev panels, by line_capacity.py. */
START_TEST(a_tiny_gap_on_a_line_shows_its_error) {
    const struct {
        double first, middle, last, gap, tolerance, capacity;
    } cases[] = {/* A speck at the gap is a tight cluster among the proxies. */
                 {8.8e-6, 0.187, 0.0108, 8.9e-6, 3e-10, 0.0233751359365},
                 /* So it is among the candidates of the static chain. */
                 {6.994e-5, 0.02705, 2.104e-4, 4.087e-5, 1e-6, 0.0048609655928},
                 /* The chain's error moves the charge, and hardly changes the resistance. */
                 {0.2875, 0.259, 0.282, 1.8e-6, 1e-10, 0.243187599075}};
    const double last_shift = 1 - cases[_i].last;
    char text[300];
    (void)snprintf(text, sizeof text,
                   "maps: [{ratio: %g, shift: [0]}, {ratio: %g, shift: [%.17g]},"
                   " {ratio: %g, shift: [%.17g]}]",
                   cases[_i].first, cases[_i].middle, last_shift - cases[_i].gap - cases[_i].middle,
                   cases[_i].last, last_shift);
    hbem_screen *screen = make_screen(text, NULL);
    double capacity = 0;
    const double estimate = capacity_of(
        screen, &(Case){.tolerance = cases[_i].tolerance, .method = &RECURSIVE_LIMIT_METHOD},
        &capacity);
    ASSERT_CLOSE(capacity, cases[_i].capacity, estimate);
    hbem_screen_free(screen);
}

START_TEST(the_loosest_solves_show_their_error) {
    const char dust[] = "maps: [{ratio: 0.2742, shift: [0, 0]}, {ratio: 0.2742, shift: [1, 0]},"
                        " {ratio: 0.2742, shift: [0, 0.513]}, {ratio: 0.2742, shift: [1, 0.513]}]";
    const double direction[] = {0, sin(75 * M_PI / 180), cos(75 * M_PI / 180)};
    Case problem = {.k = 7.55, .tolerance = 1e-6, .direction = (double[]){0, -1, 0}};
    const Reply truth = far_field_towards(dust, problem, direction);
    problem.tolerance = 1e-2;
    const Reply reply = far_field_towards(dust, problem, direction);
    ASSERT_CLOSE(reply.value, truth.value, reply.estimate);
}

Suite *test_suite(void) {
    Suite *suite = SUITE_OF("recursive estimates", the_loosest_solves_show_their_error);
    add_loop_test(suite, a_tiny_gap_on_a_line_shows_its_error, 3);
    return suite;
}
