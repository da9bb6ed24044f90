/* The directions in which the far field is evaluated. */
#ifndef HBEM_CLI_SOLVE_PROBLEM_DIRECTIONS_H
#define HBEM_CLI_SOLVE_PROBLEM_DIRECTIONS_H

#include "cli/options/arguments.h"
#include "io/table/list.h"

typedef struct {
    bool is_backscatter; /* each wave has one direction, its own; there are no angles or vectors */
    NumberList theta, phi; /* in degrees; phi is empty for D = 2 */
    bool is_theta_default, is_phi_default;
    size_t divisions; /* of the circle, by default angles; 0 if there are none */
    size_t count;     /* for each wave */
    double *vectors;  /* phi varies fastest */
} FarFieldDirections;

/* `size` is the largest k times the screen's diameter, which sets the default angles. */
Status directions_read(Context *context, const Arguments *arguments, Pool *pool, int ambient,
                       double size, FarFieldDirections *directions);

/* Takes the default angles of another size instead: those with this many thetas or, if theta was
 * given, phis. If no size has them, nothing changes. */
Status directions_keep(Context *context, Pool *pool, int ambient, size_t theta_count,
                       size_t phi_count, FarFieldDirections *directions);

/* A note, if the default angles do not determine the far field at this size. */
void note_coarse_directions(Context *context, int ambient, double size,
                            const FarFieldDirections *directions);

#endif
