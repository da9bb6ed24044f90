/* A rule with further points, at which its interpolant is checked against the integrand.
 *
 * The rule's error is the integral of their difference. The moduli of the differences cannot cancel
 * as a comparison of two rules can, and checks at the corners see a kink that misses every node. */
#ifndef HBEM_QUADRATURE_CUBATURE_CHECKED_RULE_H
#define HBEM_QUADRATURE_CUBATURE_CHECKED_RULE_H

#include <complex.h>

#include "quadrature/cubature/cubature.h"

/* A zeroed rule is empty and may be freed. */
typedef struct {
    Cloud points; /* the nodes, then inner checks, then corners; a check's weight is its share */
    size_t node_count, first_corner;
    double centre[MAX_DIMENSION]; /* well inside the hull, whatever the measure */
    Matrix lagrange;
    double safety; /* the error, over the differences at the checks */
    int degree;
    bool is_held_low;
} CheckedRule;

/* Of this degree, or the highest that the dimension allows. The points belong to the pool. */
Status checked_rule_create(Context *context, Pool *pool, const Shape *attractor, int degree,
                           CheckedRule *rule);
void checked_rule_free(CheckedRule *rule);

typedef struct {
    double error;    /* that smaller pieces would lessen */
    double rounding; /* that they would not */
} Residual;

/* Bounds the rule's error from values[i stride] at its points, which rounding may have moved by
 * `blur` diameters. */
Residual checked_rule_residual(const CheckedRule *rule, const hbem_complex *values, size_t stride,
                               double blur);

#endif
