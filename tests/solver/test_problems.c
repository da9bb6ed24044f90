/* Unions, obstacles and capacity. */
#include <math.h>
#include <string.h>

#include "solver/support/scatter.h"

static void check_same_far_field(const char *first, const char *second, Case problem,
                                 int level_gain, double within) {
    hbem_screen *screens[2] = {make_screen(first, NULL), make_screen(second, NULL)};
    double complex values[2][DIRECTION_COUNT];
    for (size_t i = 0; i < 2; i++) {
        far_field_of(screens[i], &problem, values[i]);
        hbem_screen_free(screens[i]);
        problem.level += level_gain;
    }
    ck_assert_double_lt(relative_difference(DIRECTION_COUNT, values[0], values[1]), within);
}

START_TEST(a_screen_is_the_union_of_its_pieces) {
    const char *koch =
        "parts:\n"
        "- {screen: koch-curve, scale: 1/3}\n"
        "- {screen: koch-curve, scale: 1/3, rotation_deg: 60, shift: [1/3, 0]}\n"
        "- {screen: koch-curve, scale: 1/3, rotation_deg: -60, shift: [1/2, sqrt(3)/6]}\n"
        "- {screen: koch-curve, scale: 1/3, shift: [2/3]}\n";
    check_same_far_field(koch, "koch-curve", (Case){.k = 9, .level = 3}, 1, 1e-11);
    check_same_far_field(koch, "koch-curve",
                         (Case){.k = 9, .level = 3, .solver = HBEM_SOLVER_RECURSIVE}, 1, 1e-10);
    check_same_far_field(koch, "koch-curve",
                         (Case){.k = 9, .level = 1, .rule = HBEM_RULE_HIGH_ORDER}, 1, 1e-9);
    check_same_far_field(koch, "koch-curve", (Case){.k = 9, .ambient = 2, .tolerance = 1e-7}, 0,
                         2e-7);
}

START_TEST(a_tilted_screen_has_the_tilted_far_field) {
    hbem_screen *screens[2] = {
        make_screen("cantor-dust", NULL),
        make_screen("parts: [{screen: cantor-dust, matrix: [[0, 0, 1], [1, 0, 0], [0, 1, 0]]}]",
                    NULL)};
    const double incident[2][3] = {{1, 2, -3}, {-3, 1, 2}};
    const double observed[2][3] = {{-2, 1, 4}, {4, -2, 1}};
    for (int level = 0; level <= 3; level += 3) {
        double complex values[2];
        for (size_t i = 0; i < 2; i++) {
            Run run;
            run_start(screens[i],
                      &(Case){.k = 8,
                              .level = level,
                              .tolerance = level ? 0 : 1e-6,
                              .direction = incident[i]},
                      &run);
            ASSERT_OK(run.context, hbem_far_field(run.context, run.solution, 1, observed[i],
                                                  (hbem_complex *)&values[i], NULL));
            run_end(&run);
        }
        ASSERT_CLOSE(values[1], values[0], level ? 1e-11 : 2e-6);
    }
    hbem_screen_free(screens[0]);
    hbem_screen_free(screens[1]);
}

START_TEST(a_part_that_cannot_scatter_is_left_out) {
    const char *mixed = "parts: [{screen: cantor-set, shift: [5, 0]}, {screen: cantor-dust}]";
    check_same_far_field(mixed, "cantor-dust", (Case){.k = 5, .level = 2}, 0, 1e-12);
    hbem_screen *screen = make_screen(mixed, NULL);
    Run run;
    double complex charges[6];
    run_start(screen, &(Case){.k = 5, .level = 2}, &run);
    ck_assert_ptr_nonnull(strstr(run.notes, "part 1 is left out"));
    hbem_options *mesh = case_options(run.context, &(Case){.level = 1});
    ASSERT_OK(run.context, hbem_charges(run.context, run.solution, mesh, (hbem_complex *)charges));
    ck_assert(charges[0] == 0 && charges[1] == 0 && charges[2] != 0 && charges[5] != 0);
    hbem_options_free(mesh);
    run_end(&run);
    hbem_screen_free(screen);
}

static const struct {
    const char *screen;
    int ambient;
    double tolerance, capacity;
} capacities[] = {{"cantor-set", 2, 1e-12, 0.220949102189507}, /* Ransford and Rostand, 2007 */
                  {"interval", 2, 1e-10, 0.25},
                  {"maps: [{ratio: 1/2, shift: [0]}, {ratio: 1/2, shift: [2]}]", 2, 1e-8, 1},
                  {"square", 2, 3e-4, 0.5901702995080481}, /* Gamma(1/4)^2 / (4 pi^(3/2)) */
                  {"square", 3, 1e-3, 0.366788},
                  {"cube", 3, 3e-2, 0.66067815409957}, /* Helsing and Perfekt, 2013 */
                  {"cantor-set", 3, 1e-6, 0}};

START_TEST(known_capacities) {
    hbem_screen *screen = make_screen(capacities[_i].screen, NULL);
    const Method *const methods[] = {NULL, hbem_screen_n(screen) > 1 ? &MESH_SEQUENCE_METHOD
                                                                     : &RECURSIVE_LIMIT_METHOD};
    for (size_t m = 0; m < 2; m++) {
        const Case problem = {.ambient = capacities[_i].ambient,
                              .tolerance = capacities[_i].tolerance,
                              .method = methods[m]};
        double capacity = NAN;
        const double estimate = capacity_of(screen, &problem, &capacity);
        ck_assert_double_le(estimate, problem.tolerance);
        ASSERT_CLOSE(capacity, capacities[_i].capacity, estimate);
    }
    hbem_screen_free(screen);
}

START_TEST(the_far_field_tends_to_minus_the_capacity) {
    hbem_screen *screen = make_screen("twisted-dust", NULL);
    double capacity = NAN;
    capacity_of(screen, &(Case){.tolerance = 1e-7}, &capacity);
    double errors[2];
    for (int i = 0; i < 2; i++) {
        double complex values[DIRECTION_COUNT];
        far_field_of(screen, &(Case){.k = i ? 1e-4 : 1e-3, .tolerance = 1e-7}, values);
        errors[i] = cabs(values[7] / capacity + 1);
    }
    ck_assert_double_lt(errors[0], 2e-3);
    ck_assert_double_eq_tol(errors[1] / errors[0], 0.1, 0.01);
    hbem_screen_free(screen);
}

START_TEST(the_interval_has_the_arcsine_charge) {
    hbem_context *context = NULL;
    ck_assert_int_eq(hbem_context_create(&context), HBEM_OK);
    hbem_screen *screen = make_screen("interval", NULL);
    hbem_options *options =
        case_options(context, &(Case){.tolerance = 1e-9, .method = &RECURSIVE_LIMIT_METHOD});
    hbem_options *mesh = case_options(context, &(Case){.level = 6});
    double capacity = 0;
    double charges[64];
    ASSERT_OK(context, hbem_capacity(context, screen, options, &capacity, NULL, mesh, charges));
    for (int e = 0; e < 64; e++) {
        ck_assert_double_eq_tol(charges[e], (asin((e + 1) / 32.0 - 1) - asin(e / 32.0 - 1)) / M_PI,
                                1e-8);
    }
    hbem_options_free(options);
    hbem_options_free(mesh);
    hbem_screen_free(screen);
    hbem_context_free(context);
}

/* The triangle's largest hole has sides of 1/2, and its first eigenvalue is (8 pi)^2 / 3. */
START_TEST(a_cavity_near_resonance_is_noted) {
    hbem_screen *screen = make_screen("sierpinski-triangle", NULL);
    for (int is_resonant = 0; is_resonant < 2; is_resonant++) {
        Run run;
        double section = 0;
        run_start(screen,
                  &(Case){.k = 8 * M_PI / sqrt(3) + (is_resonant ? 0 : 0.3),
                          .ambient = 2,
                          .tolerance = 1e-7},
                  &run);
        ASSERT_OK(run.context, hbem_cross_sections(run.context, run.solution, &section, NULL));
        ck_assert_int_eq(strstr(run.notes, "close to singular") != NULL, is_resonant);
        run_end(&run);
    }
    hbem_screen_free(screen);
}

Suite *test_suite(void) {
    Suite *suite = SUITE_OF(
        "problems", a_screen_is_the_union_of_its_pieces, a_tilted_screen_has_the_tilted_far_field,
        a_part_that_cannot_scatter_is_left_out, the_far_field_tends_to_minus_the_capacity,
        the_interval_has_the_arcsine_charge, a_cavity_near_resonance_is_noted);
    add_loop_test(suite, known_capacities, sizeof capacities / sizeof *capacities);
    return suite;
}
