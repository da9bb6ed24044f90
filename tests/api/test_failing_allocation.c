/* link: -Wl,--wrap=calloc,--wrap=realloc,--wrap=free,--wrap=attractor_volume */
/* Allocations fail one at a time. The call must say so, the same call must then succeed on the same
 * handles, the results must be those of an undisturbed run, and no block may be left.
 *
 * In a long run, of allocations with the same innermost callers only the first fails. Set
 * HBEM_TEST_EVERY_ALLOCATION to fail them all. */
#include "api/handles.h"
#include "core/random.h"
#include "io/reading.h"
#include "io/table/list.h"
#include "solver/multiscale/top/iterative.h"
#include "solver/multiscale/top/multiscale_method.h"
#include "solver/recursive/recursive_method.h"

#include <execinfo.h>
#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

enum { SHORT_RUN = 200, CALLERS = 5, SITE_SLOTS = 1 << 16, MOST_TARGETS = 4096 };

static struct {
    bool is_surveying;
    size_t count, failing; /* counted from 1 */
    long live;
    bool is_visited[SITE_SLOTS];
    size_t targets[MOST_TARGETS], target_count;
} heap;

static void survey(void) {
    void *callers[CALLERS + 2];
    const int depth = backtrace(callers, CALLERS + 2);
    uint64_t site = 0;
    for (int i = 0; i < depth; i++) {
        site ^= (uintptr_t)callers[i] - (uintptr_t)&heap;
        site = random_bits(&site);
    }
    if (!heap.is_visited[site % SITE_SLOTS] && heap.target_count < MOST_TARGETS) {
        heap.is_visited[site % SITE_SLOTS] = true;
        heap.targets[heap.target_count++] = heap.count;
    }
}

static bool must_fail(void) {
    heap.count++;
    if (heap.is_surveying) {
        survey();
    }
    return heap.count == heap.failing;
}

/* The linker's names are reserved ones, so they appear only as labels. */
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *block, size_t size) __asm__("__real_realloc");
void real_free(void *block) __asm__("__real_free");
void *counted_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *counted_realloc(void *block, size_t size) __asm__("__wrap_realloc");
void counted_free(void *block) __asm__("__wrap_free");

void *counted_calloc(size_t count, size_t size) {
    void *block = must_fail() ? NULL : real_calloc(count, size);
    heap.live += block != NULL;
    return block;
}

void *counted_realloc(void *block, size_t size) {
    void *moved = must_fail() ? NULL : real_realloc(block, size);
    heap.live += moved && !block;
    return moved;
}

void counted_free(void *block) {
    heap.live -= block != NULL;
    real_free(block);
}

Status real_volume(Context *context, const Shape *attractor, double *volume,
                   double *error) __asm__("__real_attractor_volume");
Status known_area(Context *context, const Shape *attractor, double *volume,
                  double *error) __asm__("__wrap_attractor_volume");

/* The square's area would take most of each run. A length goes through the same code. */
Status known_area(Context *context, const Shape *attractor, double *volume, double *error) {
    (void)context;
    (void)attractor;
    *volume = 0.5;
    *error = 0;
    return HBEM_OK;
}

typedef struct Run Run;

typedef struct {
    const char *name;
    Status (*work)(Run *run);
    const char *screen;
    double tolerance; /* 0 for a mesh of level 2 */
    hbem_rule rule;
    hbem_solver_kind solver;
    int collocation_map;
    const Method *method;
    const TopSolver *top; /* with a wavenumber at which it applies */
} Scenario;

struct Run {
    const Scenario *problem;
    hbem_context *context;
    hbem_screen *screen;
    hbem_options *options, *mesh;
    hbem_waves *waves;
    hbem_solver *solver;
    hbem_solution *solution;
    Pool pool;
    int refusals;
    bool was_unexplained;
    hbem_complex results[8];
};

static bool should_repeat(Run *run, Status status) {
    if (status != HBEM_OUT_OF_MEMORY || run->refusals++ > 0) {
        return false;
    }
    if (run->context) {
        run->was_unexplained = !strstr(run->context->message, "memory");
    }
    return true;
}

#define STEP(call)                                                                                 \
    for (Status step = (call); step != HBEM_OK; step = (call)) {                                   \
        if (!should_repeat(run, step)) {                                                           \
            return step;                                                                           \
        }                                                                                          \
    }

static Status read_files(Run *run) {
    const char *const settings[] = {"a=1/5", NULL};
    STEP(hbem_screen_load(run->context, run->problem->screen, settings, &run->screen))
    run->results[0].re = hbem_screen_diameter(run->screen);
    run->results[1].re = (double)strlen(hbem_screen_yaml(run->screen));
    Grid grid;
    STEP(parse_grid(run->context, &run->pool, "0:pi:1x1,2", 2, &grid))
    run->results[2].re = (double)grid.point_count;
    PointList points;
    STEP(read_points(run->context, INPUTS "points-spreadsheet.csv", 2, &points))
    run->results[3].re = points.coordinates[5];
    free(points.coordinates);
    return HBEM_OK;
}

static Status prepare(Run *run) {
    const Scenario *problem = run->problem;
    STEP(hbem_screen_parse(run->context, problem->screen, NULL, &run->screen))
    STEP(hbem_options_create(run->context, &run->options))
    STEP(hbem_options_create(run->context, &run->mesh))
    TRY(hbem_options_set_level(run->mesh, 2));
    run->options->method = problem->method;
    run->options->top = problem->top;
    if (problem->tolerance > 0) {
        return hbem_options_set_tolerance(run->options, problem->tolerance);
    }
    TRY(problem->rule ? hbem_options_set_rule(run->options, problem->rule) : HBEM_OK);
    TRY(problem->solver ? hbem_options_set_solver(run->options, problem->solver) : HBEM_OK);
    TRY(problem->collocation_map
            ? hbem_options_set_collocation(run->options, problem->collocation_map)
            : HBEM_OK);
    return hbem_options_set_level(run->options, problem->solver == HBEM_SOLVER_RECURSIVE ? 6 : 2);
}

static Status examine(Run *run) {
    STEP(hbem_screen_create(run->context, 2, 3, (const double[]){0.3, 0.3, 0.2}, NULL,
                            (const double[]){0, 0, 1, 0, 0, 1}, &run->screen))
    STEP(hbem_options_create(run->context, &run->mesh))
    TRY(hbem_options_set_level(run->mesh, 2));
    Context *context = run->context;
    hbem_complex *results = run->results;
    hbem_separation separation = HBEM_DISJOINT;
    double list[6];
    STEP(hbem_screen_separation(context, run->screen, &separation, &results[0].re, &results[0].im))
    STEP(hbem_screen_mesh_gaps(context, run->screen, run->mesh, &results[1].re, list))
    STEP(hbem_screen_fixed_points(context, run->screen, list))
    STEP(hbem_options_set_weights(run->mesh, 3, (const double[]){0.5, 0.25, 0.25}) == HBEM_OK
             ? HBEM_OK
             : FAIL(context, HBEM_OUT_OF_MEMORY, "no memory"))
    STEP(hbem_screen_thresholds(context, run->screen, run->mesh, list, &results[2].re))
    STEP(hbem_mesh_count(context, run->screen, run->mesh, &results[3].re))
    STEP(hbem_mesh_elements(context, run->screen, run->mesh, 4, 1, list, NULL, &results[4].re))
    return HBEM_OK;
}

static int cosine(void *user, size_t count, const double *x, const double *y,
                  hbem_complex *values) {
    (void)user;
    for (size_t i = 0; i < count; i++) {
        values[i] = (hbem_complex){cos(x[i] - (y ? y[i] : 0)), 0};
    }
    return 0;
}

static Status integrate(Run *run) {
    TRY(prepare(run));
    Context *context = run->context;
    const hbem_screen *screen = run->screen;
    hbem_integral integrals[6];
    STEP(hbem_integrate(context, screen, run->options, cosine, NULL, &integrals[0]))
    STEP(hbem_integrate_double(context, screen, screen, run->options, cosine, NULL, &integrals[1]))
    STEP(hbem_integrate_potential(context, screen, run->options, 0.1, 1, &integrals[2]))
    STEP(hbem_integrate_energy(context, screen, run->options, 0.1, &integrals[3]))
    STEP(hbem_integrate_helmholtz(context, screen, run->options, 2, &integrals[4]))
    hbem_options_free(run->mesh);
    STEP(hbem_options_create(context, &run->mesh))
    TRY(hbem_options_set_chaos(run->mesh, 100, 1));
    STEP(hbem_integrate(context, screen, run->mesh, cosine, NULL, &integrals[5]))
    for (size_t i = 0; i < COUNT_OF(integrals); i++) {
        run->results[i] = integrals[i].value;
    }
    return HBEM_OK;
}

static Status scatter(Run *run) {
    TRY(prepare(run));
    Context *context = run->context;
    const double point[] = {0.5, 2, 1};
    const double close_point[] = {0.3, 0.01, 0};
    hbem_complex *results = run->results;
    hbem_complex charges[2 * 64];
    STEP(hbem_waves_create(context, hbem_screen_ambient(run->screen), &run->waves))
    STEP(hbem_waves_add_plane(context, run->waves, point))
    STEP(hbem_waves_add_source(context, run->waves, (const double[]){3, -2, 1}))
    STEP(hbem_solver_plan(context, run->screen, run->options, 1, run->waves, NULL, NULL))
    STEP(hbem_solver_create(context, run->screen, run->options, run->problem->top ? 300 : 1,
                            &run->solver))
    STEP(hbem_solve(context, run->solver, run->waves, &run->solution))
    STEP(hbem_far_field(context, run->solution, 1, point, results, NULL))
    STEP(hbem_near_field(context, run->solution, 1,
                         run->problem->method == &MULTISCALE_METHOD ? close_point : point,
                         results + 2, results + 4, NULL))
    double sections[2];
    STEP(hbem_cross_sections(context, run->solution, sections, NULL))
    STEP(hbem_charges(context, run->solution, run->mesh, charges))
    results[6].re = sections[0];
    results[7] = charges[1];
    return HBEM_OK;
}

static Status measure(Run *run) {
    TRY(prepare(run));
    STEP(real_volume(run->context, run->screen->shape, &run->results[0].re, NULL))
    return HBEM_OK;
}

static Status penetrate(Run *run) {
    TRY(prepare(run));
    Context *context = run->context;
    const double inner_point[] = {0.3, 0.2};
    hbem_complex *results = run->results;
    TRY(hbem_options_set_ambient(run->options, 2));
    TRY(hbem_options_set_index(run->options, 1.3, 0.1));
    STEP(hbem_waves_create(context, 2, &run->waves))
    STEP(hbem_waves_add_plane(context, run->waves, inner_point))
    STEP(hbem_solver_create(context, run->screen, run->options, 1, &run->solver))
    STEP(hbem_solve(context, run->solver, run->waves, &run->solution))
    STEP(hbem_absorption_cross_sections(context, run->solution, &results[0].re))
    STEP(hbem_near_field(context, run->solution, 1, inner_point, results + 1, results + 2, NULL))
    return HBEM_OK;
}

static int falling_wave(void *user, size_t count, const double *points, hbem_complex *values) {
    (void)user;
    for (size_t i = 0; i < count; i++) {
        const double phase = -points[2 * i + 1];
        values[i] = (hbem_complex){cos(phase), sin(phase)};
    }
    return 0;
}

static Status pass_through(Run *run) {
    TRY(prepare(run));
    Context *context = run->context;
    const double beyond[] = {0.5, -2};
    hbem_complex *results = run->results;
    double sections[2];
    TRY(hbem_options_set_aperture(run->options, 1));
    STEP(hbem_waves_create(context, 2, &run->waves))
    STEP(hbem_waves_add_plane(context, run->waves, beyond))
    STEP(hbem_waves_add_field_from(context, run->waves, falling_wave, NULL, 1))
    STEP(hbem_solver_create(context, run->screen, run->options, 1, &run->solver))
    STEP(hbem_solve(context, run->solver, run->waves, &run->solution))
    STEP(hbem_far_field(context, run->solution, 1, beyond, results, NULL))
    STEP(hbem_near_field(context, run->solution, 1, beyond, results + 2, results + 4, NULL))
    STEP(hbem_transmission_cross_sections(context, run->solution, sections))
    results[6] = (hbem_complex){sections[0], sections[1]};
    return HBEM_OK;
}

static Status assemble_and_charge(Run *run) {
    TRY(prepare(run));
    hbem_complex matrix[16];
    double charges[4];
    STEP(hbem_assemble(run->context, run->screen, run->mesh, 1, matrix))
    STEP(hbem_capacity(run->context, run->screen, run->options, &run->results[0].re, NULL,
                       run->mesh, charges))
    run->results[1] = matrix[1];
    run->results[2].re = charges[1];
    return HBEM_OK;
}

#define CANTOR "maps: [{ratio: 0.25, shift: 0}, {ratio: 0.25, shift: 0.75}]"
#define INTERVAL "maps: [{ratio: 0.5, shift: 0}, {ratio: 0.5, shift: 0.5}]"
#define SQUARE "parts: [square]"

static const Scenario problems[] = {
    {"files", read_files, .screen = "whole.yaml"},
    {"geometry", examine, .screen = NULL},
    {"barycentre integrals", integrate, .screen = CANTOR},
    {"high-order integrals", integrate, INTERVAL, .tolerance = 1e-4},
    {"dense", scatter, "ambient: 3\nparts: [square, {screen: {" CANTOR "}, shift: 2}]",
     .solver = HBEM_SOLVER_DENSE},
    {"collocation", scatter, CANTOR, .collocation_map = 1},
    {"high-order", scatter, INTERVAL, .rule = HBEM_RULE_HIGH_ORDER},
    {"recursive", scatter, CANTOR, .solver = HBEM_SOLVER_RECURSIVE},
    {"limit", scatter, CANTOR, .tolerance = 1e-2, .method = &RECURSIVE_LIMIT_METHOD},
    {"touching limit", scatter, INTERVAL, .tolerance = 1e-1, .method = &RECURSIVE_LIMIT_METHOD},
    {"multiscale", scatter, INTERVAL, .tolerance = 1e-1, .method = &MULTISCALE_METHOD},
    {"volume", measure, .screen = INTERVAL},
    {"medium on a mesh", penetrate, .screen = SQUARE},
    {"medium", penetrate, SQUARE, .tolerance = 1e-1, .method = &MULTISCALE_METHOD},
    {"aperture", pass_through, CANTOR, .tolerance = 1e-2, .method = &RECURSIVE_LIMIT_METHOD},
    {"iteration", scatter, CANTOR, .tolerance = 1e-1, .method = &MULTISCALE_METHOD,
     .top = &ITERATIVE_TOP},
    {"multiscale capacity", assemble_and_charge, INTERVAL, .tolerance = 1e-1,
     .method = &MULTISCALE_METHOD},
    {"capacity", assemble_and_charge, CANTOR, .tolerance = 1e-2,
     .method = &RECURSIVE_LIMIT_METHOD}};

static Status work(Run *run) {
    STEP(hbem_context_create(&run->context))
    return run->problem->work(run);
}

/* Returns the number of allocations. */
static size_t perform(const Scenario *problem, size_t failing, Run *run) {
    *run = (Run){.problem = problem};
    heap.count = 0;
    heap.live = 0;
    heap.failing = failing;
    const Status status = work(run);
    const Context last = run->context ? *run->context : (Context){0};
    hbem_solution_free(run->solution);
    hbem_solver_free(run->solver);
    hbem_waves_free(run->waves);
    hbem_options_free(run->options);
    hbem_options_free(run->mesh);
    hbem_screen_free(run->screen);
    hbem_context_free(run->context);
    pool_free(&run->pool);
    const size_t count = heap.count;
    const long live = heap.live;
    heap.failing = 0;
    heap.is_surveying = false;
    ck_assert_msg(status == HBEM_OK && live == 0 && !run->was_unexplained,
                  "%s, allocation %zu: status %d, %ld blocks left, message: %s", problem->name,
                  failing, status, live, last.message);
    return count;
}

static void write_union_files(void) {
    enter_scratch("allocation");
    write_file("whole.yaml", "parameters: {b: 2*a, a: 1}\nweights: [1/4, 3/4]\nparts:\n"
                             "- &p {screen: cantor-set, set: {rho: b}, rotation_deg: 30\xB0}\n"
                             "- {screen: 'koch.ifs:k', shift: (0, 3), scale: 0,5}\n");
    write_file("koch.ifs", "k {\n.5 .289 .289 -.5 0 0\n.5 -.289 -.289 -.5 .5 .289\n}\n");
}

START_TEST(each_failure_is_reported_and_harmless) {
    omp_set_num_threads(1);
    const Scenario *problem = &problems[_i];
    if (problem->work == read_files) {
        write_union_files();
    }
    Run clean;
    heap.is_surveying = true;
    const size_t count = perform(problem, 0, &clean);
    const bool fails_all = count <= SHORT_RUN || getenv("HBEM_TEST_EVERY_ALLOCATION");
    for (size_t i = 0; i < (fails_all ? count : heap.target_count); i++) {
        const size_t failing = fails_all ? i + 1 : heap.targets[i];
        Run run;
        (void)perform(problem, failing, &run);
        bool is_same = true;
        for (size_t r = 0; r < COUNT_OF(run.results); r++) {
            const hbem_complex a = run.results[r];
            const hbem_complex b = clean.results[r];
            is_same &= hypot(a.re - b.re, a.im - b.im) <= 1e-12 * hypot(b.re, b.im);
        }
        /* The multiscale method answers a failure at its start with a second, coarsest start. */
        const bool has_recovered = run.refusals == 0 && problem->method == &MULTISCALE_METHOD;
        ck_assert_msg((run.refusals == 1 || has_recovered) && is_same,
                      "%s, allocation %zu: %d refusals, %s results", problem->name, failing,
                      run.refusals, is_same ? "same" : "other");
    }
}

Suite *test_suite(void) {
    Suite *suite = suite_create("failing allocation");
    TCase *test_case = tcase_create("failing allocation");
    tcase_add_loop_test(test_case, each_failure_is_reported_and_harmless, 0, COUNT_OF(problems));
    suite_add_tcase(suite, test_case);
    return suite;
}
