/* Null handles, numbers that are not finite and zero counts give a status. */
#include "io/reading.h"

#include <limits.h>
#include <math.h>
#include <stdint.h>

/* Valid arguments of every kind, for a Cantor set with four elements. */
static Context *context;
static hbem_screen *screen;
static hbem_options *options;
static hbem_waves *waves;
static hbem_solver *solver;
static hbem_solution *solution;
static const double point[] = {0.5, 2};
static const double halves[] = {0.5, 0.5};
static const double bad_numbers[] = {NAN, INFINITY, -INFINITY};
static double reals[16];
static hbem_complex values[16];
static hbem_integral integral;

static void set_up(void) {
    screen = must_load("cantor-set");
    context = fresh_context();
    ck_assert(!hbem_options_create(context, &options) && !hbem_options_set_level(options, 2) &&
              !hbem_waves_create(context, 2, &waves) &&
              !hbem_waves_add_plane(context, waves, point) &&
              !hbem_solver_create(context, screen, options, 1, &solver) &&
              !hbem_solve(context, solver, waves, &solution));
}

/* Nothing that was refused has harmed the handles. */
static void tear_down(void) {
    ck_assert_int_eq(hbem_far_field(context, solution, 1, point, values, NULL), HBEM_OK);
    hbem_solution_free(solution);
    hbem_solver_free(solver);
    hbem_waves_free(waves);
    hbem_options_free(options);
    hbem_screen_free(screen);
}

static void expect_refusal(Status status, bool has_context, const char *call, int argument) {
    ck_assert_msg(status == HBEM_INVALID_INPUT, "%s (%d) gave status %d", call, argument, status);
    ck_assert_msg(!has_context || *context->message, "%s (%d) left no message", call, argument);
    context->message[0] = '\0';
}

#define REFUSES(call) expect_refusal(call, true, #call, 0)
#define REFUSES_SILENTLY(call) expect_refusal(call, false, #call, 0)

/* Makes the call once for each of its first `count` pointers marked by P, with that one NULL.
 * Pointer 0 is the context. */
#define P(index, pointer) (nulled == (index) ? NULL : (pointer))
#define REFUSES_NULLS(count, call)                                                                 \
    for (int nulled = 0; nulled < (count); nulled++) {                                             \
        expect_refusal(call, nulled > 0, #call, nulled);                                           \
    }
#define C P(0, context)
#define S P(1, screen)

static int constant(void *user, size_t count, const double *x, const double *y,
                    hbem_complex *result) {
    (void)x;
    (void)y;
    for (size_t i = 0; i < count; i++) {
        result[i] = (hbem_complex){user ? *(const double *)user : 1, 0};
    }
    return 0;
}

static int constant_field(void *user, size_t count, const double *points, hbem_complex *result) {
    return constant(user, count, points, NULL, result);
}

START_TEST(null_arguments_of_screens_and_integrals) {
    hbem_screen *made = NULL;
    hbem_separation separation = HBEM_DISJOINT;
    REFUSES_NULLS(3, hbem_screen_load(C, P(1, "square"), NULL, P(2, &made)))
    REFUSES_NULLS(3, hbem_screen_parse(C, P(1, "parts: [square]"), NULL, P(2, &made)))
    REFUSES_NULLS(4, hbem_screen_create(C, 1, 2, P(1, halves), NULL, P(2, point), P(3, &made)))
    REFUSES_NULLS(2, hbem_screen_separation(C, S, &separation, reals, reals))
    REFUSES_NULLS(3, hbem_screen_mesh_gaps(C, S, P(2, options), reals, reals))
    REFUSES_NULLS(3, hbem_screen_fixed_points(C, S, P(2, reals)))
    REFUSES_NULLS(2, hbem_screen_thresholds(C, S, NULL, reals, reals))
    REFUSES_NULLS(4, hbem_mesh_count(C, S, P(2, options), P(3, reals)))
    REFUSES_NULLS(3, hbem_mesh_elements(C, S, P(2, options), 0, 1, reals, NULL, NULL))
    REFUSES_NULLS(4, hbem_integrate(C, S, options, P(2, constant), NULL, P(3, &integral)))
    REFUSES_NULLS(5, hbem_integrate_double(C, S, P(2, screen), options, P(3, constant), NULL,
                                           P(4, &integral)))
    REFUSES_NULLS(3, hbem_integrate_potential(C, S, options, 0, 1, P(2, &integral)))
    REFUSES_NULLS(3, hbem_integrate_energy(C, S, options, 0, P(2, &integral)))
    REFUSES_NULLS(3, hbem_integrate_helmholtz(C, S, options, 1, P(2, &integral)))
    ck_assert_ptr_null(made);
}

START_TEST(null_arguments_of_solvers) {
    hbem_options *new_options = NULL;
    hbem_waves *new_waves = NULL;
    hbem_solver *new_solver = NULL;
    hbem_solution *new_solution = NULL;
    REFUSES_NULLS(2, hbem_options_create(C, P(1, &new_options)))
    REFUSES_NULLS(2, hbem_waves_create(C, 2, P(1, &new_waves)))
    REFUSES_NULLS(3, hbem_waves_add_plane(C, P(1, waves), P(2, point)))
    REFUSES_NULLS(3, hbem_waves_add_source(C, P(1, waves), P(2, point)))
    REFUSES_NULLS(3, hbem_waves_add_field(C, P(1, waves), P(2, constant_field), NULL))
    REFUSES_NULLS(2, hbem_solver_plan(C, S, options, 1, waves, reals, reals))
    REFUSES_NULLS(3, hbem_solver_create(C, S, options, 1, P(2, &new_solver)))
    REFUSES_NULLS(4, hbem_assemble(C, S, P(2, options), 1, P(3, values)))
    REFUSES_NULLS(4, hbem_solve(C, P(1, solver), P(2, waves), P(3, &new_solution)))
    REFUSES_NULLS(4, hbem_far_field(C, P(1, solution), 1, P(2, point), P(3, values), NULL))
    REFUSES_NULLS(4, hbem_near_field(C, P(1, solution), 1, P(2, point), P(3, values), NULL, NULL))
    REFUSES_NULLS(3, hbem_backscatter(C, P(1, solution), P(2, values), NULL))
    REFUSES_NULLS(3, hbem_cross_sections(C, P(1, solution), P(2, reals), NULL))
    REFUSES_NULLS(4, hbem_charges(C, P(1, solution), P(2, options), P(3, values)))
    REFUSES_NULLS(5, hbem_capacity(C, S, options, P(2, reals), NULL, P(3, options), P(4, reals)))
    ck_assert(!new_options && !new_waves && !new_solver && !new_solution);
}

/* Either answer is right where the header leaves it open whether an output is needed. */
START_TEST(null_outputs_of_geometry) {
    const Status statuses[] = {hbem_screen_separation(context, screen, NULL, NULL, NULL),
                               hbem_screen_mesh_gaps(context, screen, options, NULL, NULL),
                               hbem_screen_thresholds(context, screen, NULL, NULL, NULL)};
    for (size_t i = 0; i < COUNT_OF(statuses); i++) {
        ck_assert(statuses[i] == HBEM_OK || statuses[i] == HBEM_INVALID_INPUT);
    }
}

START_TEST(null_handles_without_a_context) {
    const Status statuses[] = {hbem_context_create(NULL),
                               hbem_context_set_progress(NULL, NULL, NULL),
                               hbem_context_set_notes(NULL, NULL, NULL),
                               hbem_context_set_max_memory(NULL, 1e9),
                               hbem_options_set_tolerance(NULL, 0.1),
                               hbem_options_set_h(NULL, 0.1),
                               hbem_options_set_level(NULL, 1),
                               hbem_options_set_ambient(NULL, 2),
                               hbem_options_set_h_quad(NULL, 0.1),
                               hbem_options_set_quad_level(NULL, 1),
                               hbem_options_set_rule(NULL, HBEM_RULE_BARYCENTRE),
                               hbem_options_set_solver(NULL, HBEM_SOLVER_AUTO),
                               hbem_options_set_collocation(NULL, 1),
                               hbem_options_set_weights(NULL, 2, halves),
                               hbem_options_set_weights(options, 2, NULL),
                               hbem_options_set_weights(options, 0, halves),
                               hbem_options_set_second_weights(NULL, 2, halves),
                               hbem_options_set_second_weights(options, 2, NULL),
                               hbem_options_set_chaos(NULL, 1, 1),
                               hbem_options_set_c_osc(NULL, 1),
                               hbem_options_set_derivative_bounds(NULL, 1, 1)};
    for (size_t i = 0; i < COUNT_OF(statuses); i++) {
        expect_refusal(statuses[i], false, "a setter", (int)i);
    }
    ck_assert_ptr_nonnull(hbem_context_message(NULL));
    ck_assert(!hbem_screen_name(NULL) && !hbem_screen_description(NULL) &&
              !hbem_screen_json(NULL) && !hbem_screen_yaml(NULL) && !hbem_screen_n(NULL) &&
              !hbem_screen_ambient(NULL) && !hbem_screen_map_count(NULL) &&
              !hbem_screen_is_homogeneous(NULL) && !hbem_screen_barycentre(NULL) &&
              !hbem_bundled_screen(SIZE_MAX));
    ck_assert(isnan(hbem_screen_dimension(NULL)) && isnan(hbem_screen_diameter(NULL)) &&
              isnan(hbem_solver_elements(NULL)) && isnan(hbem_solver_h(NULL)) &&
              isnan(hbem_solver_seconds(NULL, HBEM_STAGE_MESH)) &&
              isnan(hbem_solver_seconds(solver, (hbem_stage)99)));
    (void)hbem_solver_used(NULL);
    (void)hbem_solver_rule(NULL);
    hbem_solution_free(NULL);
    hbem_solver_free(NULL);
    hbem_waves_free(NULL);
    hbem_options_free(NULL);
    hbem_screen_free(NULL);
    hbem_context_free(NULL);
}

START_TEST(arguments_that_are_not_finite) {
    const double bad = bad_numbers[_i];
    const double pair[] = {0.5, bad};
    hbem_screen *new_screen = NULL;
    hbem_solver *new_solver = NULL;
    REFUSES(hbem_screen_create(context, 1, 2, pair, NULL, point, &new_screen));
    REFUSES(hbem_screen_create(context, 1, 2, halves, NULL, pair, &new_screen));
    REFUSES(
        hbem_screen_create(context, 1, 2, halves, (const double[]){1, bad}, point, &new_screen));
    REFUSES(hbem_waves_add_plane(context, waves, pair));
    REFUSES(hbem_waves_add_source(context, waves, pair));
    REFUSES(hbem_solver_plan(context, screen, NULL, bad, NULL, NULL, NULL));
    REFUSES(hbem_solver_create(context, screen, options, bad, &new_solver));
    REFUSES(hbem_assemble(context, screen, options, bad, values));
    REFUSES(hbem_far_field(context, solution, 1, pair, values, NULL));
    REFUSES(hbem_near_field(context, solution, 1, pair, values, NULL, NULL));
    for (int has_mesh = 0; has_mesh < 2; has_mesh++) {
        const hbem_options *how = has_mesh ? options : NULL;
        REFUSES(hbem_integrate_potential(context, screen, how, bad, 1, &integral));
        REFUSES(hbem_integrate_energy(context, screen, how, bad, &integral));
        REFUSES(hbem_integrate_helmholtz(context, screen, how, bad, &integral));
    }
}

START_TEST(callbacks_that_are_not_finite) {
    double bad = bad_numbers[_i];
    for (int has_mesh = 0; has_mesh < 2; has_mesh++) {
        const hbem_options *how = has_mesh ? options : NULL;
        REFUSES(hbem_integrate(context, screen, how, constant, &bad, &integral));
        REFUSES(hbem_integrate_double(context, screen, screen, how, constant, &bad, &integral));
    }
    hbem_solution *other = NULL;
    ck_assert_int_eq(hbem_waves_add_field(context, waves, constant_field, &bad), HBEM_OK);
    REFUSES(hbem_solve(context, solver, waves, &other));
}

static void expect_options_refused(hbem_options *bad) {
    hbem_solver *new_solver = NULL;
    REFUSES(hbem_solver_create(context, screen, bad, 1, &new_solver));
    REFUSES(hbem_capacity(context, screen, bad, reals, NULL, NULL, NULL));
    REFUSES(hbem_integrate(context, screen, bad, constant, NULL, &integral));
    REFUSES(hbem_mesh_count(context, screen, bad, reals));
    REFUSES(hbem_charges(context, solution, bad, values));
    hbem_options_free(bad);
}

static hbem_options *fresh_options(bool has_mesh) {
    hbem_options *made = NULL;
    ck_assert(!hbem_options_create(context, &made) &&
              (!has_mesh || !hbem_options_set_level(made, 2)));
    return made;
}

START_TEST(options_out_of_range) {
    Status (*const lengths[])(hbem_options *,
                              double) = {hbem_options_set_tolerance, hbem_options_set_h,
                                         hbem_options_set_h_quad, hbem_options_set_c_osc};
    const double bad_lengths[] = {NAN, -INFINITY, -1, 0};
    for (size_t i = 0; i < COUNT_OF(lengths) * COUNT_OF(bad_lengths); i++) {
        const size_t setter = i % COUNT_OF(lengths);
        hbem_options *bad = fresh_options(setter >= 2);
        ck_assert_int_eq(lengths[setter](bad, bad_lengths[i / COUNT_OF(lengths)]), HBEM_OK);
        expect_options_refused(bad);
    }
    Status (*const counts[])(hbem_options *,
                             int) = {hbem_options_set_level, hbem_options_set_quad_level,
                                     hbem_options_set_ambient, hbem_options_set_collocation};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        hbem_options *bad = fresh_options(true);
        ck_assert_int_eq(counts[i](bad, INT_MIN), HBEM_OK);
        expect_options_refused(bad);
    }
    hbem_options *bad = fresh_options(false);
    ck_assert_int_eq(hbem_options_set_chaos(bad, 0, 1), HBEM_OK);
    expect_options_refused(bad);
    REFUSES_SILENTLY(hbem_context_set_max_memory(context, NAN));
    ck_assert(!hbem_options_set_weights(options, 2, (const double[]){NAN, 0.5}));
    REFUSES(hbem_integrate(context, screen, options, constant, NULL, &integral));
}

START_TEST(counts_that_are_zero_or_huge) {
    hbem_screen *new_screen = NULL;
    hbem_waves *no_waves = NULL;
    hbem_solution *new_solution = NULL;
    const double zero[] = {0, 0};
    REFUSES(hbem_screen_create(context, 0, 2, halves, NULL, point, &new_screen));
    REFUSES(hbem_screen_create(context, 1, 0, halves, NULL, point, &new_screen));
    REFUSES(hbem_screen_create(context, 1, SIZE_MAX, halves, NULL, point, &new_screen));
    REFUSES(hbem_waves_create(context, 0, &no_waves));
    REFUSES(hbem_waves_add_plane(context, waves, zero));
    REFUSES(hbem_far_field(context, solution, 0, point, values, NULL));
    REFUSES(hbem_far_field(context, solution, SIZE_MAX, point, values, NULL));
    REFUSES(hbem_far_field(context, solution, 1, zero, values, NULL));
    REFUSES(hbem_near_field(context, solution, 0, point, values, NULL, NULL));
    REFUSES(hbem_mesh_elements(context, screen, options, 0, 0, reals, NULL, NULL));
    REFUSES(hbem_mesh_elements(context, screen, options, SIZE_MAX, 2, reals, NULL, NULL));
    REFUSES(hbem_integrate_potential(context, screen, options, 0, 0, &integral));
    REFUSES(hbem_integrate_potential(context, screen, NULL, 0, INT_MAX, &integral));
    ck_assert_int_eq(hbem_waves_create(context, 2, &no_waves), HBEM_OK);
    REFUSES(hbem_solve(context, solver, no_waves, &new_solution));
    hbem_waves_free(no_waves);
}

/* Too much for any machine is lack of memory or bad input, never a crash or a hang. */
START_TEST(sizes_beyond_any_machine) {
    Status (*const setters[])(hbem_options *, int) = {hbem_options_set_level,
                                                      hbem_options_set_quad_level};
    hbem_solver *new_solver = NULL;
    for (size_t i = 0; i < COUNT_OF(setters); i++) {
        hbem_options *huge = fresh_options(true);
        ck_assert(!setters[i](huge, INT_MAX) && !hbem_options_set_solver(huge, HBEM_SOLVER_DENSE));
        ck_assert_int_ne(hbem_solver_create(context, screen, huge, 1, &new_solver), HBEM_OK);
        ck_assert_int_ne(hbem_assemble(context, screen, huge, 1, values), HBEM_OK);
        hbem_options_free(huge);
    }
    ck_assert_int_ne(hbem_solver_create(context, screen, NULL, 1e300, &new_solver), HBEM_OK);
    hbem_options *fine = fresh_options(false);
    ck_assert_int_eq(hbem_options_set_tolerance(fine, 1e-6), HBEM_OK);
    ck_assert_int_ne(hbem_integrate_helmholtz(context, screen, fine, 1e300, &integral), HBEM_OK);
    hbem_options_free(fine);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("misuse");
    TCase *test_case = tcase_create("misuse");
    tcase_add_checked_fixture(test_case, set_up, tear_down);
    tcase_add_test(test_case, null_arguments_of_screens_and_integrals);
    tcase_add_test(test_case, null_arguments_of_solvers);
    tcase_add_test(test_case, null_outputs_of_geometry);
    tcase_add_test(test_case, null_handles_without_a_context);
    tcase_add_loop_test(test_case, arguments_that_are_not_finite, 0, COUNT_OF(bad_numbers));
    tcase_add_loop_test(test_case, callbacks_that_are_not_finite, 0, COUNT_OF(bad_numbers));
    tcase_add_test(test_case, options_out_of_range);
    tcase_add_test(test_case, counts_that_are_zero_or_huge);
    tcase_add_test(test_case, sizes_beyond_any_machine);
    suite_add_tcase(suite, test_case);
    return suite;
}
