/* The iteration on the top system, against direct solves. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "solver/multiscale/top/direct.h"
#include "solver/multiscale/top/iterative.h"
#include "solver/support/scatter.h"
#include "solver/support/solid_sets.h"

static const Method *const multiscale = &MULTISCALE_METHOD;

static Multiscale *last_top(const Run *run) {
    return (Multiscale *)run->solver->systems[run->solver->count - 1];
}

/* The iteration, at the problem's tolerance, is within its estimate of a direct solve that is finer
 * and has other bases; and it has really iterated. */
static void compare(const hbem_screen *screen, Case problem, const hbem_screen *same) {
    double complex iterated[DIRECTION_COUNT];
    double complex direct[DIRECTION_COUNT];
    problem.method = multiscale;
    problem.top = &ITERATIVE_TOP;
    Run run;
    run_start(screen, &problem, &run);
    const double estimate = run_far_field(&run, iterated);
    ck_assert_double_gt(last_top(&run)->system.error.residual, 0);
    run_end(&run);
    ck_assert_double_le(estimate, problem.tolerance);
    problem.top = &DIRECT_TOP;
    problem.tolerance /= 30;
    far_field_of(same, &problem, direct);
    ck_assert_double_lt(relative_difference(DIRECTION_COUNT, iterated, direct), estimate);
}

START_TEST(seeded_screens_need_no_lattice) {
    const int n = 1 + _i % 2;
    const double shift[2] = {3, -7};
    hbem_screen *screen = seeded_screen(40 + (unsigned)_i, n, 1, shift, n == 2 ? 0.7 * _i : 0);
    compare(screen, (Case){.k = n == 1 ? 3000 : 30, .tolerance = n == 1 ? 1e-9 : 1e-3}, screen);
    hbem_screen_free(screen);
}

static const double near_edge[3] = {0.4, -0.01, 0.02};

static const struct {
    const char *screen, *same;
    Case problem;
} cases[] = {
    {"cantor-dust", NULL, {.k = 100, .tolerance = 1e-5}},
    {"cantor-set", NULL, {.k = 20000, .tolerance = 1e-8}},
    {"square", NULL, {.k = 45, .tolerance = 1e-3}},
    {"square", NULL, {.k = 25, .tolerance = 1e-3, .source = near_edge}},
    {"koch-curve", NULL, {.k = 500, .ambient = 2, .tolerance = 1e-4}},
    {"square", SQUARE_OUTLINE, {.k = 300, .ambient = 2, .tolerance = 1e-5}},
    /* pi hypot(40, 60), an eigenvalue of the interior. */
    {"square", SQUARE_OUTLINE, {.k = 226.54346798277953, .ambient = 2, .tolerance = 1e-5}},
    {"koch-snowflake", SNOWFLAKE_OUTLINE, {.k = 90, .ambient = 2, .tolerance = 1e-2}},
    {"parts: [{screen: square, index: 1.2+0.01i}, {screen: interval, shift: [0, 1.2]}]",
     NULL,
     {.k = 55, .ambient = 2, .tolerance = 1e-3}},
};

START_TEST(lattices_obstacles_and_media_agree) {
    hbem_screen *screen = make_screen(cases[_i].screen, NULL);
    hbem_screen *same = make_screen(cases[_i].same ? cases[_i].same : cases[_i].screen, NULL);
    compare(screen, cases[_i].problem, same);
    hbem_screen_free(screen);
    hbem_screen_free(same);
}

/* The square's modes (40, 60), (72, 4) and (24, 68) have this k, and agree up to sign at the
 * centres of a 16 by 16 lattice. So some sums of them vanish at all of those. */
START_TEST(no_standing_wave_escapes_the_absorbers) {
    hbem_screen *screen = make_screen("square", NULL);
    const Case problem = {.k = M_PI * hypot(40, 60),
                          .ambient = 2,
                          .tolerance = 1e-3,
                          .method = multiscale,
                          .top = &ITERATIVE_TOP};
    Run run;
    run_start(screen, &problem, &run);
    double complex unused[DIRECTION_COUNT];
    run_far_field(&run, unused);
    ck_assert_double_gt(last_top(&run)->system.resonance.amplification, 1);
    ck_assert_double_lt(last_top(&run)->system.resonance.amplification, 10);
    run_end(&run);
    hbem_screen_free(screen);
}

START_TEST(near_fields_pass_the_absorbers) {
    hbem_screen *screen = make_screen("square", NULL);
    hbem_screen *outline = make_screen(SQUARE_OUTLINE, NULL);
    const double points[] = {1.001, 0.3, -0.2, 0.5, 0.5, -0.01, 3, 4};
    double complex iterated[4];
    double complex direct[4];
    Case problem = {
        .k = 200, .ambient = 2, .tolerance = 1e-4, .method = multiscale, .top = &ITERATIVE_TOP};
    const double estimate = near_field_of(screen, &problem, 4, points, iterated);
    problem = (Case){.k = 200, .ambient = 2, .tolerance = 1e-6, .method = &RECURSIVE_LIMIT_METHOD};
    near_field_of(outline, &problem, 4, points, direct);
    ck_assert_double_lt(relative_difference(4, iterated, direct), estimate);
    hbem_screen_free(screen);
    hbem_screen_free(outline);
}

static hbem_status solve_fan(const Run *run, int count, double complex *values, double *estimate) {
    hbem_waves *waves = NULL;
    hbem_solution *solution = NULL;
    ASSERT_OK(run->context, hbem_waves_create(run->context, 2, &waves));
    for (int w = 0; w < count; w++) {
        ASSERT_OK(run->context,
                  hbem_waves_add_plane(run->context, waves, (double[]){cos(w), sin(w)}));
    }
    ASSERT_OK(run->context, hbem_solve(run->context, run->solver, waves, &solution));
    const hbem_status status =
        hbem_backscatter(run->context, solution, (hbem_complex *)values, estimate);
    hbem_solution_free(solution);
    hbem_waves_free(waves);
    return status;
}

START_TEST(many_waves_are_solved_directly) {
    enum { WAVE_COUNT = 100 };
    hbem_screen *screen = make_screen("cantor-set", NULL);
    const Case problem = {.k = 20000, .tolerance = 1e-6, .method = multiscale};
    double complex values[2][WAVE_COUNT];
    double complex unused[DIRECTION_COUNT];
    Run run;
    run_start(screen, &problem, &run); /* they come after one wave has been iterated */
    run_far_field(&run, unused);
    const double order = (double)last_top(&run)->system.coefficient_count;
    ck_assert(last_top(&run)->plan.solver == &ITERATIVE_TOP);
    ck_assert_double_lt(last_top(&run)->system.bytes, 8 * order * order);
    ASSERT_OK(run.context, solve_fan(&run, WAVE_COUNT, values[0], NULL));
    ck_assert_double_gt(last_top(&run)->system.bytes, 16 * order * order);
    run_end(&run);
    run_start(screen, &problem, &run); /* they come first */
    ASSERT_OK(run.context, solve_fan(&run, WAVE_COUNT, values[1], NULL));
    ck_assert(last_top(&run)->plan.solver == &DIRECT_TOP);
    run_end(&run);
    ck_assert_double_lt(relative_difference(WAVE_COUNT, values[0], values[1]), 1e-7);
    hbem_screen_free(screen);
}

/* A true stall takes thousands of steps, so the next wave is allowed only two. */
START_TEST(a_stalled_iteration_goes_direct_or_says_so) {
    hbem_screen *screen = make_screen("cantor-set", NULL);
    const bool may_go_direct = _i == 0;
    Run run;
    run_start(screen, &(Case){.k = 20000, .tolerance = 1e-8}, &run);
    double complex expected = 0;
    double complex value = 0;
    double estimate = 0;
    ASSERT_OK(run.context, solve_fan(&run, 1, &expected, &estimate));
    Multiscale *top = last_top(&run);
    top->plan.most_steps = 2;
    const double order = (double)top->system.coefficient_count;
    hbem_context_set_max_memory(run.context, may_go_direct ? 1e9 : 16 * order * order);
    const hbem_status status = solve_fan(&run, 1, &value, &estimate);
    ck_assert_int_eq(status, may_go_direct ? HBEM_OK : HBEM_TOLERANCE_NOT_REACHED);
    ck_assert(may_go_direct || strstr(hbem_context_message(run.context), "the iteration stalls"));
    ck_assert(may_go_direct == (top->system.bytes > 16 * order * order));
    ASSERT_CLOSE(value, expected, estimate);
    run_end(&run);
    hbem_screen_free(screen);
}

static int cancel_iteration(void *user, const char *stage, double fraction) {
    (void)fraction;
    return strcmp(stage, "iteration") == 0 && --*(int *)user == 0;
}

START_TEST(a_cancelled_iteration_can_be_repeated) {
    hbem_screen *screen = make_screen("cantor-set", NULL);
    const Case problem = {.k = 20000, .tolerance = 1e-6};
    double complex values[DIRECTION_COUNT];
    double complex expected[DIRECTION_COUNT];
    far_field_of(screen, &problem, expected);
    Run run;
    run_start(screen, &problem, &run);
    int steps = 3;
    hbem_context_set_progress(run.context, cancel_iteration, &steps);
    double scattering = 0;
    ck_assert_int_eq(hbem_cross_sections(run.context, run.solution, &scattering, NULL),
                     HBEM_CANCELLED);
    run_far_field(&run, values);
    ck_assert_mem_eq(values, expected, sizeof values);
    run_end(&run);
    hbem_screen_free(screen);
}

/* Both come from spectra here, the extinction from a plain sum. */
START_TEST(many_directions_and_the_cross_section_are_those_of_few) {
    enum { COUNT = 20000 };
    hbem_screen *screen = make_screen("parts: [{screen: cantor-dust, shift: [5, 2]}]", NULL);
    Run run;
    run_start(screen, &(Case){.k = 200, .tolerance = 1e-4}, &run);
    double *directions = calloc(COUNT, 3 * sizeof *directions);
    double complex *many = calloc(COUNT, sizeof *many);
    for (size_t j = 0; j < COUNT; j += DIRECTION_COUNT) {
        spread_directions(3, directions + 3 * j);
    }
    ASSERT_OK(run.context, hbem_far_field(run.context, run.solution, COUNT, directions,
                                          (hbem_complex *)many, NULL));
    double complex few[DIRECTION_COUNT];
    run_far_field(&run, few);
    const double difference =
        relative_difference(DIRECTION_COUNT, many + COUNT - DIRECTION_COUNT, few);
    ck_assert_msg(difference > 0 && difference < 2e-12, "%g", difference);
    double scattering = 0;
    double extinction = 0;
    ASSERT_OK(run.context,
              hbem_cross_sections(run.context, run.solution, &scattering, &extinction));
    ASSERT_CLOSE(scattering, extinction, 1e-6);
    free(directions);
    free(many);
    run_end(&run);
    hbem_screen_free(screen);
}

Suite *test_suite(void) {
    Suite *suite = SUITE_OF("iteration", no_standing_wave_escapes_the_absorbers,
                            near_fields_pass_the_absorbers, many_waves_are_solved_directly,
                            a_cancelled_iteration_can_be_repeated,
                            many_directions_and_the_cross_section_are_those_of_few);
    add_loop_test(suite, a_stalled_iteration_goes_direct_or_says_so, 2);
    add_loop_test(suite, seeded_screens_need_no_lattice, 4);
    add_loop_test(suite, lattices_obstacles_and_media_agree, COUNT_OF(cases));
    return suite;
}
