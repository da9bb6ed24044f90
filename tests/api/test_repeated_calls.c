/* link: -Wl,--wrap=calloc,--wrap=realloc,--wrap=free */
/* Calls that are repeated, or made from within a callback. */
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "solver/solver.h"
#include "solver/support/scatter.h"

static atomic_long live_blocks;

void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t size);
void __real_free(void *memory);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *memory, size_t size);
void __wrap_free(void *memory);

void *__wrap_calloc(size_t count, size_t size) {
    live_blocks++;
    return __real_calloc(count, size);
}

void *__wrap_realloc(void *memory, size_t size) {
    live_blocks += !memory;
    return __real_realloc(memory, size);
}

void __wrap_free(void *memory) {
    live_blocks -= memory != NULL;
    __real_free(memory);
}

/* No assertions here: they free memory of their own. */
static bool evaluate_everything(const Run *run, const hbem_options *mesh) {
    const double point[3] = {0.4, 0.05, 0.1};
    hbem_complex values[25]; /* the elements of the Vicsek set at level 2 */
    double section = 0;
    return hbem_near_field(run->context, run->solution, 1, point, values, NULL, NULL) == HBEM_OK &&
           hbem_far_field(run->context, run->solution, 1, point, values, NULL) == HBEM_OK &&
           hbem_cross_sections(run->context, run->solution, &section, NULL) == HBEM_OK &&
           hbem_charges(run->context, run->solution, mesh, values) == HBEM_OK;
}

START_TEST(evaluations_keep_no_memory) {
    const Case cases[] = {{.k = 3, .level = 3, .solver = HBEM_SOLVER_DENSE},
                          {.k = 3, .level = 2, .rule = HBEM_RULE_HIGH_ORDER},
                          {.k = 3, .level = 6, .solver = HBEM_SOLVER_RECURSIVE},
                          {.k = 3, .tolerance = 1e-3, .method = &RECURSIVE_LIMIT_METHOD},
                          {.k = 3, .ambient = 2, .tolerance = 1e-2, .method = &MULTISCALE_METHOD}};
    hbem_screen *screen =
        make_screen(cases[_i].method == &MULTISCALE_METHOD ? "vicsek" : "cantor-dust", NULL);
    Run run;
    run_start(screen, &cases[_i], &run);
    hbem_options *mesh = case_options(run.context, &(Case){.level = 2});
    bool succeeded = true;
    long live[6];
    for (size_t call = 0; call < 6; call++) {
        succeeded &= evaluate_everything(&run, mesh);
        live[call] = live_blocks;
    }
    ck_assert(succeeded);
    ck_assert_int_eq(live[5], live[1]);
    hbem_options_free(mesh);
    run_end(&run);
    hbem_screen_free(screen);
}

START_TEST(a_missed_tolerance_stays_missed) {
    hbem_screen *screen = make_screen("square", NULL);
    Run run;
    run_start(screen, &(Case){.k = 3, .tolerance = 1e-13, .max_memory = 6e6}, &run);
    const double direction[3] = {0, 1, 1};
    hbem_complex value;
    double sections[3];
    for (size_t call = 0; call < 3; call++) {
        ck_assert_int_eq(hbem_cross_sections(run.context, run.solution, &sections[call], NULL),
                         HBEM_TOLERANCE_NOT_REACHED);
        ck_assert_double_eq(sections[call], sections[0]);
        if (call > 0) {
            ck_assert_int_eq(hbem_far_field(run.context, run.solution, 1, direction, &value, NULL),
                             HBEM_TOLERANCE_NOT_REACHED);
        }
    }
    run_end(&run);
    hbem_screen_free(screen);
}

/* Each method, with too little memory for the tolerance. */
static const struct {
    const char *screen;
    Case problem;
} cramped[] = {
    {"square", {.k = 3, .tolerance = 1e-6, .max_memory = 4.5e6, .method = &MULTISCALE_METHOD}},
    {"square", {.k = 3, .tolerance = 2e-3, .max_memory = 6e6, .method = &MESH_SEQUENCE_METHOD}},
    {"cantor-dust",
     {.k = 3, .tolerance = 1e-7, .max_memory = 2e6, .method = &RECURSIVE_LIMIT_METHOD}}};

/* The field at a point of the set is exact whatever the solver, so it vouches for nothing. */
START_TEST(a_point_of_the_set_does_not_turn_a_miss_into_success) {
    hbem_screen *screen = make_screen(cramped[_i].screen, NULL);
    Run run;
    run_start(screen, &cramped[_i].problem, &run);
    double section = 0;
    hbem_complex field;
    for (int call = 0; call < 2; call++) {
        ck_assert_int_eq(hbem_cross_sections(run.context, run.solution, &section, NULL),
                         HBEM_TOLERANCE_NOT_REACHED);
        (void)hbem_near_field(run.context, run.solution, 1, (double[]){0, 0, 0}, &field, NULL,
                              NULL);
        ASSERT_CLOSE(field.re + I * field.im, -1, 1e-15);
    }
    run_end(&run);
    hbem_screen_free(screen);
}

START_TEST(a_stop_for_memory_is_retried_once_the_limit_is_raised) {
    hbem_screen *screen = make_screen(cramped[_i].screen, NULL);
    Run run;
    run_start(screen, &cramped[_i].problem, &run);
    double section = 0;
    ck_assert_int_eq(hbem_cross_sections(run.context, run.solution, &section, NULL),
                     HBEM_TOLERANCE_NOT_REACHED);
    ck_assert_ptr_nonnull(strstr(hbem_context_message(run.context), "the caller's limit"));
    ASSERT_OK(run.context, hbem_context_set_max_memory(run.context, 1e9));
    ASSERT_OK(run.context, hbem_cross_sections(run.context, run.solution, &section, NULL));
    run_end(&run);
    hbem_screen_free(screen);
}

static void count_line(void *user, const char *line) {
    (void)line;
    ++*(int *)user;
}

/* A close source starts the solver afresh. Its charges ask for no refinement, so they leave the
 * solver at its first and coarsest systems. */
START_TEST(a_cross_section_keeps_its_tolerance_after_another_solution_restarts_the_solver) {
    const Method *const methods[] = {&RECURSIVE_LIMIT_METHOD, &MULTISCALE_METHOD};
    const Case problem = {.k = 12, .tolerance = 1e-7, .method = methods[_i]};
    hbem_screen *screen = make_screen("interval", NULL);
    Run run;
    run_start(screen, &problem, &run);
    hbem_context *context = run.context;
    double complex values[DIRECTION_COUNT];
    double before = 0;
    run_far_field(&run, values);
    ASSERT_OK(context, hbem_cross_sections(context, run.solution, &before, NULL));

    hbem_waves *source = NULL;
    hbem_solution *other = NULL;
    hbem_options *mesh = case_options(context, &(Case){.level = 1});
    ASSERT_OK(context, hbem_waves_create(context, 2, &source));
    ASSERT_OK(context, hbem_waves_add_source(context, source, (double[]){-1e-6, 0}));
    ASSERT_OK(context, hbem_solve(context, run.solver, source, &other));
    const size_t first_start = run.solver->serial_at_start;
    ASSERT_OK(context, hbem_charges(context, other, mesh, (hbem_complex *)values));
    ck_assert_uint_gt(run.solver->serial_at_start, first_start);

    int checks = 0;
    double after = 0;
    ASSERT_OK(context, hbem_context_set_trace(context, count_line, &checks));
    ASSERT_OK(context, hbem_cross_sections(context, run.solution, &after, NULL));
    ck_assert_int_gt(checks, 0);
    ASSERT_CLOSE(after, before, 2 * problem.tolerance);
    hbem_solution_free(other);
    hbem_waves_free(source);
    hbem_options_free(mesh);
    run_end(&run);
    hbem_screen_free(screen);
}

typedef struct {
    const hbem_screen *screen;
    int calls;
    bool has_solved;
} Reentry;

/* Plans at every call, and once solves too, which needs what the outer call is still building. */
static int call_the_library(void *user, const char *stage, double fraction) {
    (void)stage;
    (void)fraction;
    Reentry *reentry = user;
    hbem_context *context = NULL;
    ck_assert_int_eq(hbem_context_create(&context), HBEM_OK);
    ASSERT_OK(context, hbem_solver_plan(context, reentry->screen, NULL, 2, NULL, NULL, NULL));
    if (++reentry->calls == 2) {
        double capacity = 0;
        ASSERT_OK(context,
                  hbem_capacity(context, reentry->screen, NULL, &capacity, NULL, NULL, NULL));
        reentry->has_solved = capacity > 0;
    }
    hbem_context_free(context);
    return 0;
}

START_TEST(a_callback_may_use_the_same_screen) {
    const char *const names[] = {"cantor-set", "interval"};
    const double capacities[] = {0.220949102189507, 0.25};
    hbem_screen *screen = make_screen(names[_i], NULL);
    Reentry reentry = {.screen = screen};
    hbem_context *context = NULL;
    ck_assert_int_eq(hbem_context_create(&context), HBEM_OK);
    ASSERT_OK(context, hbem_context_set_progress(context, call_the_library, &reentry));
    double capacity = 0;
    ASSERT_OK(context, hbem_capacity(context, screen, NULL, &capacity, NULL, NULL, NULL));
    ASSERT_CLOSE(capacity, capacities[_i], 1e-4);
    ck_assert(reentry.has_solved);
    hbem_context_free(context);
    hbem_screen_free(screen);
}

/* The interval's capacity is a quarter of its length. Integrands run on several threads. */
typedef struct {
    const hbem_screen *interval;
    atomic_bool was_called;
    double capacity;
} Nested;

static void solve_once(Nested *nested) {
    hbem_context *context = NULL;
    if (!atomic_exchange(&nested->was_called, true) && hbem_context_create(&context) == HBEM_OK) {
        (void)hbem_capacity(context, nested->interval, NULL, &nested->capacity, NULL, NULL, NULL);
        hbem_context_free(context);
    }
}

static void solving_listener(void *user, const char *line) {
    (void)line;
    solve_once(user);
}

static int solving_field(void *user, size_t count, const double *points, hbem_complex *values) {
    (void)points;
    solve_once(user);
    for (size_t i = 0; i < count; i++) {
        values[i] = (hbem_complex){1, 0};
    }
    return 0;
}

static int solving_integrand(void *user, size_t count, const double *x, const double *y,
                             hbem_complex *values) {
    (void)y;
    return solving_field(user, count, x, values);
}

START_TEST(every_kind_of_callback_may_solve) {
    hbem_screen *screen = make_screen("interval", NULL);
    Nested field = {.interval = screen};
    Nested trace = {.interval = screen};
    Nested note = {.interval = screen};
    Nested integrand = {.interval = screen};
    Run run;
    run_start(screen, &(Case){.k = 3, .field = solving_field, .user = &field}, &run);
    hbem_context *context = run.context;
    ASSERT_OK(context, hbem_context_set_trace(context, solving_listener, &trace));
    double section = 0;
    ASSERT_OK(context, hbem_cross_sections(context, run.solution, &section, NULL));

    ASSERT_OK(context, hbem_context_set_notes(context, solving_listener, &note));
    hbem_options *too_coarse = case_options(context, &(Case){.level = 1});
    hbem_solver *solver = NULL;
    ASSERT_OK(context, hbem_solver_create(context, screen, too_coarse, 30, &solver));

    hbem_options *threaded = NULL;
    ASSERT_OK(context, hbem_options_create(context, &threaded));
    ASSERT_OK(context, hbem_options_set_level(threaded, 16));
    hbem_integral mass;
    ASSERT_OK(context,
              hbem_integrate(context, screen, threaded, solving_integrand, &integrand, &mass));
    ASSERT_CLOSE(mass.value.re, 1, 1e-12);

    ASSERT_CLOSE(field.capacity, 0.25, 1e-4);
    ASSERT_CLOSE(trace.capacity, 0.25, 1e-4);
    ASSERT_CLOSE(note.capacity, 0.25, 1e-4);
    ASSERT_CLOSE(integrand.capacity, 0.25, 1e-4);
    hbem_solver_free(solver);
    hbem_options_free(too_coarse);
    hbem_options_free(threaded);
    run_end(&run);
    hbem_screen_free(screen);
}

static void count_refinement(void *user, const char *line) {
    ck_assert_ptr_nonnull(strstr(line, "recursive solve"));
    ck_assert_ptr_nonnull(strstr(line, "difference"));
    ++*(int *)user;
}

START_TEST(each_refinement_is_traced) {
    hbem_screen *screen = make_screen("cantor-set", NULL);
    Run run;
    run_start(screen, &(Case){.k = 3}, &run);
    int lines = 0;
    ASSERT_OK(run.context, hbem_context_set_trace(run.context, count_refinement, &lines));
    double section = 0;
    ASSERT_OK(run.context, hbem_cross_sections(run.context, run.solution, &section, NULL));
    ck_assert_int_ge(lines, 2);
    ck_assert_str_eq(hbem_solver_method(run.solver), "recursive");
    run_end(&run);
    hbem_screen_free(screen);
}

Suite *test_suite(void) {
    Suite *suite = SUITE_OF("repeated calls", a_missed_tolerance_stays_missed,
                            every_kind_of_callback_may_solve, each_refinement_is_traced);
    add_loop_test(suite, evaluations_keep_no_memory, 5);
    add_loop_test(suite, a_callback_may_use_the_same_screen, 2);
    add_loop_test(suite, a_point_of_the_set_does_not_turn_a_miss_into_success, COUNT_OF(cramped));
    add_loop_test(suite, a_stop_for_memory_is_retried_once_the_limit_is_raised, COUNT_OF(cramped));
    add_loop_test(
        suite, a_cross_section_keeps_its_tolerance_after_another_solution_restarts_the_solver, 2);
    return suite;
}
