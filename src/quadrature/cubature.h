/* Interpolatory rules for an invariant measure, with their nodes on the attractor. */
#ifndef HBEM_QUADRATURE_CUBATURE_H
#define HBEM_QUADRATURE_CUBATURE_H

#include "geometry/cloud.h"
#include "quadrature/span.h"

enum { MAX_CUBATURE_DEGREE = 30, MAX_RULE_NODES = 500 };

/* The number of polynomials of at most this total degree: no rule has more nodes. */
size_t polynomial_count(int dimension, int degree);

/* Well spread points of the attractor, with equal weights, none of them a fixed point. */
Status attractor_sample(Context *context, Pool *pool, const Shape *attractor, size_t count,
                        Cloud *sample);

/* Exact to this total degree, for which there are at most MAX_RULE_NODES polynomials. Some weights
 * may be negative. The same for every run. The nodes belong to the pool. */
Status cubature_rule(Context *context, Pool *pool, const Shape *attractor, const Span *span,
                     int degree, Cloud *rule);

#endif
