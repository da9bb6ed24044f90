#include "trial.h"

#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/handles.h"
#include "core/memory.h"
#include "solver/multiscale/top/multiscale_method.h"

/* The reference aims this far below the estimate under test, but no lower than the second. */
static const double reference_margin = 1.0 / 30, tightest_reference = 1e-12;

typedef struct {
    const Trial *trial;
    const double *centre;
} Multipole;

typedef struct {
    Multipole multipoles[PAIRED_DIRECTIONS];
    hbem_options *options;
    hbem_waves *waves;
    hbem_solver *solver;
    hbem_solution *solution;
} Handles;

typedef struct {
    double complex values[MOST_TARGETS];
    double least_scale; /* of a far field: its root mean square */
    double estimate;
} Result;

hbem_status trial_screen(hbem_context *context, const Trial *trial, hbem_screen **screen) {
    return (trial->screen[0] == '{' ? hbem_screen_parse : hbem_screen_load)(context, trial->screen,
                                                                            NULL, screen);
}

/* A missed tolerance still leaves a result and an estimate to judge. */
static Status accept_miss(Status status) {
    return status == HBEM_TOLERANCE_NOT_REACHED ? HBEM_OK : status;
}

/* H_n(kr) e^(in theta) */
static int multipole_field(void *user, size_t count, const double *points, hbem_complex *values) {
    const Multipole *own = user;
    const int order = own->trial->order;
    for (size_t i = 0; i < count; i++) {
        const double complex offset =
            CMPLX(points[2 * i] - own->centre[0], points[2 * i + 1] - own->centre[1]);
        const double phase = own->trial->wavenumber * cabs(offset);
        ((double complex *)values)[i] =
            CMPLX(jn(order, phase), yn(order, phase)) * cexp(I * (order * carg(offset)));
    }
    return 0;
}

static Status solve_waves(Context *context, const Trial *trial, size_t first, size_t count,
                          Handles *own) {
    hbem_solution_free(own->solution);
    hbem_waves_free(own->waves);
    own->solution = NULL;
    own->waves = NULL;
    TRY(hbem_waves_create(context, trial->ambient, &own->waves));
    for (size_t w = first; w < first + count; w++) {
        const double *vector = trial->waves + w * (size_t)trial->ambient;
        own->multipoles[w] = (Multipole){trial, vector};
        TRY(trial->is_own_field
                ? hbem_waves_add_field(context, own->waves, multipole_field, &own->multipoles[w])
            : trial_has_source(trial) ? hbem_waves_add_source(context, own->waves, vector)
                                      : hbem_waves_add_plane(context, own->waves, vector));
    }
    return hbem_solve(context, own->solver, own->waves, &own->solution);
}

static double mean_far_field(const Trial *trial, double section) {
    return sqrt(section / (2 * M_PI * (trial->ambient - 1)));
}

static Status ask_far_field(Context *context, const Trial *trial, hbem_solution *solution,
                            size_t count, const double *directions, Result *result) {
    TRY(accept_miss(hbem_far_field(context, solution, count, directions,
                                   (hbem_complex *)result->values, &result->estimate)));
    double section = 0;
    TRY(hbem_context_set_trace(context, NULL, NULL));
    const Status status = hbem_cross_sections(context, solution, &section, NULL);
    result->least_scale = mean_far_field(trial, section);
    return accept_miss(status);
}

/* The results go by wave, and within that by direction. */
static Status ask_each_pair(Context *context, const Trial *trial, Handles *own, Result *results) {
    for (size_t w = 0; w < trial->wave_count; w++) {
        TRY(solve_waves(context, trial, w, 1, own));
        for (size_t t = 0; t < trial->target_count; t++) {
            TRY(ask_far_field(context, trial, own->solution, 1,
                              trial->targets + t * (size_t)trial->ambient, results++));
        }
    }
    return HBEM_OK;
}

/* The same at once, with one estimate for all. */
static Status ask_all_pairs(Context *context, const Trial *trial, Handles *own, Result *results) {
    double complex values[PAIRED_DIRECTIONS * PAIRED_DIRECTIONS];
    double sections[PAIRED_DIRECTIONS];
    double estimate = 0;
    TRY(solve_waves(context, trial, 0, trial->wave_count, own));
    TRY(accept_miss(hbem_far_field(context, own->solution, trial->target_count, trial->targets,
                                   (hbem_complex *)values, &estimate)));
    TRY(accept_miss(hbem_cross_sections(context, own->solution, sections, NULL)));
    for (size_t i = 0; i < trial->wave_count * trial->target_count; i++) {
        results[i] = (Result){
            {values[i]}, mean_far_field(trial, sections[i / trial->target_count]), estimate};
    }
    return HBEM_OK;
}

static Status scatter(Context *context, const Trial *trial, const hbem_screen *screen, Handles *own,
                      Result *result) {
    TRY(hbem_solver_create(context, screen, own->options, trial->wavenumber, &own->solver));
    if (trial_is_scan(trial)) {
        return (trial->is_reference ? ask_all_pairs : ask_each_pair)(context, trial, own, result);
    }
    TRY(solve_waves(context, trial, 0, 1, own));
    return trial_has_points(trial)
               ? hbem_near_field(context, own->solution, trial->target_count, trial->targets,
                                 (hbem_complex *)result->values, NULL, &result->estimate)
               : ask_far_field(context, trial, own->solution, trial->target_count, trial->targets,
                               result);
}

static Status solve(Context *context, const Trial *trial, const hbem_screen *screen,
                    Result *result) {
    Handles own = {0};
    TRY(hbem_options_create(context, &own.options));
    (void)hbem_options_set_ambient(own.options, trial->ambient);
    (void)hbem_options_set_tolerance(own.options, trial->tolerance);
    own.options->method = trial->method;
    own.options->top = trial->top;
    double capacity = 0;
    const Status status =
        trial->output == CAPACITY
            ? hbem_capacity(context, screen, own.options, &capacity, &result->estimate, NULL, NULL)
            : scatter(context, trial, screen, &own, result);
    result->values[0] += capacity;
    (void)hbem_context_set_trace(context, NULL, NULL);
    hbem_solution_free(own.solution);
    hbem_solver_free(own.solver);
    hbem_waves_free(own.waves);
    hbem_options_free(own.options);
    return accept_miss(status);
}

/* Only the trace tells of a capacity's method, and of a solve's truncation. */
static void read_trace(void *user, const char *line) {
    Verdict *verdict = user;
    const char *method = strstr(line, ", ");
    const char *method_end = strstr(line, " solve ");
    const char *truncation = strstr(line, "truncation ");
    if (!method || !method_end || !truncation) {
        return;
    }
    method += strlen(", ");
    (void)snprintf(verdict->method, sizeof verdict->method, "%.*s", (int)(method_end - method),
                   method);
    verdict->truncation = strcmp(verdict->method, MULTISCALE_METHOD.name) == 0
                              ? strtod(truncation + strlen("truncation "), NULL)
                              : NAN;
}

static double relative_difference(const Result *actual, const Result *expected) {
    double difference = 0;
    double scale = expected->least_scale;
    for (size_t t = 0; t < MOST_TARGETS; t++) {
        difference = fmax(difference, cabs(actual->values[t] - expected->values[t]));
        scale = fmax(scale, cabs(expected->values[t]));
    }
    return difference / scale;
}

/* Each list has `count` results. The verdict is on the one that comes closest to its estimate. */
static Status compare(Context *context, const Trial *trial, const hbem_screen *screen, size_t count,
                      Result *judged, Result *reference, Verdict *verdict) {
    (void)hbem_context_set_trace(context, read_trace, verdict);
    const double ample = context->max_memory;
    context->max_memory = trial->max_memory > 0 ? trial->max_memory : ample;
    const Status status = solve(context, trial, screen, judged);
    context->max_memory = ample;
    TRY(status);
    double least_estimate = 1;
    for (size_t i = 0; i < count; i++) {
        least_estimate = fmin(least_estimate, judged[i].estimate);
    }
    Trial finer = *trial;
    finer.tolerance = fmax(reference_margin * least_estimate, tightest_reference);
    finer.method = trial->reference;
    finer.top = NULL;
    finer.is_reference = true;
    TRY(solve(context, &finer, screen, reference));
    for (size_t i = 0; i < count; i++) {
        const double error = relative_difference(&judged[i], &reference[i]);
        if (i == 0 || !(error * verdict->estimate <= verdict->error * judged[i].estimate)) {
            verdict->estimate = judged[i].estimate;
            verdict->doubt = reference[i].estimate;
            verdict->error = error;
        }
    }
    return HBEM_OK;
}

hbem_status trial_judge(hbem_context *context, const Trial *trial, Verdict *verdict) {
    *verdict = (Verdict){.method = "unknown", .truncation = NAN};
    const size_t count = trial_is_scan(trial) ? trial->wave_count * trial->target_count : 1;
    hbem_screen *screen = NULL;
    TRY(trial_screen(context, trial, &screen));
    Result *results = allocate(context, 2 * count, sizeof *results);
    const Status status =
        results ? compare(context, trial, screen, count, results, results + count, verdict)
                : HBEM_OUT_OF_MEMORY;
    free(results);
    hbem_screen_free(screen);
    return status;
}
