#include "cli/solve/problem/problem.h"

#include "cli/options/values.h"
#include "cli/solve/problem/field_points.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double SPEED_OF_SOUND = 343;

static Status read_positive_list(Context *context, const Arguments *arguments, const char *name,
                                 Pool *pool, NumberList *list) {
    TRY(option_list(context, arguments, name, pool, list));
    for (size_t i = 0; i < list->count; i++) {
        if (list->values[i] <= 0) {
            set_message(context, "a %s must be positive, not %g%s", name + 2, list->values[i],
                        list->values[i] == 0 ? "; 'hbem capacity' solves the static problem" : "");
            return blame_argument(context, find_argument(arguments, name), HBEM_INVALID_INPUT);
        }
    }
    return HBEM_OK;
}

static Status read_frequencies(Context *context, const Arguments *arguments, Problem *problem) {
    double speed = SPEED_OF_SOUND;
    TRY(option_positive(context, arguments, "--speed", &speed));
    NumberList *frequencies = &problem->frequencies;
    TRY(read_positive_list(context, arguments, "--frequency", &problem->pool, frequencies));
    double *k = pool_allocate(context, &problem->pool, frequencies->count, sizeof(double));
    if (!k) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < frequencies->count; i++) {
        k[i] = 2 * M_PI * frequencies->values[i] / speed;
        if (!isnormal(k[i])) {
            return FAIL(context, HBEM_INVALID_INPUT,
                        "--frequency %g with --speed %g gives the wavenumber %g; check their units",
                        frequencies->values[i], speed, k[i]);
        }
    }
    problem->wavenumbers = (NumberList){frequencies->count, k};
    return HBEM_OK;
}

static Status read_wavenumbers(Context *context, const Arguments *arguments, Problem *problem) {
    TRY(options_exclusive(context, arguments,
                          (const char *[]){"--wavenumber", "--frequency", NULL}));
    NumberList *list = &problem->wavenumbers;
    if (option_given(arguments, "--frequency")) {
        TRY(read_frequencies(context, arguments, problem));
    } else if (option_given(arguments, "--speed")) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "--speed needs --frequency; a wavenumber does not depend on it");
    } else if (option_given(arguments, "--wavenumber")) {
        TRY(read_positive_list(context, arguments, "--wavenumber", &problem->pool, list));
    } else {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the wavenumber is missing; add -k 20, say, or --frequency 1000");
    }
    problem->least_k = INFINITY;
    for (size_t i = 0; i < list->count; i++) {
        problem->least_k = fmin(problem->least_k, list->values[i]);
        problem->greatest_k = fmax(problem->greatest_k, list->values[i]);
    }
    return HBEM_OK;
}

static Status read_ambient(Context *context, const Arguments *arguments, Problem *problem) {
    const int n = hbem_screen_n(problem->screen);
    if (n > 3) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "%s lies in %d dimensions, but waves live in 2 or 3; only 'hbem integrate' "
                    "takes such a set",
                    arguments->operand, n);
    }
    problem->ambient = hbem_screen_ambient(problem->screen);
    TRY(option_integer(context, arguments, "--ambient", 2, 3, &problem->ambient));
    return hbem_options_set_ambient(problem->options, problem->ambient);
}

/* Scales by the largest component first, so that no length overflows or underflows. */
static Status normalise(Context *context, double vector[3]) {
    const double largest = fmax(fabs(vector[0]), fmax(fabs(vector[1]), fabs(vector[2])));
    if (largest == 0) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "a direction cannot be zero; give the way that the wave travels");
    }
    const double length =
        hypot(hypot(vector[0] / largest, vector[1] / largest), vector[2] / largest);
    for (int axis = 0; axis < 3; axis++) {
        vector[axis] = vector[axis] / largest / length;
    }
    return HBEM_OK;
}

static Status read_wave(Context *context, const char *text, int ambient, Wave *wave) {
    TRY(parse_vector(context, text, (size_t)ambient, wave->vector));
    return wave->is_source ? HBEM_OK : normalise(context, wave->vector);
}

static Status read_waves(Context *context, const Arguments *arguments, Problem *problem) {
    problem->waves = pool_allocate(context, &problem->pool, arguments->count + 1, sizeof(Wave));
    if (!problem->waves) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < arguments->count; i++) {
        const Argument *argument = &arguments->given[i];
        const bool is_source = strcmp(argument->option->name, "--source") == 0;
        if (is_source || strcmp(argument->option->name, "--direction") == 0) {
            Wave *wave = &problem->waves[problem->wave_count++];
            wave->is_source = is_source;
            TRY(blame_argument(context, argument,
                               read_wave(context, argument->value, problem->ambient, wave)));
        }
    }
    if (problem->wave_count == 0) {
        problem->waves[problem->wave_count++].vector[problem->ambient - 1] = -1;
    }
    return HBEM_OK;
}

Status problem_read(Context *context, const Arguments *arguments, Problem *problem) {
    TRY(hbem_screen_load(context, arguments->operand, arguments->settings, &problem->screen));
    TRY(read_wavenumbers(context, arguments, problem));
    TRY(hbem_options_create(context, &problem->options));
    TRY(discretisation_read(context, arguments, &problem->discretisation, problem->options));
    TRY(read_ambient(context, arguments, problem));
    TRY(read_waves(context, arguments, problem));
    TRY(directions_read(context, arguments, &problem->pool, problem->ambient,
                        problem->greatest_k * hbem_screen_diameter(problem->screen),
                        &problem->directions));
    return field_points_read(context, arguments, &problem->pool, problem->ambient, &problem->grid,
                             &problem->points);
}

void problem_free(Problem *problem) {
    free(problem->points.coordinates);
    hbem_options_free(problem->options);
    hbem_screen_free(problem->screen);
    pool_free(&problem->pool);
}

Status problem_waves(Context *context, const Problem *problem, size_t first, size_t count,
                     hbem_waves **waves) {
    TRY(hbem_waves_create(context, problem->ambient, waves));
    for (size_t i = first; i < first + count; i++) {
        const Wave *wave = &problem->waves[i];
        TRY(wave->is_source ? hbem_waves_add_source(context, *waves, wave->vector)
                            : hbem_waves_add_plane(context, *waves, wave->vector));
    }
    return HBEM_OK;
}

size_t values_per_wave(const Problem *problem) {
    return problem->directions.count + 2 * problem->points.count;
}
