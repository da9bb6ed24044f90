#include "quadrature/cubature/rule_ladder.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/random.h"
#include "kernel/kernel.h"
#include "quadrature/cubature/gauss.h"

/* Degrees, or on a line numbers of Gauss nodes. */
static const int steps[] = {1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 19, 22, 26, 30};
enum { MAX_RUNGS = sizeof steps / sizeof *steps, PROBES = 48 };

/* Closer pairs are cheaper to split than to take by a higher degree. */
static const double working_reach = 3.5;
static const double probe_reach = 2;
static const double least_reach = 1.2;

typedef struct Ladder {
    const Shape *shape;
    Span span;
    double phase; /* that it has been prepared for */
    size_t count;
    Rung rungs[MAX_RUNGS];
} Ladder;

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

static void probe_position(const Ladder *ladder, uint64_t *seed, double distance, double *point) {
    const Span *span = &ladder->span;
    memset(point, 0, MAX_DIMENSION * sizeof *point);
    for (int axis = 0; axis < span->dimension; axis++) {
        const double along = random_signed(seed);
        for (int a = 0; a < span->n; a++) {
            point[a] += along * span->axes[axis][a];
        }
    }
    const double length = vector_norm(span->n, point);
    for (int a = 0; a < span->n; a++) {
        point[a] *= distance / length;
    }
}

/* The largest difference between the rule on the whole and on the pieces, for sources all round. */
static double probe_error(const Ladder *ladder, const Rung *rung, const Kernel *kernel,
                          double distance) {
    const Shape *shape = ladder->shape;
    RuleBuffer buffers[2] = {0};
    const Cloud probes = {shape->n, PROBES, PROBES, buffers[0].coordinates, buffers[0].weights};
    const Cloud image = {shape->n, rung->nodes.count, rung->nodes.count, buffers[1].coordinates,
                         buffers[1].weights};
    uint64_t seed = 1;
    for (size_t i = 0; i < PROBES; i++) {
        double point[MAX_DIMENSION];
        probe_position(ladder, &seed, distance, point);
        cloud_set(&probes, i, point);
    }
    double complex errors[PROBES];
    double complex values[PROBES];
    kernel_potentials(kernel, &rung->nodes, &probes, errors);
    double inherited = 0; /* the share of the error that the pieces have too */
    for (size_t m = 0; m < shape->child_count; m++) {
        cloud_place(&rung->nodes, &shape->maps[m], shape->weights[m], &image, 0);
        kernel_potentials(kernel, &image, &probes, values);
        for (size_t i = 0; i < PROBES; i++) {
            errors[i] -= values[i];
        }
        inherited += shape->weights[m] * pow(shape->maps[m].ratio, rung->degree + 1);
    }
    double largest = 0;
    for (size_t i = 0; i < PROBES; i++) {
        largest = fmax(largest, cabs(errors[i]));
    }
    kernel_values(kernel, 1, &distance, values);
    return largest / (cabs(values[0]) * (1 - inherited));
}

/* One probe is a near source, a little more singular than the kernel and harmonic in no dimension;
 * the other a distant wave. Errors lost in rounding are extrapolated from the rung below. */
static double measure_constant(const Ladder *ladder, const Rung *rung, double exponent) {
    const double noise = 2e-14 * rung->variation;
    const double safety = 1.5;
    const double wave_reach = 6;
    const int order = rung->degree + 1;
    const double radius = ladder->shape->radius;
    const double phase = order / 3.0;
    const Kernel source = kernel_power(fmax(exponent, 1) + 0.25);
    const Kernel wave = kernel_green(3, phase / radius);
    const double errors[] = {probe_error(ladder, rung, &source, probe_reach * radius),
                             probe_error(ladder, rung, &wave, wave_reach * radius)};
    const double terms[] = {taylor_term(probe_reach, 0, order),
                            taylor_term(wave_reach, phase, order)};
    double constant = 0;
    for (size_t i = 0; i < 2; i++) {
        double measured = safety * errors[i] / terms[i];
        if (errors[i] < noise && rung > ladder->rungs) {
            const Rung *below = rung - 1;
            const double trend = pow(below->constant, (double)order / (below->degree + 1));
            measured = fmin(measured, fmin(below->constant, 4 * trend));
        }
        constant = fmax(constant, measured);
    }
    return constant;
}

static Status add_rung(Context *context, Ladders *ladders, Ladder *ladder) {
    const Shape *shape = ladder->shape;
    const int step = steps[ladder->count];
    Rung *rung = &ladder->rungs[ladder->count];
    *rung = (Rung){.degree = ladder->span.dimension == 1 ? 2 * step - 1 : step,
                   .is_held_low = degree_is_held_low(ladder->span.dimension, step)};
    if (step == 1) {
        TRY(cloud_create(context, &ladders->pool, shape->n, 1, &rung->nodes));
        cloud_set(&rung->nodes, 0, shape->barycentre);
        rung->nodes.weights[0] = 1;
    } else if (ladder->span.dimension == 1) {
        TRY(gauss_rule(context, &ladders->pool, shape, &ladder->span, (size_t)step, &rung->nodes));
    } else {
        TRY(cubature_rule(context, &ladders->pool, shape, &ladder->span, step, &rung->nodes));
    }
    rung->variation = rule_variation(&rung->nodes);
    rung->constant = measure_constant(ladder, rung, ladders->exponent);
    ladder->count++;
    return HBEM_OK;
}

static bool needs_rung(const Ladder *ladder, double phase, double tolerance) {
    if (ladder->count == 0) {
        return true;
    }
    const Rung *top = &ladder->rungs[ladder->count - 1];
    return ladder->count < MAX_RUNGS &&
           polynomial_count(ladder->span.dimension, steps[ladder->count]) <= MAX_RULE_NODES &&
           top->constant * taylor_term(working_reach, phase, top->degree + 1) > tolerance / 2;
}

/* Where the shape's ladder is, or belongs. */
static size_t locate(const Ladders *ladders, const Shape *shape) {
    size_t low = 0;
    for (size_t high = ladders->count; low < high;) {
        const size_t middle = (low + high) / 2;
        if ((uintptr_t)ladders->ladders[middle]->shape < (uintptr_t)shape) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static Status insert_ladder(Context *context, Ladders *ladders, const Shape *shape, size_t place) {
    Ladder **list =
        grow(context, ladders->ladders, &ladders->capacity, ladders->count + 1, sizeof(Ladder *));
    if (!list) {
        return HBEM_OUT_OF_MEMORY;
    }
    ladders->ladders = list;
    Ladder *ladder = pool_allocate(context, &ladders->pool, 1, sizeof *ladder);
    if (!ladder) {
        return HBEM_OUT_OF_MEMORY;
    }
    *ladder = (Ladder){.shape = shape, .span = attractor_span(shape), .phase = -1};
    memmove(list + place + 1, list + place, (ladders->count++ - place) * sizeof(Ladder *));
    list[place] = ladder;
    return HBEM_OK;
}

Status ladders_prepare(Context *context, Ladders *ladders, const Shape *shape, double phase) {
    if (shape->is_union) {
        for (size_t m = 0; m < shape->child_count; m++) {
            TRY(ladders_prepare(context, ladders, shape->children[m],
                                phase * shape->maps[m].ratio));
        }
        return HBEM_OK;
    }
    const size_t place = locate(ladders, shape);
    if (place == ladders->count || ladders->ladders[place]->shape != shape) {
        TRY(insert_ladder(context, ladders, shape, place));
    }
    Ladder *ladder = ladders->ladders[place];
    while (phase > ladder->phase && needs_rung(ladder, phase, ladders->tolerance)) {
        TRY(add_rung(context, ladders, ladder));
    }
    ladder->phase = fmax(ladder->phase, phase);
    return HBEM_OK;
}

void ladders_free(Ladders *ladders) {
    pool_free(&ladders->pool);
    free(ladders->ladders);
    *ladders = (Ladders){0};
}

const Rung *top_rung(const Ladders *ladders, const Shape *shape) {
    const Rung *top = NULL;
    for (size_t m = 0; m == 0 || (shape->is_union && m < shape->child_count); m++) {
        const Ladder *ladder = ladders->ladders[locate(ladders, shape->children[m])];
        const Rung *rung = &ladder->rungs[ladder->count - 1];
        top = top && top->nodes.count >= rung->nodes.count ? top : rung;
    }
    return top;
}

const Rung *choose_rung(const Ladders *ladders, const Shape *shape, double reach, double phase,
                        double tolerance, double *error) {
    *error = INFINITY;
    if (shape->is_union || !(reach >= least_reach)) {
        return NULL;
    }
    const Ladder *ladder = ladders->ladders[locate(ladders, shape)];
    TaylorTerms terms = taylor_terms(reach, phase);
    const Rung *best = NULL;
    for (const Rung *rung = ladder->rungs; rung < ladder->rungs + ladder->count; rung++) {
        const int order = rung->degree + 1;
        const double predicted = rung->constant * taylor_advance(&terms, order);
        /* Beyond that phase, the first term left out is not the largest. */
        if (predicted < *error && phase <= order) {
            best = rung;
            *error = predicted;
            if (predicted <= tolerance) {
                break;
            }
        }
    }
    return best;
}

PairRule choose_pair_rule(const Ladders *ladders, const Pair *pair, double wavenumber,
                          double tolerance) {
    const Balls balls = pair_balls(pair);
    PairRule rule = {.nearest = balls.distance - balls.second_radius};
    rule.first = choose_rung(ladders, pair->first, rule.nearest / balls.first_radius,
                             wavenumber * balls.first_radius, tolerance / 2, &rule.error);
    if (rule.first && pair->second) {
        const double nearest = balls.distance - balls.first_radius;
        double error = 0;
        rule.second = choose_rung(ladders, pair->second, nearest / balls.second_radius,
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
