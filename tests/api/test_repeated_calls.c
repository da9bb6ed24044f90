/* link: -Wl,--wrap=calloc,--wrap=realloc,--wrap=free */
/* Calls that are repeated, or made from within a callback. */
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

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
    hbem_complex values[16];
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
                          {.k = 3, .tolerance = 1e-3}};
    hbem_screen *screen = make_screen("cantor-dust", NULL);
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
    run_start(screen, &(Case){.k = 3, .tolerance = 1e-13, .max_memory = 2e7}, &run);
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
    add_loop_test(suite, evaluations_keep_no_memory, 4);
    add_loop_test(suite, a_callback_may_use_the_same_screen, 2);
    return suite;
}
