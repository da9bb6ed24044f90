/* The barycentre rule for Phi_t, that is |x - y|^-t, or log|x - y| for t = 0 (Gibbs, Hewett and
 * Moiola, section 4). Self-similarity turns each singular integral into regular ones. Nothing here
 * checks that the integral is finite. */
#ifndef HBEM_QUADRATURE_BARYCENTRE_HOMOGENEOUS_H
#define HBEM_QUADRATURE_BARYCENTRE_HOMOGENEOUS_H

#include "geometry/mesh.h"

/* A mean of Phi_t after all lengths are multiplied by `scale`, by its homogeneity. */
double rescale_mean(double t, double mean, double scale);

/* 1 - p_m rho_m^-t and 1 - sum p_m p'_m rho_m^-t, by which the two rules divide. */
double potential_divisor(const Shape *attractor, size_t map, double t);
double energy_divisor(const Shape *x_attractor, const Shape *y_attractor, double t);

/* Both work in the piece's own frame, and split a piece that is a single node once. */

/* The rule for singular single integrals, for an attractor and the fixed point of its map, counted
 * from 0. */
Status barycentre_potential(Context *context, const Piece *piece, size_t map, double t,
                            double *potential);
/* The rule for singular double integrals, for one attractor or union meshed alike under two
 * measures, which may be the same. */
Status barycentre_energy(Context *context, const Piece *x, const Piece *y, double t,
                         double *energy);

#endif
