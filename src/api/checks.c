#include <float.h>
#include <math.h>

#include "api/handles.h"
#include "api/option_checks.h"
#include "core/readiness.h"
#include "core/terms.h"
#include "geometry/construction/mesh_builder.h"
#include "kernel/kernel.h"

const hbem_options *options_or_defaults(const hbem_options *options) {
    static const hbem_options defaults;
    return options ? options : &defaults;
}

Status options_mesh_widths(Context *context, const hbem_options *options, const Shape *shape,
                           MeshWidths *widths) {
    if (!options_name_mesh(options)) {
        return FAIL(context, HBEM_INVALID_INPUT, "no mesh is named; give %s or %s",
                    term(context, TERM_H), term(context, TERM_LEVEL));
    }
    const double diameter = shape->to_world.ratio;
    *widths = (MeshWidths){
        .h = options->h.is_set ? fmax(options->h.value / diameter, DBL_MIN) : 0,
        .level = options->level.is_set ? (int)options->level.value : 0,
        .h_quad = options->h_quad.is_set ? fmax(options->h_quad.value / diameter, DBL_MIN) : 0,
        .quad_level = options->quad_level.is_set ? (int)options->quad_level.value : 0};
    return HBEM_OK;
}

Status options_element_mesh(Context *context, const hbem_options *options, const Shape *shape,
                            Mesh *mesh) {
    MeshWidths widths;
    TRY(options_mesh_widths(context, options, shape, &widths));
    widths.h_quad = 0;
    widths.quad_level = 0;
    return mesh_create(context, shape, &widths, mesh);
}

Status screen_shape(Context *context, Pool *pool, const hbem_screen *screen,
                    const WeightList *weights, const Shape **shape) {
    if (weights->values) {
        return shape_with_weights(context, pool, screen->shape, weights->count, weights->values,
                                  shape);
    }
    *shape = screen->shape;
    return HBEM_OK;
}

Status check_call(Context *context, const hbem_screen *screen, const hbem_options *options) {
    if (!context || !screen) {
        return FAIL(context, HBEM_INVALID_INPUT, "the screen is NULL");
    }
    TRY(options_check(context, options_or_defaults(options)));
    TRY(kernel_check_instruction_set(context));
    return ensure_ready(context);
}

Status refuse_overlap(Context *context, const hbem_screen *screen) {
    return screen->overlap ? FAIL(context, HBEM_INVALID_INPUT, "%s", screen->overlap) : HBEM_OK;
}
