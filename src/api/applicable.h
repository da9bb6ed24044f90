/* An option that a call would ignore is refused, so that nobody believes it was honoured. */
#ifndef HBEM_API_APPLICABLE_H
#define HBEM_API_APPLICABLE_H

#include "api/handles.h"

enum {
    TAKES_TOLERANCE = 1 << 0,
    TAKES_MESH = 1 << 1,
    TAKES_CHAOS = 1 << 2,
    TAKES_WEIGHTS = 1 << 3,
    TAKES_SECOND_WEIGHTS = 1 << 4,
    TAKES_AMBIENT = 1 << 5,
    TAKES_C_OSC = 1 << 6,
    TAKES_DERIVATIVE_BOUNDS = 1 << 7
};

/* Fails with "OPTION does not apply to WHAT" for the first that is set but not taken. */
Status check_applicable(Context *context, const hbem_options *options, unsigned taken,
                        const char *what);

#endif
