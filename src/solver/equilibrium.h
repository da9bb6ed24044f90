/* How an attractor's charge gathers on its pieces.
 *
 * If child m has the ratio r and the share p of the equilibrium charge, the energy within pieces of
 * size s falls like s^tau, where sum p^2 r^(2 - D - tau) = 1. The Hausdorff measure's shares give
 * the largest tau, d - D + 2. It is much less where small pieces shield large or crowded ones. */
#ifndef HBEM_SOLVER_EQUILIBRIUM_H
#define HBEM_SOLVER_EQUILIBRIUM_H

#include "field/problem.h"
#include "solver/scatterer.h"

/* Tau, from the shares on a coarse mesh. */
Status charge_exponent(Context *context, const Shape *attractor, int ambient,
                       ChargeExponent *exponent);

/* Gives the problem that of each part. */
Status equilibrium_attach(Context *context, Scatterer *scatterer, Problem *problem);

#endif
