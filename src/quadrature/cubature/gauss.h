/* Gauss rules for an invariant measure that lies on a line. */
#ifndef HBEM_QUADRATURE_CUBATURE_GAUSS_H
#define HBEM_QUADRATURE_CUBATURE_GAUSS_H

#include "geometry/cloud.h"
#include "quadrature/span.h"

enum { MAX_GAUSS_NODES = 32 };

/* Exact to degree 2 count - 1. The nodes lie in the attractor's hull, and belong to the pool. */
Status gauss_rule(Context *context, Pool *pool, const Shape *attractor, const Span *line,
                  size_t count, Cloud *rule);

#endif
