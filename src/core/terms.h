/* What messages call the settings that a caller can change. The library uses plain words; a front
 * end gives its context the names that its own users type, and leaves out those that it lacks. */
#ifndef HBEM_CORE_TERMS_H
#define HBEM_CORE_TERMS_H

#include "core/context.h"

typedef enum {
    TERM_TOLERANCE,
    TERM_H,
    TERM_LEVEL,
    TERM_WAVENUMBER,
    TERM_AMBIENT,
    TERM_AMBIENT_3,
    TERM_H_QUAD,
    TERM_QUAD_LEVEL,
    TERM_RULE,
    TERM_HIGH_ORDER_RULE,
    TERM_SOLVER,
    TERM_DENSE_SOLVER,
    TERM_COLLOCATION,
    TERM_COLLOCATION_MAP,
    TERM_INDEX,
    TERM_APERTURE,
    TERM_FIELD_SIDE,
    TERM_MAX_MEMORY,
    TERM_CHAOS,
    TERM_CHAOS_SAMPLES,
    TERM_WEIGHTS,
    TERM_SECOND_WEIGHTS,
    TERM_C_OSC,
    TERM_GRADIENT_BOUND,
    TERM_HESSIAN_BOUND,
    TERM_POTENTIAL_MAP,
    TERM_SETTING,
    TERM_CONVERSION,
    TERM_COUNT
} Term;

const char *term(const Context *context, Term which);

#endif
