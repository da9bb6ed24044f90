#include <float.h>
#include <math.h>

#include "api/handles.h"
#include "kernel/kernel.h"

const hbem_options *options_or_defaults(const hbem_options *options) {
    static const hbem_options defaults;
    return options ? options : &defaults;
}

static Status check_ranges(Context *context, const hbem_options *options) {
    const struct {
        const Setting *setting;
        const char *name;
        double least, most;
        const char *range;
    } ranges[] = {
        {&options->tolerance, "--tol", DBL_MIN, 1 - DBL_EPSILON, "between 0 and 1"},
        {&options->h, "--h", DBL_MIN, DBL_MAX, "a positive length"},
        {&options->level, "--level", 0, DBL_MAX, "0 or more"},
        {&options->ambient, "--ambient", 2, 3, "2 or 3"},
        {&options->h_quad, "--h-quad", DBL_MIN, DBL_MAX, "a positive length"},
        {&options->quad_level, "--quad-level", 0, DBL_MAX, "0 or more"},
        {&options->rule, "--rule", 0, HBEM_RULE_HIGH_ORDER, "barycentre or high-order"},
        {&options->solver, "--solver", 0, HBEM_SOLVER_RECURSIVE, "auto, dense or recursive"},
        {&options->collocation_map, "--collocation-map", 1, DBL_MAX, "a map's number, from 1"},
        {&options->c_osc, "--c-osc", DBL_MIN, INFINITY, "positive"},
        {&options->gradient_bound, "the bound on the gradient", 0, DBL_MAX, "0 or more"},
        {&options->hessian_bound, "the bound on the Hessian", 0, DBL_MAX, "0 or more"}};
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges; i++) {
        const double value = ranges[i].setting->value;
        if (ranges[i].setting->is_set && !(value >= ranges[i].least && value <= ranges[i].most)) {
            return FAIL(context, HBEM_INVALID_INPUT, "%s is %g; it must be %s", ranges[i].name,
                        value, ranges[i].range);
        }
    }
    return HBEM_OK;
}

Status options_check(Context *context, const hbem_options *options) {
    TRY(check_ranges(context, options));
    const bool given[] = {options->tolerance.is_set, options->h.is_set, options->level.is_set,
                          options->is_chaos};
    const char *names[] = {"--tol", "--h", "--level", "--chaos"};
    for (size_t i = 0; i < sizeof given / sizeof *given; i++) {
        for (size_t j = 0; j < i; j++) {
            if (given[i] && given[j]) {
                return FAIL(context, HBEM_INVALID_INPUT, "%s and %s exclude each other; give one",
                            names[j], names[i]);
            }
        }
    }
    if (options->h_quad.is_set && options->quad_level.is_set) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "--h-quad and --quad-level exclude each other; give one");
    }
    if (options->is_chaos && options->chaos_samples == 0) {
        return FAIL(context, HBEM_INVALID_INPUT, "--chaos is 0; it needs at least one sample");
    }
    return HBEM_OK;
}

Status options_mesh_widths(Context *context, const hbem_options *options, const Shape *shape,
                           MeshWidths *widths) {
    if (!options_name_mesh(options)) {
        return FAIL(context, HBEM_INVALID_INPUT, "no mesh is named; give --h or --level");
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
    return kernel_check_instruction_set(context);
}

Status refuse_overlap(Context *context, const hbem_screen *screen) {
    return screen->overlap ? FAIL(context, HBEM_INVALID_INPUT, "%s", screen->overlap) : HBEM_OK;
}
