/* The barycentre rule for any integrand, which sees the user's coordinates. */
#ifndef HBEM_QUADRATURE_BARYCENTRE_BARYCENTRE_H
#define HBEM_QUADRATURE_BARYCENTRE_BARYCENTRE_H

#include "geometry/mesh.h"
#include "quadrature/integrand.h"

/* The barycentre rule of Gibbs, Hewett and Moiola, or with a second mesh their iterated rule. */
Status barycentre_integral(Context *context, const Mesh *x_mesh, const Mesh *y_mesh,
                           const Integrand *integrand, double complex *value);

#endif
