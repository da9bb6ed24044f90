/* What messages call the settings that a caller can change. The library uses plain words; a front
 * end gives its context the names that its own users type. */
#ifndef HBEM_CORE_TERMS_H
#define HBEM_CORE_TERMS_H

#include "core/context.h"

typedef enum {
    TERM_TOLERANCE,
    TERM_H,
    TERM_LEVEL,
    TERM_WAVENUMBER,
    TERM_AMBIENT,
    TERM_H_QUAD,
    TERM_QUAD_LEVEL,
    TERM_HIGH_ORDER_RULE,
    TERM_DENSE_SOLVER,
    TERM_COLLOCATION_MAP,
    TERM_MAX_MEMORY,
    TERM_COUNT
} Term;

const char *term(const Context *context, Term which);

#endif
