#include "solver/support/scatter.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "api/handles.h"
#include "core/random.h"

hbem_screen *make_screen(const char *source, const char *setting) {
    hbem_context *context = NULL;
    hbem_screen *screen = NULL;
    const char *settings[] = {setting, NULL};
    ck_assert_int_eq(hbem_context_create(&context), HBEM_OK);
    ASSERT_OK(context, (strchr(source, ':') ? hbem_screen_parse : hbem_screen_load)(
                           context, source, settings, &screen));
    hbem_context_free(context);
    return screen;
}

/* Each map takes the unit ball into itself, with room between the images. The whole is then turned
 * by the angle, scaled and shifted. */
hbem_screen *seeded_screen(unsigned seed, int n, double scale, const double *shift, double angle) {
    const size_t count = n == 1 ? 2 : 4;
    uint64_t state = seed;
    const double sizes[2] = {0.3 + 0.04 * random_signed(&state),
                             0.32 + 0.03 * random_signed(&state)};
    double ratios[4];
    double matrices[16];
    double shifts[8];
    for (size_t m = 0; m < count; m++) {
        const double place = 2 * M_PI * (double)m / (double)count + angle;
        const double mirror = random_signed(&state) < 0 ? -1 : 1;
        const double turn = M_PI * random_signed(&state) + (1 - mirror) * angle;
        const double matrix[4] = {n == 1 ? mirror : cos(turn), -mirror * sin(turn), sin(turn),
                                  mirror * cos(turn)};
        const size_t size = (size_t)n;
        ratios[m] = sizes[m % 2];
        memcpy(matrices + m * size * size, matrix, size * size * sizeof *matrix);
        for (size_t a = 0; a < size; a++) {
            double *own = &shifts[m * size + a];
            *own = scale * (1 - ratios[m]) * (a == 0 ? cos(place) : sin(place));
            for (size_t b = 0; shift && b < size; b++) {
                *own += ((a == b) - ratios[m] * matrix[a * size + b]) * shift[b];
            }
        }
    }
    hbem_context *context = NULL;
    hbem_screen *screen = NULL;
    ck_assert_int_eq(hbem_context_create(&context), HBEM_OK);
    ASSERT_OK(context, hbem_screen_create(context, n, count, ratios, matrices, shifts, &screen));
    hbem_context_free(context);
    return screen;
}

hbem_options *case_options(hbem_context *context, const Case *problem) {
    hbem_options *options = NULL;
    ASSERT_OK(context, hbem_options_create(context, &options));
    options->method = problem->method;
    options->top = problem->top;
    if (problem->ambient > 0) {
        hbem_options_set_ambient(options, problem->ambient);
    }
    if (problem->tolerance > 0) {
        hbem_options_set_tolerance(options, problem->tolerance);
    }
    if (problem->level > 0) {
        hbem_options_set_level(options, problem->level);
        hbem_options_set_rule(options, problem->rule);
    }
    hbem_options_set_solver(options, problem->solver);
    if (problem->quad_level_plus_one > 0) {
        hbem_options_set_quad_level(options, problem->quad_level_plus_one - 1);
    }
    if (problem->collocation_map > 0) {
        hbem_options_set_collocation(options, problem->collocation_map);
    }
    return options;
}

static void keep_note(void *user, const char *note) {
    Run *run = user;
    const size_t used = strlen(run->notes);
    (void)snprintf(run->notes + used, sizeof run->notes - used, "%s\n", note);
}

void run_start(const hbem_screen *screen, const Case *problem, Run *run) {
    static const double oblique[3] = {0.3, -0.5, -0.8};
    *run = (Run){.ambient = problem->ambient > 0 ? problem->ambient : hbem_screen_ambient(screen)};
    ck_assert_int_eq(hbem_context_create(&run->context), HBEM_OK);
    hbem_context *context = run->context;
    hbem_context_set_notes(context, keep_note, run);
    if (problem->max_memory > 0) {
        hbem_context_set_max_memory(context, problem->max_memory);
    }
    hbem_options *options = case_options(context, problem);
    hbem_waves *waves = NULL;
    ASSERT_OK(context, hbem_waves_create(context, run->ambient, &waves));
    if (problem->source) {
        ASSERT_OK(context, hbem_waves_add_source(context, waves, problem->source));
    } else if (problem->field) {
        ASSERT_OK(context, hbem_waves_add_field(context, waves, problem->field, problem->user));
    } else {
        ASSERT_OK(context, hbem_waves_add_plane(context, waves,
                                                problem->direction ? problem->direction : oblique));
    }
    ASSERT_OK(context, hbem_solver_create(context, screen, options, problem->k, &run->solver));
    ASSERT_OK(context, hbem_solve(context, run->solver, waves, &run->solution));
    hbem_waves_free(waves);
    hbem_options_free(options);
}

void run_end(Run *run) {
    hbem_solution_free(run->solution);
    hbem_solver_free(run->solver);
    hbem_context_free(run->context);
}

void spread_directions(int ambient, double *directions) {
    for (int j = 0; j < DIRECTION_COUNT; j++) {
        const double z = ambient == 3 ? (2.0 * j + 1) / (double)DIRECTION_COUNT - 1 : 0;
        const double direction[3] = {sqrt(1 - z * z) * cos(2.4 * j), sqrt(1 - z * z) * sin(2.4 * j),
                                     z};
        memcpy(directions + (size_t)(j * ambient), direction, (size_t)ambient * sizeof(double));
    }
}

double run_far_field(const Run *run, double complex *values) {
    double directions[3 * DIRECTION_COUNT];
    spread_directions(run->ambient, directions);
    double error = 0;
    ASSERT_OK(run->context, hbem_far_field(run->context, run->solution, DIRECTION_COUNT, directions,
                                           (hbem_complex *)values, &error));
    return error;
}

double far_field_of(const hbem_screen *screen, const Case *problem, double complex *values) {
    Run run;
    run_start(screen, problem, &run);
    const double error = run_far_field(&run, values);
    run_end(&run);
    return error;
}

double near_field_of(const hbem_screen *screen, const Case *problem, size_t count,
                     const double *points, double complex *scattered) {
    Run run;
    run_start(screen, problem, &run);
    double error = 0;
    ASSERT_OK(run.context, hbem_near_field(run.context, run.solution, count, points,
                                           (hbem_complex *)scattered, NULL, &error));
    run_end(&run);
    return error;
}

double capacity_of(const hbem_screen *screen, const Case *problem, double *capacity) {
    hbem_context *context = NULL;
    ck_assert_int_eq(hbem_context_create(&context), HBEM_OK);
    hbem_options *options = case_options(context, problem);
    double error = 0;
    ASSERT_OK(context, hbem_capacity(context, screen, options, capacity, &error, NULL, NULL));
    hbem_options_free(options);
    hbem_context_free(context);
    return error;
}

double relative_difference(size_t count, const double complex *actual,
                           const double complex *expected) {
    double difference = 0;
    double size = 0;
    for (size_t i = 0; i < count; i++) {
        ck_assert(isfinite(cabs(actual[i])) && isfinite(cabs(expected[i])));
        difference = fmax(difference, cabs(actual[i] - expected[i]));
        size = fmax(size, cabs(expected[i]));
    }
    return difference / size;
}

void add_loop_test(Suite *suite, const TTest *test, int count) {
    TCase *test_case = tcase_create(test->name);
    tcase_add_loop_test(test_case, test, 0, count);
    suite_add_tcase(suite, test_case);
}
