/* What the public integrals share: their checks, their measures and meshes, and their results. */
#ifndef HBEM_API_INTEGRAL_H
#define HBEM_API_INTEGRAL_H

#include "api/handles.h"
#include "api/option_checks.h"
#include "quadrature/barycentre/error_bound.h"
#include "quadrature/estimate.h"

/* A zeroed Domain may be closed. */
typedef struct {
    const hbem_options *options;
    double tolerance;
    Pool pool;
    const Shape *x, *y; /* y is x unless it has a screen or weights of its own */
    Mesh x_mesh, y_mesh;
} Domain;

/* Checks the call, and fills the result with NaN. Every kind takes a tolerance, a mesh and weights
 * without saying so. The second screen may be NULL. */
Status domain_open(Context *context, Domain *domain, CallKind kind, const hbem_screen *x_screen,
                   const hbem_screen *y_screen, const hbem_options *options,
                   hbem_integral *integral);
/* Builds the meshes that the options name: y_mesh only if y is not x. */
Status domain_mesh(Context *context, Domain *domain);
const Mesh *domain_y_mesh(const Domain *domain);
void domain_close(Domain *domain);

/* The result of a rule on a mesh, or of the chaos game. */
Status report_rule(Context *context, double complex value, double nodes, ErrorBound bound,
                   hbem_integral *integral);
/* The result of a high-order rule that ended with this status. Missing the default tolerance is
 * worth only a note. */
Status report_estimate(Context *context, const Domain *domain, Status status,
                       const Estimate *estimate, hbem_integral *integral);

#endif
