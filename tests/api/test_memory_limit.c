/* link: -Wl,--wrap=calloc,--wrap=realloc,--wrap=free */
/* The limit on memory, against the bytes that are really allocated. */
#include <malloc.h>
#include <math.h>
#include <stdatomic.h>
#include <string.h>

#include "solver/support/scatter.h"

static atomic_long live_bytes, peak_bytes;

void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t size);
void __real_free(void *memory);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *memory, size_t size);
void __wrap_free(void *memory);

static void *counted(void *memory) {
    const long bytes = (long)malloc_usable_size(memory);
    const long live = atomic_fetch_add(&live_bytes, bytes) + bytes;
    long peak = peak_bytes;
    while (live > peak && !atomic_compare_exchange_weak(&peak_bytes, &peak, live)) {
    }
    return memory;
}

void *__wrap_calloc(size_t count, size_t size) {
    return counted(__real_calloc(count, size));
}

void *__wrap_realloc(void *memory, size_t size) {
    live_bytes -= (long)malloc_usable_size(memory);
    return counted(__real_realloc(memory, size));
}

void __wrap_free(void *memory) {
    live_bytes -= (long)malloc_usable_size(memory);
    __real_free(memory);
}

enum { MOST_WAVES = 1200, MOST_DIRECTIONS = 100000 };

typedef struct {
    const char *screen;
    Case problem;
    size_t waves, directions;
} Load;

typedef struct {
    hbem_status status;
    double peak; /* over the limit */
    char message[200];
} Usage;

static double directions[3 * MOST_DIRECTIONS];
static hbem_complex values[MOST_DIRECTIONS];

static Usage use_memory(const Load *load) {
    hbem_screen *screen = make_screen(load->screen, NULL);
    Context context = {.max_memory = load->problem.max_memory};
    hbem_options *options = case_options(&context, &load->problem);
    hbem_waves *waves = NULL;
    ASSERT_OK(&context, hbem_waves_create(&context, 3, &waves));
    for (size_t w = 0; w < load->waves; w++) {
        ASSERT_OK(&context,
                  hbem_waves_add_plane(&context, waves, (double[]){cos((double)w), 1, -1}));
    }
    for (size_t i = 0; i < 3 * load->directions; i++) {
        directions[i] = cos((double)i);
    }
    hbem_solver *solver = NULL;
    hbem_solution *solution = NULL;
    const long before = live_bytes;
    peak_bytes = before;
    Usage usage = {.status =
                       hbem_solver_create(&context, screen, options, load->problem.k, &solver)};
    if (usage.status == HBEM_OK) {
        usage.status = hbem_solve(&context, solver, waves, &solution);
    }
    if (usage.status == HBEM_OK) {
        usage.status =
            hbem_far_field(&context, solution, load->directions, directions, values, NULL);
    }
    usage.peak = (double)(peak_bytes - before) / context.max_memory;
    memcpy(usage.message, context.message, sizeof usage.message - 1);
    hbem_solution_free(solution);
    hbem_solver_free(solver);
    hbem_waves_free(waves);
    hbem_options_free(options);
    hbem_screen_free(screen);
    return usage;
}

/* In turn, most of the memory goes to skeletons, blocks, small bases, the iteration, the charges of
 * many waves, and the values in many directions. */
static const Load loads[] = {
    {"cantor-cube", {.k = 10, .tolerance = 1e-10, .max_memory = 3e7}, 1, 1},
    {"square", {.k = 5, .tolerance = 1e-11, .max_memory = 1.5e7}, 1, 1},
    {"heighway-dragon", {.k = 7, .tolerance = 1e-9, .max_memory = 3e7}, 1, 1},
    {"square", {.k = 100, .tolerance = 1e-8, .max_memory = 2e7}, 1, 1},
    {"square", {.k = 10, .tolerance = 1e-9, .max_memory = 2e7}, 200, 1},
    {"cantor-dust", {.k = 10, .tolerance = 1e-12, .max_memory = 1.5e7}, 1, MOST_DIRECTIONS}};

/* What a screen keeps for later solves may add a tenth. */
START_TEST(refinement_fills_the_limit_and_stops) {
    const Usage usage = use_memory(&loads[_i]);
    ck_assert_msg(usage.status == HBEM_TOLERANCE_NOT_REACHED, "%s", usage.message);
    ck_assert_double_lt(usage.peak, 1.1);
    ck_assert_double_gt(usage.peak, 0.5);
}

START_TEST(what_cannot_be_held_is_refused_by_name) {
    const Load refused[] = {
        {"square", {.k = 40, .tolerance = 1e-2, .max_memory = 2e7}, MOST_WAVES, 1},
        {"cantor-dust", {.k = 1, .tolerance = 1e-2, .max_memory = 4e6}, 1, MOST_DIRECTIONS}};
    const Usage usage = use_memory(&refused[_i]);
    ck_assert_int_eq(usage.status, HBEM_OUT_OF_MEMORY);
    ck_assert_msg(strstr(usage.message, _i == 0 ? "fewer waves" : "fewer directions"), "%s",
                  usage.message);
    ck_assert_double_lt(usage.peak, 1);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("memory limit");
    add_loop_test(suite, refinement_fills_the_limit_and_stops, COUNT_OF(loads));
    add_loop_test(suite, what_cannot_be_held_is_refused_by_name, 2);
    return suite;
}
