/* The a-priori error bounds of Gibbs, Hewett and Moiola whose constants are explicit. They bound
 * the rule's error in exact arithmetic, in the user's units. */
#ifndef HBEM_QUADRATURE_BARYCENTRE_ERROR_BOUND_H
#define HBEM_QUADRATURE_BARYCENTRE_ERROR_BOUND_H

#include "geometry/mesh.h"

typedef struct {
    double value;       /* NaN where there is none */
    const char *reason; /* why there is none */
} ErrorBound;

/* th:MidLip1, or with a second mesh th:MidLip2. Either bound on the integrand may be NaN. */
ErrorBound regular_error_bound(const Mesh *x_mesh, const Mesh *y_mesh, double gradient,
                               double hessian);
/* cor:Jsingconvthm */
Status potential_error_bound(Context *context, const Piece *whole, size_t map, double t,
                             ErrorBound *bound);
/* cor:Phi_t */
Status energy_error_bound(Context *context, const Piece *x, const Piece *y, double t,
                          ErrorBound *bound);

#endif
