#include <math.h>
#include <string.h>

#include "solver/support/scatter.h"

enum { WAVE_COUNT = 330 }; /* more than a block of phases on the largest mesh */

static const struct {
    const char *screen;
    Case problem;
} cases[] = {{"cantor-dust", {.k = 9, .level = 5, .solver = HBEM_SOLVER_DENSE}},
             {"twisted-dust", {.k = 9, .level = 2, .rule = HBEM_RULE_HIGH_ORDER}},
             {"uneven-cantor", {.k = 30, .tolerance = 1e-9}}};

START_TEST(each_wave_is_seen_from_where_it_came) {
    hbem_screen *screen = make_screen(cases[_i].screen, NULL);
    Run run;
    run_start(screen, &cases[_i].problem, &run);
    hbem_waves *waves = NULL;
    ASSERT_OK(run.context, hbem_waves_create(run.context, run.ambient, &waves));
    double origins[3 * WAVE_COUNT];
    for (int w = 0; w < WAVE_COUNT; w++) {
        const double travel[3] = {2 * cos(w), 2 * sin(w), cos(0.3 * w)};
        ASSERT_OK(run.context, hbem_waves_add_plane(run.context, waves, travel));
        for (int a = 0; a < 3 && a < run.ambient; a++) {
            origins[w * run.ambient + a] = -travel[a];
        }
    }
    hbem_solution *solution = NULL;
    ASSERT_OK(run.context, hbem_solve(run.context, run.solver, waves, &solution));
    static double complex all[WAVE_COUNT][WAVE_COUNT];
    double complex back[WAVE_COUNT];
    double complex diagonal[WAVE_COUNT];
    double error = 0;
    ASSERT_OK(run.context, hbem_backscatter(run.context, solution, (hbem_complex *)back, &error));
    ASSERT_OK(run.context, hbem_far_field(run.context, solution, WAVE_COUNT, origins,
                                          (hbem_complex *)all, NULL));
    for (int w = 0; w < WAVE_COUNT; w++) {
        diagonal[w] = all[w][w];
    }
    ck_assert_double_lt(relative_difference(WAVE_COUNT, back, diagonal), 1e-12);
    ck_assert(cases[_i].problem.level ? isnan(error) : error > 0 && error <= 1e-9);
    hbem_solution_free(solution);
    hbem_waves_free(waves);
    run_end(&run);
    hbem_screen_free(screen);
}

START_TEST(a_source_has_none) {
    hbem_screen *screen = make_screen("cantor-set", NULL);
    Run run;
    run_start(screen, &(Case){.k = 3, .level = 2, .source = (double[]){0, 1}}, &run);
    hbem_complex value;
    ck_assert_int_eq(hbem_backscatter(run.context, run.solution, &value, NULL), HBEM_INVALID_INPUT);
    ck_assert_ptr_nonnull(strstr(hbem_context_message(run.context), "wave 1 is not a plane wave"));
    run_end(&run);
    hbem_screen_free(screen);
}

Suite *test_suite(void) {
    Suite *suite = SUITE_OF("backscatter", a_source_has_none);
    add_loop_test(suite, each_wave_is_seen_from_where_it_came, sizeof cases / sizeof *cases);
    return suite;
}
