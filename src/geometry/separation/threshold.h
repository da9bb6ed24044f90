/* The exponents t from which integrals of |x - y|^-t diverge. Where pieces touch they can be below
 * the t_m and t_* of Gibbs, Hewett and Moiola, which hold for disjoint sets. Where the classes of
 * touching pieces do not close, and they meet elsewhere than at the image of a fixed point, the
 * result is an upper bound. */
#ifndef HBEM_GEOMETRY_SEPARATION_THRESHOLD_H
#define HBEM_GEOMETRY_SEPARATION_THRESHOLD_H

#include "geometry/pairs/class_graph.h"

/* INFINITY for pieces that do not touch. */
Status pair_threshold(Context *context, const Pair *pair, double *threshold);

/* The two shapes are one set in one frame, and may be the same. */
Status energy_threshold(Context *context, const Shape *x_shape, const Shape *y_shape,
                        double *threshold);
/* With y the fixed point of an attractor's map, counted from 0. */
Status potential_threshold(Context *context, const Shape *attractor, size_t map, double *threshold);

#endif
