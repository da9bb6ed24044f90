/* The multiscale method when it is cancelled, short of memory, or on other threads. */
#include <omp.h>
#include <string.h>

#include "solver/support/scatter.h"
#include "solver/support/solid_sets.h"

static const Case SMALL = {.k = 5, .ambient = 2, .tolerance = 1e-4, .method = &MULTISCALE_METHOD};

static int cancel_at_zero(void *user, const char *stage, double fraction) {
    ck_assert(stage[0] != '\0' && fraction >= 0 && fraction <= 1);
    return --*(int *)user == 0;
}

static hbem_status far_status(const Run *run, double complex *values, double *estimate) {
    double directions[3 * DIRECTION_COUNT];
    spread_directions(run->ambient, directions);
    return hbem_far_field(run->context, run->solution, DIRECTION_COUNT, directions,
                          (hbem_complex *)values, estimate);
}

START_TEST(a_cancelled_solve_resumes_to_the_same_bits) {
    hbem_screen *screen = make_screen("square", NULL);
    Run run;
    run_start(screen, &SMALL, &run);
    double complex expected[DIRECTION_COUNT];
    double complex actual[DIRECTION_COUNT];
    hbem_status status = HBEM_CANCELLED;
    int attempts = 0;
    for (int calls = 1; status == HBEM_CANCELLED; calls += 1 + calls / 2, attempts++) {
        int countdown = calls;
        hbem_context_set_progress(run.context, cancel_at_zero, &countdown);
        status = far_status(&run, actual, NULL);
    }
    ck_assert_int_eq(status, HBEM_OK);
    ck_assert_int_gt(attempts, 5);
    run_end(&run);
    far_field_of(screen, &SMALL, expected);
    ck_assert_double_eq(relative_difference(DIRECTION_COUNT, actual, expected), 0);
    hbem_screen_free(screen);
}

/* A sweep that is resumed starts at a later wavenumber, with nothing shared. */
START_TEST(earlier_solves_of_the_screen_change_no_bit) {
    hbem_screen *fresh = make_screen("square", NULL);
    hbem_screen *used = make_screen("square", NULL);
    double complex expected[DIRECTION_COUNT];
    double complex actual[DIRECTION_COUNT];
    far_field_of(used, &(Case){.k = 1, .ambient = 2, .tolerance = 1e-6}, actual);
    far_field_of(used, &SMALL, actual);
    far_field_of(fresh, &SMALL, expected);
    ck_assert_double_eq(relative_difference(DIRECTION_COUNT, actual, expected), 0);
    hbem_screen_free(fresh);
    hbem_screen_free(used);
}

/* Which thread takes which task varies from run to run. LAPACK's own rounding may depend on their
 * number. */
START_TEST(threads_change_nothing_but_rounding) {
    hbem_screen *screen = make_screen("square", NULL);
    double complex values[3][DIRECTION_COUNT];
    for (int i = 0; i < 3; i++) {
        omp_set_num_threads(i == 0 ? 1 : 3);
        far_field_of(screen, &SMALL, values[i]);
    }
    ck_assert_double_le(relative_difference(DIRECTION_COUNT, values[1], values[0]), 1e-12);
    ck_assert_double_eq(relative_difference(DIRECTION_COUNT, values[2], values[1]), 0);
    hbem_screen_free(screen);
}

START_TEST(the_memory_limit_leaves_an_honest_result) {
    hbem_screen *screen = make_screen("square", NULL);
    double complex expected[DIRECTION_COUNT];
    double complex actual[DIRECTION_COUNT];
    Run run;
    double estimate = 0;
    run_start(screen, &(Case){.k = 5, .tolerance = 1e-10, .max_memory = 5e6}, &run);
    ck_assert_int_eq(far_status(&run, actual, &estimate), HBEM_TOLERANCE_NOT_REACHED);
    ck_assert_ptr_nonnull(strstr(hbem_context_message(run.context), "the caller's limit"));
    ck_assert_str_eq(hbem_solver_method(run.solver), "multiscale");
    ck_assert_double_lt(estimate, 1e-2);
    run_end(&run);
    far_field_of(screen, &(Case){.k = 5, .tolerance = estimate / 30}, expected);
    ck_assert_double_le(relative_difference(DIRECTION_COUNT, actual, expected), estimate);
    hbem_screen_free(screen);
}

START_TEST(a_fallback_is_noted) {
    hbem_screen *uneven = make_screen(UNEVEN_SQUARE, NULL);
    hbem_screen *square = make_screen("square", NULL);
    double complex expected[DIRECTION_COUNT];
    double complex actual[DIRECTION_COUNT];
    Run run;
    run_start(uneven, &(Case){.k = 1, .max_memory = 5e6}, &run);
    const double estimate = run_far_field(&run, actual);
    ck_assert_str_eq(hbem_solver_method(run.solver), MESH_SEQUENCE_METHOD.name);
    ck_assert_msg(strstr(run.notes, "the multiscale solver gives way"), "notes: %s", run.notes);
    run_end(&run);

    run_start(square, &(Case){.k = 1, .tolerance = 1e-3}, &run);
    run_far_field(&run, expected);
    ck_assert_str_eq(hbem_solver_method(run.solver), "multiscale");
    ck_assert_str_eq(run.notes, "");
    ck_assert_double_le(relative_difference(DIRECTION_COUNT, actual, expected), estimate);
    run_end(&run);
    hbem_screen_free(uneven);
    hbem_screen_free(square);
}

START_TEST(a_method_that_does_not_apply_is_noted) {
    hbem_screen *faint = make_screen("parts: [{screen: square},"
                                     " {screen: cantor-dust, set: {rho: 0.252}, shift: [1.5, 0]}]",
                                     NULL);
    Run run;
    run_start(faint, &(Case){.k = 1, .solver = HBEM_SOLVER_RECURSIVE}, &run);
    ck_assert_str_eq(hbem_solver_method(run.solver), MESH_SEQUENCE_METHOD.name);
    ck_assert_msg(strstr(run.notes, "barely scatters"), "notes: %s", run.notes);
    ck_assert_msg(strstr(run.notes, "recursive solver is passed over"), "notes: %s", run.notes);
    run_end(&run);
    hbem_screen_free(faint);
}

enum { MOST_REPORTS = 400 };

typedef struct {
    const Solver *solver;
    int count;
    double fractions[MOST_REPORTS], operations[MOST_REPORTS];
} FirstPass;

static int record_bases(void *user, const char *stage, double fraction) {
    FirstPass *pass = user;
    if (strcmp(stage, "bases") != 0) {
        return pass->count > 0;
    }
    ck_assert_int_lt(pass->count, MOST_REPORTS);
    pass->fractions[pass->count] = fraction;
    pass->operations[pass->count++] = pass->solver->work.operations;
    return 0;
}

/* The work lies at the top where types repeat, and at the leaves where they multiply. */
START_TEST(the_progress_of_the_bases_follows_their_work) {
    const char *const sources[] = {"square", UNEVEN_SQUARE};
    for (int i = 0; i < 2; i++) {
        hbem_screen *screen = make_screen(sources[i], NULL);
        Run run;
        run_start(screen, &(Case){.k = 2, .ambient = 2, .method = &MULTISCALE_METHOD}, &run);
        FirstPass pass = {.solver = run.solver};
        hbem_context_set_progress(run.context, record_bases, &pass);
        double complex values[DIRECTION_COUNT];
        ck_assert_int_eq(far_status(&run, values, NULL), HBEM_CANCELLED);
        int half = 0;
        while (pass.operations[half] < (pass.operations[0] + pass.operations[pass.count - 1]) / 2) {
            half++;
        }
        ck_assert_double_gt(pass.fractions[half], 0.3);
        ck_assert_double_lt(pass.fractions[half - 1], 0.85);
        run_end(&run);
        hbem_screen_free(screen);
    }
}

/* A patch that split the square down to the other set's children would hold 10^8 pieces. */
START_TEST(a_solid_beside_a_sparse_set_has_small_patches) {
    hbem_screen *screen = make_screen(
        "parts: [square, {screen: cantor-set, set: {rho: 1e-4}, shift: [0, 1.1]}]", NULL);
    Case problem = SMALL;
    problem.max_memory = 1e8;
    double complex rough[DIRECTION_COUNT];
    double complex fine[DIRECTION_COUNT];
    const double estimate = far_field_of(screen, &problem, rough);
    problem.tolerance /= 100;
    far_field_of(screen, &problem, fine);
    ck_assert_double_le(relative_difference(DIRECTION_COUNT, rough, fine), estimate);
    hbem_screen_free(screen);
}

Suite *test_suite(void) {
    return SUITE_OF("multiscale limits", a_cancelled_solve_resumes_to_the_same_bits,
                    earlier_solves_of_the_screen_change_no_bit, threads_change_nothing_but_rounding,
                    the_memory_limit_leaves_an_honest_result, a_fallback_is_noted,
                    a_method_that_does_not_apply_is_noted,
                    a_solid_beside_a_sparse_set_has_small_patches,
                    the_progress_of_the_bases_follows_their_work);
}
