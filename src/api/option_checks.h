/* Whether a caller's options make sense: in themselves, and for the call that they are given to. */
#ifndef HBEM_API_OPTION_CHECKS_H
#define HBEM_API_OPTION_CHECKS_H

#include "core/context.h"

/* Checks the range of everything that is set, and that no two options exclude each other. */
Status options_check(Context *context, const hbem_options *options);

enum {
    TAKES_TOLERANCE = 1 << 0,
    TAKES_MESH = 1 << 1,
    TAKES_CHAOS = 1 << 2,
    TAKES_WEIGHTS = 1 << 3,
    TAKES_SECOND_WEIGHTS = 1 << 4,
    TAKES_AMBIENT = 1 << 5,
    TAKES_C_OSC = 1 << 6,
    TAKES_DERIVATIVE_BOUNDS = 1 << 7,
    TAKES_QUADRATURE = 1 << 8, /* the rule, and the barycentre rule's mesh */
    TAKES_SOLVER = 1 << 9,     /* any but the dense one */
    TAKES_DENSE_SOLVER = 1 << 10,
    TAKES_COLLOCATION = 1 << 11,
    TAKES_APERTURE = 1 << 12,
    TAKES_INDEX = 1 << 13
};

typedef struct {
    const char *name;         /* as in "... does not apply to NAME" */
    unsigned takes;           /* always */
    unsigned takes_with_mesh; /* only beside h or a level */
} CallKind;

/* An option that a call would ignore is refused, so that nobody believes it was honoured. */
Status options_check_applicable(Context *context, const hbem_options *options, CallKind call);

#endif
