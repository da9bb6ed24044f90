#include <math.h>
#include <stdlib.h>

#include "api/scattering.h"

hbem_status hbem_waves_create(hbem_context *context, int ambient, hbem_waves **waves) {
    if (!context || !waves) {
        return FAIL(context, HBEM_INVALID_INPUT, "there is nowhere to put the waves");
    }
    *waves = NULL;
    if (ambient != 2 && ambient != 3) {
        return FAIL(context, HBEM_INVALID_INPUT, "waves live in 2 or 3 dimensions, not %d",
                    ambient);
    }
    *waves = allocate(context, 1, sizeof **waves);
    if (!*waves) {
        return HBEM_OUT_OF_MEMORY;
    }
    (*waves)->ambient = ambient;
    return HBEM_OK;
}

void hbem_waves_free(hbem_waves *waves) {
    if (waves) {
        free(waves->items);
        free(waves);
    }
}

Status normalise(Context *context, int n, const double *vector, double *unit) {
    const double length = vector_norm(n, vector);
    if (!(length > 0 && isfinite(length))) {
        return FAIL(context, HBEM_INVALID_INPUT, "a direction must be finite and not zero");
    }
    for (int a = 0; a < n; a++) {
        unit[a] = vector[a] / length;
    }
    return HBEM_OK;
}

static Status add(Context *context, hbem_waves *waves, const Wave *wave) {
    Wave *items = grow(context, waves->items, &waves->capacity, waves->count + 1, sizeof *items);
    if (!items) {
        return HBEM_OUT_OF_MEMORY;
    }
    waves->items = items;
    items[waves->count++] = *wave;
    return HBEM_OK;
}

hbem_status hbem_waves_add_plane(hbem_context *context, hbem_waves *waves,
                                 const double *direction) {
    if (!context || !waves || !direction) {
        return FAIL(context, HBEM_INVALID_INPUT, "the waves or the direction are NULL");
    }
    Wave wave = {.kind = WAVE_PLANE};
    TRY(normalise(context, waves->ambient, direction, wave.vector));
    return add(context, waves, &wave);
}

hbem_status hbem_waves_add_source(hbem_context *context, hbem_waves *waves,
                                  const double *position) {
    if (!context || !waves || !position) {
        return FAIL(context, HBEM_INVALID_INPUT, "the waves or the position are NULL");
    }
    Wave wave = {.kind = WAVE_SOURCE};
    for (int a = 0; a < waves->ambient; a++) {
        if (!isfinite(position[a])) {
            return FAIL(context, HBEM_INVALID_INPUT, "a source's position must be finite");
        }
        wave.vector[a] = position[a];
    }
    return add(context, waves, &wave);
}

static Status add_field(Context *context, hbem_waves *waves, hbem_field_callback field, void *user,
                        int side) {
    if (!context || !waves || !field) {
        return FAIL(context, HBEM_INVALID_INPUT, "the waves or the callback are NULL");
    }
    Wave wave = {.kind = WAVE_CALLBACK, .field = field, .user = user};
    wave.vector[waves->ambient - 1] = side;
    return add(context, waves, &wave);
}

hbem_status hbem_waves_add_field(hbem_context *context, hbem_waves *waves,
                                 hbem_field_callback field, void *user) {
    return add_field(context, waves, field, user, 0);
}

hbem_status hbem_waves_add_field_from(hbem_context *context, hbem_waves *waves,
                                      hbem_field_callback field, void *user, int side) {
    if (side != 1 && side != -1) {
        return FAIL(context, HBEM_INVALID_INPUT, "a field's side is %d; it must be 1 or -1", side);
    }
    return add_field(context, waves, field, user, side);
}
