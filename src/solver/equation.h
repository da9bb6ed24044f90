/* The equation that every method solves,
 *
 *     integral over Gamma of Phi(|x - y|) phi(y) dmu(y) + m phi(x) = u_i(x) on Gamma.
 *
 * On a sound-soft part m = 0. On a medium of index N and volume V, m = -1 / (k^2 (N^2 - 1) V), and
 * this is the equation of Lippmann and Schwinger.
 *
 * The unknowns are charges, the integrals of phi over pieces. A method takes the kernel, the
 * self-term and the right-hand side from here, and hands back Emitters and a ChargeTree, from which
 * src/field makes every field. In the frame of a piece, charges are divided by charge_scale. */
#ifndef HBEM_SOLVER_EQUATION_H
#define HBEM_SOLVER_EQUATION_H

#include "field/emitters.h"
#include "field/wave.h"

/* Phi in the frame of a piece of this size, in diameters. */
Kernel equation_kernel(const Problem *problem, double size);

/* What the kernel of a static child lacks at r = 0, in the frame of a parent with this kernel. */
double complex equation_static_constant(int ambient, const Kernel *parent, const Kernel *child,
                                        double ratio);

/* What a unit charge, spread evenly over a piece of this size, adds to its diagonal entry in the
 * whole screen's frame: m with the piece's own volume. */
double complex equation_mass(const Problem *problem, const Shape *part, double size);

/* The cross-section of what is absorbed, from the sum of Im(m) |charge|^2 over the pieces. That is
 * k^2 Im(N^2) times the integral of |u|^2. */
double equation_absorption(const Problem *problem, double loss);

#define GALERKIN SIZE_MAX

/* The mean of the kernel over an element in its own frame, by the barycentre rule with nodes of
 * width h_quad there. It is tested at the fixed point of a map, or by GALERKIN. */
Status equation_self_term(Context *context, const Problem *problem, const Shape *attractor,
                          double size, double h_quad, size_t collocation_map, double complex *term);

/* The right-hand side at a cloud in the frame of a piece, which `map` takes to the shape's. */
Status equation_right_side(Context *context, const Problem *problem, const Wave *wave,
                           const Similarity *map, const Cloud *cloud, double complex *values);
/* Its mean over each emitter, for a plane wave. */
Status equation_plane_side(Context *context, const Problem *problem, const Wave *wave,
                           const Emitters *emitters, const Matrix *side);

/* In the user's units, from the total charge for k = 0 and u_i = 1. */
double equation_capacity(const Problem *problem, double total_charge);

#endif
