/* The error of a rule for a source in the worst direction. */
#ifndef HBEM_QUADRATURE_CUBATURE_RULE_PROBE_H
#define HBEM_QUADRATURE_CUBATURE_RULE_PROBE_H

#include "kernel/kernel.h"
#include "quadrature/cubature/cubature.h"

/* Relative to the kernel at `distance`, which is the source's from the attractor's centre. It comes
 * from the difference between the rule on the whole and on the pieces. */
double probe_error(const Shape *shape, const Span *span, const Cloud *nodes, int degree,
                   const Kernel *kernel, double distance);

#endif
