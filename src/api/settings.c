#include "api/scattering.h"

static const double high_order_tolerance = 1e-11;
enum { DEFAULT_QUAD_LEVEL = 2 };

static Status check_applicable(Context *context, const hbem_options *options) {
    const bool has_mesh = options_name_mesh(options);
    const bool has_quadrature = options->h_quad.is_set || options->quad_level.is_set;
    if (options->weights.values || options->second_weights.values || options->is_chaos ||
        options->c_osc.is_set || options->gradient_bound.is_set || options->hessian_bound.is_set) {
        return FAIL(
            context, HBEM_INVALID_INPUT,
            "weights, the chaos game, c_osc and derivative bounds apply to integrals alone");
    }
    const struct {
        bool is_given;
        const char *name;
    } for_mesh[] = {{has_quadrature, options->h_quad.is_set ? "--h-quad" : "--quad-level"},
                    {options->rule.is_set, "--rule"},
                    {options->solver.value == HBEM_SOLVER_DENSE, "--solver dense"},
                    {options->collocation_map.is_set, "--method collocation"}};
    for (size_t i = 0; i < sizeof for_mesh / sizeof *for_mesh; i++) {
        if (for_mesh[i].is_given && !has_mesh) {
            return FAIL(context, HBEM_INVALID_INPUT,
                        "%s applies to a given mesh: add --level or --h, or leave it out to solve "
                        "for the fractal itself",
                        for_mesh[i].name);
        }
    }
    if (has_quadrature && options->rule.value == HBEM_RULE_HIGH_ORDER) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "%s applies to the barycentre rule; the high-order rule chooses its own nodes",
                    for_mesh[0].name);
    }
    return HBEM_OK;
}

static Status read_discretisation(Context *context, const hbem_options *options, const Shape *shape,
                                  Discretisation *discretisation) {
    *discretisation = (Discretisation){.rule = (hbem_rule)options->rule.value,
                                       .tolerance = high_order_tolerance,
                                       .is_collocation = options->collocation_map.is_set};
    if (discretisation->is_collocation) {
        discretisation->collocation_map = (size_t)options->collocation_map.value - 1;
    }
    TRY(options_mesh_widths(context, options, shape, &discretisation->widths));
    if (discretisation->rule == HBEM_RULE_BARYCENTRE && !options->quad_level.is_set) {
        discretisation->widths.quad_level = DEFAULT_QUAD_LEVEL;
    }
    return HBEM_OK;
}

Status read_settings(Context *context, const hbem_screen *screen, const hbem_options *options,
                     Scatterer **scatterer, Settings *settings) {
    TRY(check_call(context, screen, options));
    TRY(refuse_overlap(context, screen));
    options = options_or_defaults(options);
    TRY(check_applicable(context, options));
    const int ambient =
        options->ambient.is_set ? (int)options->ambient.value : screen->definition.ambient;
    if (screen->shape->n > MAX_AMBIENT) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the screen has n = %d coordinates, but waves live in 2 or 3",
                    screen->shape->n);
    }
    TRY(scatterers_get(context, screen->scatterers, ambient, scatterer));
    *settings = (Settings){.has_mesh = options_name_mesh(options),
                           .kind = (hbem_solver_kind)options->solver.value,
                           .tolerance = options->tolerance.is_set ? options->tolerance.value
                                                                  : DEFAULT_TOLERANCE,
                           .is_tolerance_explicit = options->tolerance.is_set};
    const Shape *shape = (*scatterer)->shape ? (*scatterer)->shape : (*scatterer)->whole;
    return settings->has_mesh
               ? read_discretisation(context, options, shape, &settings->discretisation)
               : HBEM_OK;
}
