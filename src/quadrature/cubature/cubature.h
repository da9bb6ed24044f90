/* Interpolatory rules for an invariant measure, with their nodes on the attractor. */
#ifndef HBEM_QUADRATURE_CUBATURE_CUBATURE_H
#define HBEM_QUADRATURE_CUBATURE_CUBATURE_H

#include "core/matrix.h"
#include "geometry/cloud.h"
#include "quadrature/span.h"

enum { MAX_CUBATURE_DEGREE = 30, MAX_RULE_NODES = 500 };

typedef struct {
    double coordinates[MAX_DIMENSION * (MAX_RULE_NODES + CLOUD_PADDING)];
    double weights[MAX_RULE_NODES + CLOUD_PADDING];
} RuleBuffer;

/* The number of polynomials of at most this total degree: no rule has more nodes. */
size_t polynomial_count(int dimension, int degree);

/* Exact to this total degree, for which there are at most MAX_RULE_NODES polynomials. Some weights
 * may be negative. The same for every run. The nodes belong to the pool. */
Status cubature_rule(Context *context, Pool *pool, const Shape *attractor, const Span *span,
                     int degree, Cloud *rule);

/* The same, and the values of the nodes' Lagrange polynomials at other points of the attractor: a
 * row a node and a column a point. The caller frees them, even on failure. */
Status cubature_rule_with_basis(Context *context, Pool *pool, const Shape *attractor,
                                const Span *span, int degree, const Cloud *points, Cloud *rule,
                                Matrix *lagrange);

/* The sum of |weights|, by which rounding grows. */
double rule_variation(const Cloud *rule);

/* Whether the dimension holds the rules to this degree, and it is too low to be efficient. */
bool degree_is_held_low(int dimension, int degree);
void note_low_degree(Context *context, int degree);

#endif
