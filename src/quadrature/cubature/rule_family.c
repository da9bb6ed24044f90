#include "quadrature/cubature/rule_family.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "quadrature/cubature/gauss.h"
#include "quadrature/cubature/rule_probe.h"

/* Degrees, or on a line numbers of Gauss nodes. */
static const int steps[] = {1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 19, 22, 26, 30};
enum { MAX_FAMILY_RULES = sizeof steps / sizeof *steps };

/* Closer pairs are cheaper to split than to take by a higher degree. */
static const double working_reach = 3.5;
static const double probe_reach = 2;
static const double least_reach = 1.2;
/* The distant probe lies this many radii away, and its phase is low enough for the first term left
 * out to be the largest. */
static const double wave_reach = 6;
static const double orders_a_radian = 3;
/* Added to the near probe's exponent, so that it is harmonic in no dimension. */
static const double extra_singularity = 0.25;
/* A probe's relative error below this is rounding in its sums. */
static const double probe_rounding = 2e-14;
/* The probes may miss the worst direction, and an extrapolated constant is less sure still. */
static const double probe_safety = 1.5;
static const double trend_safety = 4;

typedef struct RuleFamily {
    const Shape *shape;
    Span span;
    double phase; /* that it has been prepared for */
    size_t count;
    FamilyRule rules[MAX_FAMILY_RULES];
} RuleFamily;

/* T_m, one order after another. */
typedef struct {
    double inverse_reach, phase;
    int order;
    double wave_term, sum;
} TaylorTerms;

static TaylorTerms taylor_terms(double reach, double phase) {
    if (reach < probe_reach) {
        /* Convergence falls off fastest along a line, where it goes by the Bernstein ellipse. */
        reach = probe_reach * exp(acosh(reach) - acosh(probe_reach));
    }
    return (TaylorTerms){1 / reach, phase, 0, 1, 1};
}

static double taylor_advance(TaylorTerms *terms, int order) {
    while (terms->order < order) {
        terms->wave_term *= terms->phase / ++terms->order;
        terms->sum = terms->sum * terms->inverse_reach + terms->wave_term;
    }
    return terms->sum;
}

static double taylor_term(double reach, double phase, int order) {
    TaylorTerms terms = taylor_terms(reach, phase);
    return taylor_advance(&terms, order);
}

static double error_of(const RuleFamily *family, const FamilyRule *rule, const Kernel *kernel,
                       double distance) {
    return probe_error(family->shape, &family->span, &rule->nodes, rule->degree, kernel, distance);
}

/* One probe is a near source, a little more singular than the kernel;
 * the other a distant wave. Errors lost in rounding are extrapolated from the rule before. */
static double measure_constant(const RuleFamily *family, const FamilyRule *rule, double exponent) {
    const double noise = probe_rounding * rule->variation;
    const int order = rule->degree + 1;
    const double radius = family->shape->radius;
    const double phase = order / orders_a_radian;
    const Kernel source = kernel_power(fmax(exponent, 1) + extra_singularity);
    const Kernel wave = kernel_green(3, phase / radius);
    const double errors[] = {error_of(family, rule, &source, probe_reach * radius),
                             error_of(family, rule, &wave, wave_reach * radius)};
    const double terms[] = {taylor_term(probe_reach, 0, order),
                            taylor_term(wave_reach, phase, order)};
    double constant = 0;
    for (size_t i = 0; i < 2; i++) {
        double measured = probe_safety * errors[i] / terms[i];
        if (errors[i] < noise && rule > family->rules) {
            const FamilyRule *below = rule - 1;
            const double trend = pow(below->constant, (double)order / (below->degree + 1));
            measured = fmin(measured, fmin(below->constant, trend_safety * trend));
        }
        constant = fmax(constant, measured);
    }
    return constant;
}

/* A measure may crowd at its rim, where the kernel of a still closer source is far steeper. */
static double measure_close_constant(const RuleFamily *family, const FamilyRule *rule,
                                     double exponent) {
    const Kernel source = kernel_power(fmax(exponent, 1));
    const double error = error_of(family, rule, &source, least_reach * family->shape->radius);
    return error < probe_rounding * rule->variation
               ? rule->constant
               : fmax(rule->constant,
                      probe_safety * error / taylor_term(least_reach, 0, rule->degree + 1));
}

static Status add_rule(Context *context, RuleFamilies *families, RuleFamily *family) {
    const Shape *shape = family->shape;
    const int step = steps[family->count];
    FamilyRule *rule = &family->rules[family->count];
    *rule = (FamilyRule){.degree = family->span.dimension == 1 ? 2 * step - 1 : step,
                         .is_held_low = degree_is_held_low(family->span.dimension, step)};
    if (step == 1) {
        TRY(cloud_create(context, &families->pool, shape->n, 1, &rule->nodes));
        cloud_set(&rule->nodes, 0, shape->barycentre);
        rule->nodes.weights[0] = 1;
    } else if (family->span.dimension == 1) {
        TRY(gauss_rule(context, &families->pool, shape, &family->span, (size_t)step, &rule->nodes));
    } else {
        TRY(cubature_rule(context, &families->pool, shape, &family->span, step, &rule->nodes));
    }
    rule->variation = rule_variation(&rule->nodes);
    rule->constant = measure_constant(family, rule, families->exponent);
    rule->close_constant = measure_close_constant(family, rule, families->exponent);
    family->count++;
    return HBEM_OK;
}

static bool needs_higher_rule(const RuleFamily *family, double phase, double tolerance) {
    if (family->count == 0) {
        return true;
    }
    const FamilyRule *top = &family->rules[family->count - 1];
    return family->count < MAX_FAMILY_RULES &&
           polynomial_count(family->span.dimension, steps[family->count]) <= MAX_RULE_NODES &&
           top->constant * taylor_term(working_reach, phase, top->degree + 1) > tolerance / 2;
}

/* Where the shape's family is, or belongs. */
static size_t locate(const RuleFamilies *families, const Shape *shape) {
    size_t low = 0;
    for (size_t high = families->count; low < high;) {
        const size_t middle = (low + high) / 2;
        if ((uintptr_t)families->by_shape[middle]->shape < (uintptr_t)shape) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static Status insert_family(Context *context, RuleFamilies *families, const Shape *shape,
                            size_t place) {
    RuleFamily **list = grow(context, families->by_shape, &families->capacity, families->count + 1,
                             sizeof(RuleFamily *));
    if (!list) {
        return HBEM_OUT_OF_MEMORY;
    }
    families->by_shape = list;
    RuleFamily *family = pool_allocate(context, &families->pool, 1, sizeof *family);
    if (!family) {
        return HBEM_OUT_OF_MEMORY;
    }
    *family = (RuleFamily){.shape = shape, .span = attractor_span(shape), .phase = -1};
    memmove(list + place + 1, list + place, (families->count++ - place) * sizeof(RuleFamily *));
    list[place] = family;
    return HBEM_OK;
}

Status rule_families_prepare(Context *context, RuleFamilies *families, const Shape *shape,
                             double phase) {
    if (shape->is_union) {
        for (size_t m = 0; m < shape->child_count; m++) {
            TRY(rule_families_prepare(context, families, shape->children[m],
                                      phase * shape->maps[m].ratio));
        }
        return HBEM_OK;
    }
    const size_t place = locate(families, shape);
    if (place == families->count || families->by_shape[place]->shape != shape) {
        TRY(insert_family(context, families, shape, place));
    }
    RuleFamily *family = families->by_shape[place];
    while (phase > family->phase && needs_higher_rule(family, phase, families->tolerance)) {
        TRY(add_rule(context, families, family));
    }
    family->phase = fmax(family->phase, phase);
    return HBEM_OK;
}

void rule_families_free(RuleFamilies *families) {
    pool_free(&families->pool);
    free(families->by_shape);
    *families = (RuleFamilies){0};
}

const FamilyRule *highest_rule(const RuleFamilies *families, const Shape *shape) {
    const FamilyRule *top = NULL;
    for (size_t m = 0; m == 0 || (shape->is_union && m < shape->child_count); m++) {
        const RuleFamily *family = families->by_shape[locate(families, shape->children[m])];
        const FamilyRule *rule = &family->rules[family->count - 1];
        top = top && top->nodes.count >= rule->nodes.count ? top : rule;
    }
    return top;
}

const FamilyRule *choose_rule(const RuleFamilies *families, const Shape *shape, double reach,
                              double phase, double tolerance, double *error) {
    *error = INFINITY;
    if (shape->is_union || !(reach >= least_reach)) {
        return NULL;
    }
    const RuleFamily *family = families->by_shape[locate(families, shape)];
    TaylorTerms terms = taylor_terms(reach, phase);
    const FamilyRule *best = NULL;
    for (const FamilyRule *rule = family->rules; rule < family->rules + family->count; rule++) {
        const int order = rule->degree + 1;
        const double constant = reach < probe_reach ? rule->close_constant : rule->constant;
        const double predicted = constant * taylor_advance(&terms, order);
        /* Beyond that phase, the first term left out is not the largest. */
        if (predicted < *error && phase <= order) {
            best = rule;
            *error = predicted;
            if (predicted <= tolerance) {
                break;
            }
        }
    }
    return best;
}

PairRule choose_pair_rule(const RuleFamilies *families, const Pair *pair, double wavenumber,
                          double tolerance) {
    const Balls balls = pair_balls(pair);
    PairRule rule = {.nearest = balls.distance - balls.second_radius};
    rule.first = choose_rule(families, pair->first, rule.nearest / balls.first_radius,
                             wavenumber * balls.first_radius, tolerance / 2, &rule.error);
    if (rule.first && pair->second) {
        const double nearest = balls.distance - balls.first_radius;
        double error = 0;
        rule.second = choose_rule(families, pair->second, nearest / balls.second_radius,
                                  wavenumber * balls.second_radius, tolerance / 2, &error);
        rule.error += error;
        rule.nearest = fmin(rule.nearest, nearest);
    }
    return rule;
}

double pair_rule_work(const PairRule *rule) {
    return (rule->first ? (double)rule->first->nodes.count : 1) *
           (rule->second ? (double)rule->second->nodes.count : 1);
}

Cloud place_second(const PairRule *rule, const Pair *pair, RuleBuffer *buffer) {
    const size_t count = rule->second ? rule->second->nodes.count : 1;
    const Cloud cloud = {pair->first->n, count, count, buffer->coordinates, buffer->weights};
    if (rule->second) {
        cloud_place(&rule->second->nodes, &pair->placement.map, 1, &cloud, 0);
    } else {
        cloud_set(&cloud, 0, pair->placement.map.shift);
        cloud.weights[0] = 1;
    }
    memset(cloud.coordinates + (size_t)cloud.n * count, 0, CLOUD_PADDING * sizeof(double));
    memset(cloud.weights + count, 0, CLOUD_PADDING * sizeof(double));
    return cloud;
}
