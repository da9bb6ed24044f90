#include "quadrature/cubature/checked_rule.h"

#include <float.h>
#include <math.h>

#include "quadrature/cubature/attractor_points.h"

/* Even a rule of low degree is checked at so many inner points, lest all miss a feature. */
enum { LEAST_INNER_CHECKS = 6 };
/* The error is taken as this many times the differences at the checks, since a singularity hides
 * most of its integral between them. A faint one on a slope looks like a smooth piece, so smooth
 * pieces get no less. */
static const double sampling_safety = 68;

/* Together, the corners stand for the rim that lies beyond the outermost nodes. */
static const double corners_share = 0.1;

static void append(const Cloud *from, double weight_factor, Cloud *to) {
    Similarity identity;
    similarity_identity(from->n, &identity);
    cloud_place(from, &identity, weight_factor, to, to->count);
    to->count += from->count;
}

/* What a piece hides at a fixed point recurs in each octave of sizes, with the share w of the
 * measure that halving keeps there. That sums to 1 / (1 - w) times one octave's, and to twice that
 * on a segment. */
static double crowding(const Shape *attractor) {
    const double segment_share = 0.5;
    double share = segment_share;
    for (size_t m = 0; m < attractor->child_count; m++) {
        share = fmax(share, pow(attractor->weights[m], -1 / log2(attractor->maps[m].ratio)));
    }
    return (1 - segment_share) / fmax(1 - share, DBL_EPSILON);
}

Status checked_rule_create(Context *context, Pool *pool, const Shape *attractor, int degree,
                           CheckedRule *rule) {
    const Span span = attractor_span(attractor);
    while (polynomial_count(span.dimension, degree) > MAX_RULE_NODES) {
        degree--;
    }
    *rule = (CheckedRule){.safety = sampling_safety * crowding(attractor),
                          .degree = degree,
                          .is_held_low = degree_is_held_low(span.dimension, degree)};

    Cloud inner;
    Cloud corners;
    Cloud checks;
    const size_t inner_count = LEAST_INNER_CHECKS + (size_t)(span.dimension * degree) / 2;
    TRY(attractor_sample(context, pool, attractor, inner_count, 2, &inner));
    TRY(attractor_extremes(context, pool, attractor, &corners));
    for (size_t i = 0; i < corners.count; i++) {
        corners.weights[i] = corners_share / (double)corners.count;
        double corner[MAX_DIMENSION] = {0};
        cloud_get(&corners, i, corner);
        for (int a = 0; a < attractor->n; a++) {
            rule->centre[a] += corner[a] / (double)corners.count;
        }
    }
    TRY(cloud_create(context, pool, attractor->n, inner.count + corners.count, &checks));
    checks.count = 0;
    append(&inner, 1, &checks);
    append(&corners, 1, &checks);

    Cloud nodes;
    TRY(cubature_rule_with_basis(context, pool, attractor, &span, degree, &checks, &nodes,
                                 &rule->lagrange));
    TRY(cloud_create(context, pool, attractor->n, nodes.count + checks.count, &rule->points));
    rule->points.count = 0;
    append(&nodes, 1, &rule->points);
    append(&checks, 1, &rule->points);
    rule->node_count = nodes.count;
    rule->first_corner = nodes.count + inner.count;
    return HBEM_OK;
}

void checked_rule_free(CheckedRule *rule) {
    matrix_free(&rule->lagrange);
}

static double taxicab(double re, double im) {
    return fabs(re) + fabs(im);
}

Residual checked_rule_residual(const CheckedRule *rule, const hbem_complex *values, size_t stride,
                               double blur) {
    double size = 0;
    double range = 0;
    for (size_t i = 0; i < rule->node_count; i++) {
        const hbem_complex *value = &values[i * stride];
        size += fabs(rule->points.weights[i]) * taxicab(value->re, value->im);
        const double step = taxicab(value->re - values->re, value->im - values->im);
        range = step > range ? step : range;
    }
    const double noise = 2 * DBL_EPSILON * (size + range) + 2 * blur * range;
    Residual residual = {0, 0};
    for (size_t check = rule->node_count; check < rule->points.count; check++) {
        const double *lagrange = real_entry(&rule->lagrange, 0, check - rule->node_count);
        hbem_complex difference = values[check * stride];
        double lebesgue = 1;
        for (size_t i = 0; i < rule->node_count; i++) {
            difference.re -= lagrange[i] * values[i * stride].re;
            difference.im -= lagrange[i] * values[i * stride].im;
            lebesgue += fabs(lagrange[i]);
        }
        const double modulus = taxicab(difference.re, difference.im);
        *(modulus <= lebesgue * noise ? &residual.rounding : &residual.error) +=
            rule->points.weights[check] * modulus;
    }
    residual.error *= rule->safety;
    residual.rounding += noise;
    return residual;
}
