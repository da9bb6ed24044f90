/* The a-priori error bounds of Gibbs, Hewett and Moiola whose constants are explicit. They bound
 * the rule's error in exact arithmetic, in the user's units. */
#ifndef HBEM_QUADRATURE_BARYCENTRE_ERROR_BOUND_H
#define HBEM_QUADRATURE_BARYCENTRE_ERROR_BOUND_H

#include "geometry/mesh.h"

typedef struct {
    double value;       /* NaN where there is none */
    const char *reason; /* why there is none */
} ErrorBound;

/* Their theorem for regular single integrals, or with a second mesh for double ones. Either bound
 * on the integrand may be NaN. */
ErrorBound regular_error_bound(const Mesh *x_mesh, const Mesh *y_mesh, double gradient,
                               double hessian);
/* Their corollary for singular single integrals. */
Status potential_error_bound(Context *context, const Piece *whole, size_t map, double t,
                             ErrorBound *bound);
/* Their corollary for singular double integrals. */
Status energy_error_bound(Context *context, const Piece *x, const Piece *y, double t,
                          ErrorBound *bound);

#endif
