/* Singular integrals to a tolerance, in the user's units, for attractors and unions whose pieces
 * may touch but do not overlap.
 *
 * A divergent integral is HBEM_INVALID_INPUT, and the message gives the threshold. Where the
 * tolerance is out of reach these return HBEM_TOLERANCE_NOT_REACHED, with a message and the best
 * estimate. */
#ifndef HBEM_QUADRATURE_SINGULAR_SINGULAR_H
#define HBEM_QUADRATURE_SINGULAR_SINGULAR_H

#include "geometry/shape.h"
#include "quadrature/estimate.h"

/* Of Phi_t(x, y), t >= 0. The two shapes are one set in one frame, and may be the same. */
Status singular_energy(Context *context, const Shape *x_shape, const Shape *y_shape, double t,
                       double tolerance, Estimate *estimate);
/* Of Phi_t(x, eta), with eta the fixed point of an attractor's map, counted from 0. */
Status singular_potential(Context *context, const Shape *attractor, size_t map, double t,
                          double tolerance, Estimate *estimate);
/* Of the Green's function of R^2 or R^3, over x and y. */
Status singular_helmholtz(Context *context, const Shape *x_shape, const Shape *y_shape, int ambient,
                          double wavenumber, double tolerance, Estimate *estimate);

#endif
