#include "core/terms.h"

static const char *const PLAIN_TERMS[TERM_COUNT] = {
    [TERM_TOLERANCE] = "tolerance",
    [TERM_H] = "h",
    [TERM_LEVEL] = "level",
    [TERM_WAVENUMBER] = "wavenumber",
    [TERM_AMBIENT] = "the ambient dimension",
    [TERM_AMBIENT_3] = "an ambient dimension of 3",
    [TERM_H_QUAD] = "h_quad",
    [TERM_QUAD_LEVEL] = "quadrature level",
    [TERM_RULE] = "the choice of rule",
    [TERM_HIGH_ORDER_RULE] = "the high-order rule",
    [TERM_SOLVER] = "the choice of solver",
    [TERM_DENSE_SOLVER] = "the dense solver",
    [TERM_COLLOCATION] = "collocation",
    [TERM_COLLOCATION_MAP] = "the collocation map",
    [TERM_INDEX] = "a refractive index",
    [TERM_APERTURE] = "an aperture",
    [TERM_FIELD_SIDE] = "the side",
    [TERM_MAX_MEMORY] = "the caller's limit",
    [TERM_CHAOS] = "the chaos game",
    [TERM_CHAOS_SAMPLES] = "the number of samples",
    [TERM_WEIGHTS] = "a list of weights",
    [TERM_SECOND_WEIGHTS] = "a second list of weights",
    [TERM_C_OSC] = "c_osc",
    [TERM_GRADIENT_BOUND] = "the bound on the gradient",
    [TERM_HESSIAN_BOUND] = "the bound on the Hessian",
    [TERM_POTENTIAL_MAP] = "the map's number",
    [TERM_SETTING] = "setting",
    [TERM_CONVERSION] = "the screen's YAML",
};

const char *term(const Context *context, Term which) {
    const char *own = context && context->terms ? context->terms[which] : NULL;
    return own ? own : PLAIN_TERMS[which];
}
