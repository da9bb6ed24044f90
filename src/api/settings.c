#include "api/aperture.h"
#include "api/option_checks.h"
#include "api/scattering.h"
#include "core/terms.h"

/* Of the high-order rule's matrix entries, which then count as exact. */
static const double high_order_tolerance = 1e-11;
/* Each level takes the square of the ratio off the barycentre rule's error, and multiplies its work
 * by the square of the number of maps. */
enum { DEFAULT_QUAD_LEVEL = 2 };

static const CallKind scattering = {.name = "scattering or capacity",
                                    .takes = TAKES_TOLERANCE | TAKES_MESH | TAKES_AMBIENT |
                                             TAKES_SOLVER | TAKES_APERTURE | TAKES_INDEX,
                                    .takes_with_mesh =
                                        TAKES_QUADRATURE | TAKES_DENSE_SOLVER | TAKES_COLLOCATION};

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
    TRY(options_check_applicable(context, options, scattering));
    const bool has_index = options->index_re.is_set;
    int ambient = has_index && screen->shape->n > 1 ? screen->shape->n : screen->definition.ambient;
    ambient = options->ambient.is_set ? (int)options->ambient.value : ambient;
    if (screen->shape->n > MAX_AMBIENT) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the screen has n = %d coordinates, but waves live in 2 or 3",
                    screen->shape->n);
    }
    if (options->is_aperture && (has_index || definition_has_index(&screen->definition))) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "%s is an opening in a rigid plane, and cannot have a refractive index",
                    term(context, TERM_APERTURE));
    }
    if (options->is_aperture) {
        TRY(aperture_check_screen(context, screen, ambient));
    }
    TRY(scatterers_get(context, screen->scatterers, ambient, scatterer));
    *settings = (Settings){.has_mesh = options_name_mesh(options),
                           .kind = (hbem_solver_kind)options->solver.value,
                           .has_index = has_index,
                           .index = CMPLX(options->index_re.value, options->index_im.value),
                           .method = options->method,
                           .top = options->top,
                           .tolerance = options->tolerance.is_set ? options->tolerance.value
                                                                  : DEFAULT_TOLERANCE,
                           .is_tolerance_explicit = options->tolerance.is_set};
    const Shape *shape = (*scatterer)->shape ? (*scatterer)->shape : (*scatterer)->whole;
    return settings->has_mesh
               ? read_discretisation(context, options, shape, &settings->discretisation)
               : HBEM_OK;
}
