/* What a binding to another language needs, so that it holds no numerics or parser of its own. */
#include <string.h>

#include "api/handles.h"
#include "core/budget.h"
#include "core/terms.h"
#include "io/expression/degrees.h"
#include "io/text/byte_size.h"

const char *hbem_term(size_t index) {
    return index < TERM_COUNT ? term(NULL, (Term)index) : NULL;
}

hbem_status hbem_context_set_terms(hbem_context *context, size_t count, const char *const *terms) {
    if (!context || (terms && count != TERM_COUNT)) {
        return FAIL(context, HBEM_INVALID_INPUT, "there are %d terms, not %zu", TERM_COUNT, count);
    }
    context->terms = terms;
    return HBEM_OK;
}

hbem_status hbem_parse_bytes(hbem_context *context, const char *text, double *bytes) {
    if (!context || !text || !bytes) {
        return FAIL(context, HBEM_INVALID_INPUT, "the text or the place for its size is NULL");
    }
    return parse_byte_size(context, text, bytes);
}

hbem_status hbem_require_memory(hbem_context *context, double bytes, const char *what) {
    if (!context || !what || !(bytes >= 0)) {
        return FAIL(context, HBEM_INVALID_INPUT, "the size is negative, or what needs it is NULL");
    }
    return memory_require(context, bytes, what, "ask for less at a time");
}

hbem_status hbem_directions(hbem_context *context, size_t count, const double *theta_deg,
                            const double *phi_deg, double *directions) {
    if (!context || !theta_deg || !directions) {
        return FAIL(context, HBEM_INVALID_INPUT, "the angles or the directions are NULL");
    }
    for (size_t i = 0; i < count; i++) {
        const double sine = sin_degrees(theta_deg[i]);
        const double cosine = cos_degrees(theta_deg[i]);
        if (phi_deg) {
            *directions++ = sine * cos_degrees(phi_deg[i]);
            *directions++ = sine * sin_degrees(phi_deg[i]);
            *directions++ = cosine;
        } else {
            *directions++ = cosine;
            *directions++ = sine;
        }
    }
    return HBEM_OK;
}

hbem_status hbem_screen_maps(hbem_context *context, const hbem_screen *screen, double *ratios,
                             double *matrices, double *shifts) {
    if (!context || !screen || !ratios || !matrices || !shifts) {
        return FAIL(context, HBEM_INVALID_INPUT, "the screen or a place for its maps is NULL");
    }
    const size_t n = (size_t)hbem_screen_n(screen);
    for (size_t m = 0; m < hbem_screen_map_count(screen); m++) {
        const Similarity *map = &screen->definition.parts[0].system.maps[m];
        ratios[m] = map->ratio;
        memcpy(matrices + m * n * n, map->matrix, n * n * sizeof *matrices);
        memcpy(shifts + m * n, map->shift, n * sizeof *shifts);
    }
    return HBEM_OK;
}
