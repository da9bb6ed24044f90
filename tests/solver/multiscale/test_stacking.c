/* Copies of a set that lie all but in one place. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "api/handles.h"
#include "solver/multiscale/survey.h"
#include "solver/support/scatter.h"

static hbem_screen *make_stack(const char *part, int count, double gap) {
    char text[2000] = "parts:\n";
    for (int i = 0; i < count; i++) {
        const size_t used = strlen(text);
        (void)snprintf(text + used, sizeof text - used, "- {screen: %s, shift: [0, %.6g]}\n", part,
                       i * gap);
    }
    return make_screen(text, NULL);
}

static double stack_capacity(const char *part, int count, double gap, double tolerance,
                             double *estimate) {
    hbem_screen *screen = make_stack(part, count, gap);
    const Case problem = {.ambient = 2, .tolerance = tolerance, .method = &MULTISCALE_METHOD};
    double capacity = 0;
    *estimate = capacity_of(screen, &problem, &capacity);
    hbem_screen_free(screen);
    return capacity;
}

/* A rectangle of width w has the capacity 1/4 + w (1 + log(4 pi / w)) / (4 pi), up to w^2 log^2 w.
 * The gaps at the stack's ends take less than a tenth of one gap from that. */
START_TEST(a_stack_of_segments_is_a_thin_rectangle) {
    const struct {
        int count;
        double gap, tolerance;
    } cases[] = {{6, 1e-6, 1e-4}, {12, 1e-11, 1e-5}, {12, 9e-9, 3e-4}};
    const double width = (cases[_i].count - 1) * cases[_i].gap;
    double estimate = 0;
    const double capacity =
        stack_capacity("interval", cases[_i].count, cases[_i].gap, cases[_i].tolerance, &estimate);
    ASSERT_CLOSE(capacity, 0.25 + width * (1 + log(4 * M_PI / width)) / (4 * M_PI), estimate / 2);
}

/* The finer solve has leaves far below the gap. */
START_TEST(a_stack_of_cantor_sets_shows_its_error) {
    const struct {
        const char *part;
        double gap, tolerance;
    } cases[] = {{"cantor-set", 2.4e-6, 1e-3}, {"cantor-set, set: {rho: 0.1}", 3e-9, 3e-2}};
    double estimate = 0;
    const double truth =
        stack_capacity(cases[_i].part, 6, cases[_i].gap, cases[_i].tolerance / 300, &estimate);
    const double capacity =
        stack_capacity(cases[_i].part, 6, cases[_i].gap, cases[_i].tolerance, &estimate);
    ASSERT_CLOSE(capacity, truth, estimate);
}

static Stacking stacking_in_the_plane(hbem_screen *screen) {
    Context context = {0};
    Scatterer *scatterer = NULL;
    Survey survey;
    ASSERT_OK(&context, scatterers_get(&context, screen->scatterers, 2, &scatterer));
    ASSERT_OK(&context, survey_screen(&context, scatterer, &survey));
    hbem_screen_free(screen);
    return survey.stacking;
}

START_TEST(a_stack_counts_down_to_its_gap) {
    const Stacking stacking = stacking_in_the_plane(make_stack("interval", 3, 1e-3));
    ck_assert_double_eq(stack_height(&stacking, 1.1e-3), 3);
    ck_assert_double_eq(stack_height(&stacking, 0.9e-3), 1);
}

START_TEST(pieces_side_by_side_are_no_stack) {
    const char *const screens[] = {
        "koch-curve", "heighway-dragon", "triangle",
        ("maps: [{ratio: 1/2, shift: [0, 0]}, {ratio: 1/2, shift: [1/2, 0]},"
         " {ratio: 1/2, shift: [0, 1/20]}, {ratio: 1/2, shift: [1/2, 1/20]}]")};
    ck_assert_double_eq(stacking_in_the_plane(make_screen(screens[_i], NULL)).others, 0);
}

Suite *test_suite(void) {
    Suite *suite = SUITE_OF("stacking", a_stack_counts_down_to_its_gap);
    add_loop_test(suite, a_stack_of_segments_is_a_thin_rectangle, 3);
    add_loop_test(suite, a_stack_of_cantor_sets_shows_its_error, 2);
    add_loop_test(suite, pieces_side_by_side_are_no_stack, 4);
    return suite;
}
