/* Stacks: pieces that lie almost on top of each other, as those of close parallel screens do. Their
 * offset is the distance between their barycentres. */
#ifndef HBEM_GEOMETRY_PAIRS_STACK_H
#define HBEM_GEOMETRY_PAIRS_STACK_H

#include "geometry/shape.h"

/* Whether it is so thin that its pieces can only lie in line or on each other. */
bool attractor_is_sparse(const Shape *attractor);

/* The second piece is placed in the frame of the first, and so is the offset. INFINITY if the two
 * are not stacked. */
double stack_offset(const Shape *first, const Shape *second, const Similarity *map);

/* The rest look between the children of one shape, or a union's parts, and give its diameters. */

/* Among pieces of diameter h; 0 if none are stacked. */
double widest_stack_offset(const Shape *shape, double h);
/* Among pieces of any size; INFINITY if none are stacked. */
double least_stack_offset(const Shape *shape);

#endif
