/* The directions in which the far field is evaluated. */
#ifndef HBEM_CLI_SOLVE_PROBLEM_DIRECTIONS_H
#define HBEM_CLI_SOLVE_PROBLEM_DIRECTIONS_H

#include "cli/options/arguments.h"
#include "io/table/list.h"

typedef struct {
    NumberList theta, phi; /* in degrees; phi is empty for D = 2 */
    size_t count;
    double *vectors; /* phi varies fastest */
} FarFieldDirections;

/* `size` is the largest k times the screen's diameter, which sets the default angles. */
Status directions_read(Context *context, const Arguments *arguments, Pool *pool, int ambient,
                       double size, FarFieldDirections *directions);

#endif
