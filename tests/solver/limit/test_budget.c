/* The default budget of operations. */
#include <string.h>

#include "api/handles.h"
#include "core/budget.h"
#include "quadrature/singular/pair_means.h"
#include "solver/limit/mesh_sequence.h"
#include "solver/support/scatter.h"

/* The unit square, as one piece of 2/3 and five of 1/3. Its pairs of pieces are of many kinds. */
#define UNEVEN_SQUARE                                                                              \
    "maps: [{ratio: 2/3, shift: [0, 0]}, {ratio: 1/3, shift: [2/3, 0]},"                           \
    " {ratio: 1/3, shift: [2/3, 1/3]}, {ratio: 1/3, shift: [2/3, 2/3]},"                           \
    " {ratio: 1/3, shift: [1/3, 2/3]}, {ratio: 1/3, shift: [0, 2/3]}]"

static Status self_mean(const Shape *shape, Meter *meter, double *operations) {
    Context context = {.meter = meter};
    const Kernel kernel = kernel_power(1);
    PairMeans *means = NULL;
    ASSERT_OK(&context, pair_means_create(&context, &kernel, 1e-6, &means));
    PiecePair pair = {.first = shape, .second = shape, .size = 1};
    placement_identity(shape->n, &pair.placement);
    double complex value = 0;
    const Status status = pair_means_compute(&context, means, 1, &pair, &value);
    *operations = pair_means_operations(means);
    pair_means_free(means);
    return status;
}

START_TEST(integrals_charge_their_work_and_stop_at_the_limit) {
    hbem_screen *screen = make_screen("square", NULL);
    Meter meter = {.limit = DEFAULT_OPERATIONS};
    double operations = 0;
    ck_assert_int_eq(self_mean(screen->shape, &meter, &operations), HBEM_OK);
    ck_assert_double_eq_tol(meter.spent / operations, 1, 1e-12);
    meter = (Meter){.limit = operations / 2};
    ck_assert_int_eq(self_mean(screen->shape, &meter, &operations), HBEM_CANCELLED);
    hbem_screen_free(screen);
}
END_TEST

/* As if another method had spent the budget, so that only the least share is left. */
START_TEST(a_method_that_takes_over_keeps_to_what_is_left) {
    hbem_screen *screen = make_screen(UNEVEN_SQUARE, NULL);
    const double down[] = {0, 0, -1};
    hbem_screen *square = make_screen("square", NULL);
    double complex expected[DIRECTION_COUNT];
    far_field_of(square, &(Case){.k = 2, .tolerance = 1e-4, .direction = down}, expected);

    Context context = {0};
    hbem_options *options = case_options(&context, &(Case){.k = 2});
    options->method = &MESH_SEQUENCE_METHOD;
    hbem_solver *solver = NULL;
    hbem_waves *waves = NULL;
    hbem_solution *solution = NULL;
    ASSERT_OK(&context, hbem_solver_create(&context, screen, options, 2, &solver));
    solver->work.abandoned = DEFAULT_OPERATIONS;
    ASSERT_OK(&context, hbem_waves_create(&context, 3, &waves));
    ASSERT_OK(&context, hbem_waves_add_plane(&context, waves, down));
    ASSERT_OK(&context, hbem_solve(&context, solver, waves, &solution));
    double directions[3 * DIRECTION_COUNT];
    spread_directions(3, directions);
    double complex values[DIRECTION_COUNT];
    double estimate = 0;
    ASSERT_OK(&context, hbem_far_field(&context, solution, DIRECTION_COUNT, directions,
                                       (hbem_complex *)values, &estimate));
    ck_assert_int_eq(solver->stop.reason, STOP_BUDGET);
    ck_assert_ptr_nonnull(strstr(solver->stop.explanation, "giving a tolerance lifts it"));
    ck_assert_double_le(solver->work.operations, solver_budget(solver));
    ck_assert_double_le(relative_difference(DIRECTION_COUNT, values, expected), estimate);
    hbem_solution_free(solution);
    hbem_waves_free(waves);
    hbem_solver_free(solver);
    hbem_options_free(options);
    hbem_screen_free(square);
    hbem_screen_free(screen);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("budget", integrals_charge_their_work_and_stop_at_the_limit,
                    a_method_that_takes_over_keeps_to_what_is_left);
}
