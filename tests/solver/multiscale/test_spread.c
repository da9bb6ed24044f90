/* An iteration that gives way to a spread matrix. One process stands in for the ranks. */
#include <stdlib.h>
#include <string.h>

#include "solver/multiscale/top/iterative.h"
#include "solver/multiscale/top/spread.h"
#include "solver/support/scatter.h"

static struct {
    int alive, factored;
    size_t rows_taken;
} ranks;

static Status create(Context *context, const DenseBackend *backend, size_t order, bool is_symmetric,
                     void **state, AssemblyTarget *target) {
    ranks.alive++;
    ranks.rows_taken = 0;
    return local_backend()->create(context, backend, order, is_symmetric, state, target);
}

static Status take_band(Context *context, void *state, const Matrix *band) {
    (void)context;
    ck_assert_uint_eq(band->columns, ranks.rows_taken + band->rows);
    const Matrix rows =
        matrix_block(&((Factor *)state)->matrix, ranks.rows_taken, 0, band->rows, band->columns);
    matrix_copy(band, AS_IS, &rows);
    ranks.rows_taken += band->rows;
    return HBEM_OK;
}

static Status factor(Context *context, void *state, Status assembled) {
    ranks.factored += assembled == HBEM_OK;
    return local_backend()->factor(context, state, assembled);
}

static void destroy(void *state) {
    ranks.alive -= state != NULL;
    local_backend()->destroy(state);
}

static int cancel_halfway(void *user, const char *stage, double fraction) {
    (void)user;
    return strcmp(stage, "spreading the matrix") == 0 && fraction > 0.5;
}

/* The run's solver, for another wave. */
static hbem_status far_field_for(const Run *run, const double *direction, double complex *values) {
    double directions[2 * DIRECTION_COUNT];
    spread_directions(2, directions);
    hbem_solution *solution = NULL;
    hbem_waves *waves = NULL;
    ASSERT_OK(run->context, hbem_waves_create(run->context, 2, &waves));
    ASSERT_OK(run->context, hbem_waves_add_plane(run->context, waves, direction));
    hbem_status status = hbem_solve(run->context, run->solver, waves, &solution);
    if (status == HBEM_OK) {
        status = hbem_far_field(run->context, solution, DIRECTION_COUNT, directions,
                                (hbem_complex *)values, NULL);
    }
    hbem_solution_free(solution);
    hbem_waves_free(waves);
    return status;
}

START_TEST(a_stalled_iteration_is_spread_and_may_be_cancelled) {
    const double direction[2] = {0.6, -0.8};
    hbem_screen *screen = make_screen("cantor-set", NULL);
    double complex expected[DIRECTION_COUNT];
    double complex values[DIRECTION_COUNT];
    const Case problem = {.k = 20000, .tolerance = 1e-8, .direction = direction};
    Run run;
    run_start(screen, &problem, &run);
    const double estimate = run_far_field(&run, expected);
    Multiscale *top = (Multiscale *)run.solver->systems[run.solver->count - 1];
    ck_assert(top->plan.solver == &ITERATIVE_TOP);
    top->plan.most_steps = 2;

    DenseBackend backend = *local_backend();
    backend.ranks = 8;
    backend.create = create;
    backend.take_band = take_band;
    backend.factor = factor;
    backend.destroy = destroy;
    run.context->dense_backend = &backend;
    hbem_context_set_progress(run.context, cancel_halfway, NULL);
    ck_assert_int_eq(far_field_for(&run, direction, values), HBEM_CANCELLED);
    ck_assert_int_eq(ranks.alive, 0);

    hbem_context_set_progress(run.context, NULL, NULL);
    ASSERT_OK(run.context, far_field_for(&run, direction, values));
    ck_assert_int_ge(ranks.factored, 1);
    const double order = (double)top->system.coefficient_count;
    ck_assert_double_lt(top->system.bytes, sizeof(double complex) * order * order);
    ck_assert_double_lt(relative_difference(DIRECTION_COUNT, values, expected), estimate);
    run_end(&run);
    ck_assert_int_eq(ranks.alive, 0);
    hbem_screen_free(screen);
}
END_TEST

START_TEST(the_ranks_divide_the_cost_of_a_large_top_alone) {
    ck_assert_double_eq(whole_top_cost(16, 500).bytes, whole_top_cost(0, 500).bytes);
    const double order = 5e4;
    const Cost alone = whole_top_cost(0, order);
    const Cost shared = whole_top_cost(16, order);
    ck_assert_double_eq(alone.bytes, 16 * order * order);
    ck_assert_double_gt(shared.bytes, alone.bytes / 16);
    ck_assert_double_lt(shared.bytes, alone.bytes / 14);
    ck_assert_double_gt(shared.operations, alone.operations / 8);
    ck_assert_double_lt(shared.operations, alone.operations / 7);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("spread tops", a_stalled_iteration_is_spread_and_may_be_cancelled,
                    the_ranks_divide_the_cost_of_a_large_top_alone);
}
