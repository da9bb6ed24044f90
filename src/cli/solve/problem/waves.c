#include "cli/solve/problem/waves.h"

#include "cli/options/values.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_WAVES = 1000000 };

static Status reserve(Context *context, WaveList *waves, size_t more) {
    if (more > MAX_WAVES - waves->count) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "there are more waves than the limit of a million");
    }
    size_t capacity = waves->capacity;
    Angles *origins =
        grow(context, waves->origins, &capacity, waves->count + more, sizeof *origins);
    if (!origins) {
        return HBEM_OUT_OF_MEMORY;
    }
    waves->origins = origins;
    Wave *items = grow(context, waves->items, &waves->capacity, waves->count + more, sizeof *items);
    if (!items) {
        return HBEM_OUT_OF_MEMORY;
    }
    waves->items = items;
    return HBEM_OK;
}

static void append(WaveList *waves, Wave wave, Angles origin) {
    waves->origins[waves->count] = origin;
    waves->items[waves->count++] = wave;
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

static Status add_by_vector(Context *context, const char *text, int ambient, bool is_source,
                            WaveList *waves) {
    Wave wave = {.is_source = is_source};
    TRY(parse_vector(context, text, (size_t)ambient, wave.vector));
    TRY(is_source ? HBEM_OK : normalise(context, wave.vector));
    TRY(reserve(context, waves, 1));
    append(waves, wave, opposite_angles(ambient, angles_of(ambient, wave.vector)));
    return HBEM_OK;
}

static Status add_by_angles(Context *context, int ambient, WaveList *waves) {
    const size_t azimuths = waves->phi.count > 0 ? waves->phi.count : 1;
    TRY(reserve(context, waves, waves->theta.count * azimuths));
    for (size_t i = 0; i < waves->theta.count * azimuths; i++) {
        const Angles travel = {waves->theta.values[i / azimuths],
                               waves->phi.count > 0 ? waves->phi.values[i % azimuths] : 0};
        Wave wave = {0};
        direction_at(ambient, travel, wave.vector);
        append(waves, wave, opposite_angles(ambient, travel));
    }
    return HBEM_OK;
}

static Status add_sources(Context *context, const char *path, int ambient, WaveList *waves) {
    PointList sources;
    TRY(read_points(context, path, ambient, &sources));
    const Status status = reserve(context, waves, sources.count);
    for (size_t i = 0; i < sources.count && status == HBEM_OK; i++) {
        Wave wave = {.is_source = true};
        memcpy(wave.vector, sources.coordinates + i * (size_t)ambient,
               (size_t)ambient * sizeof(double));
        append(waves, wave, (Angles){0});
    }
    free(sources.coordinates);
    return status;
}

static Status add_waves_of(Context *context, const Argument *argument, int ambient,
                           WaveList *waves) {
    const char *name = argument->option->name;
    if (strcmp(name, "--sources") == 0) {
        return add_sources(context, argument->value, ambient, waves);
    }
    if (strcmp(name, "--direction-theta") == 0) {
        return blame_argument(context, argument, add_by_angles(context, ambient, waves));
    }
    const bool is_source = strcmp(name, "--source") == 0;
    if (is_source || strcmp(name, "--direction") == 0) {
        return blame_argument(context, argument,
                              add_by_vector(context, argument->value, ambient, is_source, waves));
    }
    return HBEM_OK;
}

static Status read_travel_angles(Context *context, const Arguments *arguments, Pool *pool,
                                 int ambient, WaveList *waves) {
    TRY(require_space(context, arguments, ambient, "--direction-phi", "--direction-theta"));
    TRY(option_angles(context, arguments, "--direction-theta", pool, &waves->theta));
    TRY(option_angles(context, arguments, "--direction-phi", pool, &waves->phi));
    if (waves->theta.count == 0 && waves->phi.count > 0) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "--direction-phi needs --direction-theta, the angle from the z axis: 180 is "
                    "straight down, and 90 is level");
    }
    if (ambient == 3 && waves->theta.count > 0 && waves->phi.count == 0) {
        waves->phi = (NumberList){1, pool_allocate(context, pool, 1, sizeof(double))};
        return waves->phi.values ? HBEM_OK : HBEM_OUT_OF_MEMORY;
    }
    return HBEM_OK;
}

Status waves_read(Context *context, const Arguments *arguments, Pool *pool, int ambient,
                  WaveList *waves) {
    TRY(read_travel_angles(context, arguments, pool, ambient, waves));
    for (size_t i = 0; i < arguments->count; i++) {
        TRY(add_waves_of(context, &arguments->given[i], ambient, waves));
    }
    if (waves->count != waves->theta.count * (ambient == 3 ? waves->phi.count : 1)) {
        waves->theta = waves->phi = (NumberList){0};
    }
    return waves->count > 0
               ? HBEM_OK
               : add_by_vector(context, ambient == 2 ? "0,-1" : "0,0,-1", ambient, false, waves);
}

void waves_free(WaveList *waves) {
    free(waves->items);
    free(waves->origins);
}
