#include "core/terms.h"

static const char *const PLAIN_TERMS[TERM_COUNT] = {
    [TERM_TOLERANCE] = "tolerance",
    [TERM_H] = "h",
    [TERM_LEVEL] = "level",
    [TERM_WAVENUMBER] = "wavenumber",
    [TERM_AMBIENT] = "the ambient dimension",
    [TERM_H_QUAD] = "h_quad",
    [TERM_QUAD_LEVEL] = "quadrature level",
    [TERM_HIGH_ORDER_RULE] = "the high-order rule",
    [TERM_DENSE_SOLVER] = "the dense solver",
    [TERM_COLLOCATION_MAP] = "the collocation map",
    [TERM_MAX_MEMORY] = "the caller's limit",
};

const char *term(const Context *context, Term which) {
    return (context && context->terms ? context->terms : PLAIN_TERMS)[which];
}
