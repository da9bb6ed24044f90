/* One value of a field or a capacity, with its error estimate. A missed tolerance does not fail the
 * test. */
#ifndef HBEM_TESTS_SOLVER_ONE_VALUE_H
#define HBEM_TESTS_SOLVER_ONE_VALUE_H

#include "solver/support/scatter.h"

typedef struct {
    hbem_status status;
    double complex value;
    double estimate;
    double shared; /* the last system's own part of it, before any magnification */
    char message[MESSAGE_CAPACITY];
} Reply;

/* The source is a bundled name, or YAML. */
Reply far_field_towards(const char *source, Case problem, const double *direction);
Reply near_field_at(const char *source, Case problem, const double *point);
Reply capacity_reply(const char *source, Case problem);

#endif
