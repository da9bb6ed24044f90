/* The equation that every method solves,
 *
 *     integral over Gamma of Phi(|x - y|) phi(y) dmu(y) = u_i(x) on Gamma.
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

#define GALERKIN SIZE_MAX

/* The diagonal entry of an element in its own frame, by the barycentre rule with nodes of width
 * h_quad there. It is tested at the fixed point of a map, or by GALERKIN. */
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
