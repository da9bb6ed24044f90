/* Integrals of any function, to a tolerance, by high-order rules on adaptively chosen pieces.
 *
 * The integrand sees the user's coordinates. The work is bounded: where the tolerance is out of
 * reach these return HBEM_TOLERANCE_NOT_REACHED, with a message and the best estimate. A value that
 * is not finite is HBEM_INVALID_INPUT. The result is the same for any number of threads. */
#ifndef HBEM_QUADRATURE_CUBATURE_ADAPTIVE_H
#define HBEM_QUADRATURE_CUBATURE_ADAPTIVE_H

#include "geometry/shape.h"
#include "quadrature/estimate.h"

Status adaptive_integral(Context *context, const Shape *shape, hbem_integrand f, void *user,
                         double tolerance, Estimate *estimate);
Status adaptive_double_integral(Context *context, const Shape *x_shape, const Shape *y_shape,
                                hbem_integrand f, void *user, double tolerance, Estimate *estimate);

#endif
