#include "quadrature/singular/close_means.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/budget.h"
#include "quadrature/tasks.h"

/* The budget of one graph, for which there may be up to NEW_ROOTS unsolved pairs. */
enum { NEW_ROOTS = 256, ROOTS = 8192, CLASS_LIMIT = 250000, SOLVED_LIMIT = 100000 };
static const double split_work_limit = 2e9;
static const double kernel_work_limit = 4e9;

/* The cost, in the solver's operations, of a class, of a value of the kernel, and of a test of
 * two balls as a graph grows. */
static const double class_operations = 1e5, node_operations = 80, ball_operations = 200;

/* A class of less importance than this has its tolerance loosened in proportion. */
static const double full_importance = 2e-5;
/* Beyond this slack a placement says too little to be split further. */
static const double slack_limit = 1e-3;
/* A class is not split once even an error of its whole value is this far within what it may have.
 */
static const double negligible_fraction = 0.1;
/* After a graph has filled up, later ones aim no higher than it reached. These bound that
 * concession, so that one bad graph does not spoil the rest. */
static const double largest_abandoned_importance = 1e-4;
static const double largest_conceded_error = 1e-6;
/* Over the budget, tolerances are loosened by this factor at a time: about a degree. */
static const double loosening_step = 4;
/* Most classes take a rule smaller than the largest, so this many times more fit in the budget. */
static const double rule_overestimate = 3;
/* A separated class is about so many radii across. */
static const double separated_extent = 5;
/* The relative rounding of a link's coefficient, a product of weights and a power. */
static const double coefficient_rounding = 8 * DBL_EPSILON;
/* An exponent within rounding of the threshold counts as divergent. */
static const double divergence_margin = 1e-14;
/* Below the first, rounding rules. Above the second, the rules are cheap already. */
static const double least_tolerance = 1e-15;
static const double largest_tolerance = 1e-2;
/* For each class, in the search for components and in the heap. */
enum { WORKSPACE_WORDS = 10 };

/* A class's record is its moments, then these, in the units of the first moment. */
enum { ERROR, ROUNDING, ERROR_COLUMNS };

typedef enum { SPLIT, SOLVED, SEPARATED, CUT_OFF } Treatment;

typedef struct {
    CloseMeans *means;
    Pool pool;
    ClassGraph graph;
    size_t stride;
    double *records;
    Treatment *treatments;
    PairRule *rules;
    bool is_short_of_memory;
} System;

static double pair_extent(const Pair *pair) {
    const Balls balls = pair_balls(pair);
    return balls.distance + balls.first_radius + balls.second_radius;
}

Status close_means_charge(Context *context, CloseMeans *means, const ClassGraph *graph,
                          double nodes) {
    const double operations = class_operations * (double)graph->table.count +
                              ball_operations * graph->work + node_operations * nodes;
    means->nodes += nodes;
    means->operations += operations;
    return meter_charge(context, operations);
}

double pair_phase(const Kernel *kernel, const SizedPair *pair) {
    return kernel->wavenumber * pair->size * pair_extent(&pair->pair);
}

double pair_rule_rounding(const PairRule *rule, const Pair *pair, const Kernel *kernel) {
    const double variation = rule->first->variation * (rule->second ? rule->second->variation : 1);
    const double slope = fmax(kernel_singularity(kernel), 1) / rule->nearest + kernel->wavenumber;
    return 2 * DBL_EPSILON * variation + slope * (pair->placement.slack + pair->first->resolution);
}

static double allowed_error(const CloseMeans *means, double importance) {
    const double tolerance = fmax(means->families.tolerance, means->least_error);
    return fmin(tolerance * fmax(1, full_importance / importance), LOOSEST_TOLERANCE);
}

static PairRule class_rule(const CloseMeans *means, const Pair *pair, double tolerance) {
    return choose_pair_rule(&means->families, pair, means->phase / pair_extent(pair), tolerance);
}

/* Of |x - y|^-t against itself; or with `at_points`, its potential at every point. */
static bool is_finite_on(const Shape *shape, double t, bool at_points) {
    double growth = 0;
    for (size_t m = 0; m < shape->child_count; m++) {
        const double own = shape->weights[m] * pow(shape->maps[m].ratio, -t);
        growth = at_points ? fmax(growth, own) : growth + shape->weights[m] * own;
    }
    return growth < 1;
}

/* An energy of two measures, or a potential at one point, can be finite where these are not. Then
 * nothing bounds a close class's mean, however light it is. */
static bool has_bounded_mean(const Pair *pair, double t) {
    return is_finite_on(pair->first, t, !pair->second) &&
           (!pair->second || is_finite_on(pair->second, t, false));
}

static bool is_negligible(const CloseMeans *means, const Pair *pair, double importance) {
    return importance <= negligible_fraction * full_importance * means->families.tolerance &&
           has_bounded_mean(pair, means->families.exponent);
}

static bool wants_split(const void *user, const Pair *pair, double importance) {
    const CloseMeans *means = user;
    const double tolerance = allowed_error(means, importance);
    return !is_negligible(means, pair, importance) && importance > means->least_importance &&
           pair->placement.slack < slack_limit &&
           class_rule(means, pair, tolerance).error > tolerance &&
           pair_find(&means->solved, pair) == NO_CLASS;
}

/* Returns the number of kernel values that the rules take. */
static double choose_treatments(System *system, double loosening) {
    CloseMeans *means = system->means;
    double work = 0;
    for (size_t index = 0; index < system->graph.table.count; index++) {
        ClassNode *node = &system->graph.nodes[index];
        if (node->is_split) {
            continue;
        }
        node->link_count = 0;
        const Pair pair = class_graph_pair(&system->graph, index);
        const size_t solved = pair_find(&means->solved, &pair);
        if (solved != NO_CLASS) {
            system->treatments[index] = SOLVED;
            memcpy(system->records + index * system->stride,
                   means->records + solved * system->stride, system->stride * sizeof(double));
            continue;
        }
        PairRule *rule = &system->rules[index];
        *rule = class_rule(means, &pair, loosening * allowed_error(means, node->importance));
        system->treatments[index] = rule->error < 1 ? SEPARATED : CUT_OFF;
        work += rule->error < 1 ? pair_rule_work(rule) : 1;
    }
    return work;
}

static void learn_from_cut_off(const System *system) {
    /* The rough values are good to about this share of their bound. */
    const double rough_error = 1e-3;
    CloseMeans *means = system->means;
    double roots = 0;
    double cut_off = 0;
    for (size_t index = 0; index < system->graph.table.count; index++) {
        const ClassNode *node = &system->graph.nodes[index];
        roots += node->origin.parent == NO_CLASS;
        if (system->treatments[index] == CUT_OFF) {
            cut_off += node->importance;
            means->least_importance =
                fmax(means->least_importance, fmin(node->importance, largest_abandoned_importance));
        }
    }
    means->least_error =
        fmax(means->least_error, fmin(rough_error * cut_off / roots, largest_conceded_error));
}

/* The terms at a typical distance between the pieces. */
static void rough_moments(const CloseMeans *means, const Pair *pair, double *moments) {
    const Balls balls = pair_balls(pair);
    const double distance =
        hypot(balls.distance, hypot(balls.first_radius, balls.second_radius) / 2);
    for (size_t j = 0; j < means->terms.count; j++) {
        moments[j] = pow(distance, means->terms.power[j]) *
                     (means->terms.has_logarithm[j] ? log(distance) : 1);
    }
}

static void integrate_class(void *user, size_t index) {
    const System *system = user;
    const CloseMeans *means = system->means;
    const Pair pair = class_graph_pair(&system->graph, index);
    double *record = system->records + index * system->stride;
    if (system->treatments[index] == CUT_OFF) {
        rough_moments(means, &pair, record);
    } else if (system->treatments[index] == SEPARATED) {
        const PairRule *rule = &system->rules[index];
        RuleBuffer buffer;
        const Cloud second = place_second(rule, &pair, &buffer);
        series_moments(&means->kernel, &means->terms, &second, &rule->first->nodes, record);
        const Kernel singular = kernel_power(system->graph.exponent);
        const double magnitude = kernel_magnitude(&singular, rule->nearest);
        double *errors = record + means->terms.count;
        errors[ERROR] = magnitude * rule->error;
        errors[ROUNDING] = magnitude * pair_rule_rounding(rule, &pair, &singular);
    }
}

static double record_magnitude(const CloseMeans *means, const double *record) {
    return fabs(record[0]) + (means->terms.has_logarithm[0] ? 1 : 0);
}

/* By Cauchy and Schwarz, a class's mean is at most this times the energy of a whole piece. */
static double energy_factor(const System *system, size_t index) {
    const Pair pair = class_graph_pair(&system->graph, index);
    return pair.second ? pow(pair.placement.map.ratio, -system->graph.exponent / 2) : 1;
}

/* Twice the largest mean of a solved class stands in for that energy, or for the largest potential.
 * Each split class adds the rounding of its coefficients, which grows near the threshold. */
static void set_error_sources(System *system) {
    const CloseMeans *means = system->means;
    const size_t count = system->graph.table.count;
    double ceiling = 0;
    for (size_t index = 0; index < count; index++) {
        double *record = system->records + index * system->stride;
        const double magnitude = record_magnitude(means, record);
        if (system->treatments[index] == SPLIT) {
            record[means->terms.count + ROUNDING] = coefficient_rounding * magnitude;
        }
        if (system->treatments[index] <= SOLVED) {
            ceiling = fmax(ceiling, 2 * magnitude / energy_factor(system, index));
        }
    }
    for (size_t index = 0; index < count; index++) {
        if (system->treatments[index] == CUT_OFF) {
            system->records[index * system->stride + means->terms.count + ERROR] =
                ceiling > 0 ? ceiling * energy_factor(system, index) : INFINITY;
        }
    }
}

static Status check_convergence(Context *context, const Components *components) {
    const double t = components->graph->exponent;
    for (size_t c = 0; c < components->count; c++) {
        bool converges = true;
        if (component_recurs(components, c)) {
            TRY(component_converges(context, components, c, t * (1 + divergence_margin),
                                    &converges));
        }
        if (!converges) {
            return FAIL(context, HBEM_INVALID_INPUT, "the integral of |x - y|^-%g diverges", t);
        }
    }
    return HBEM_OK;
}

static Status solve_system(Context *context, System *system) {
    CloseMeans *means = system->means;
    TRY(class_graph_grow(context, &system->graph, wants_split, means));
    const size_t count = system->graph.table.count;
    system->records = pool_allocate(context, &system->pool, count, system->stride * sizeof(double));
    system->treatments = pool_allocate(context, &system->pool, count, sizeof(Treatment));
    system->rules = pool_allocate(context, &system->pool, count, sizeof(PairRule));
    if (!system->records || !system->treatments || !system->rules) {
        return HBEM_OUT_OF_MEMORY;
    }
    double loosening = 1;
    double work = choose_treatments(system, loosening);
    if (class_graph_is_full(&system->graph)) {
        learn_from_cut_off(system);
        work = choose_treatments(system, loosening);
    }
    while (work > kernel_work_limit) {
        loosening *= loosening_step;
        work = choose_treatments(system, loosening);
    }
    means->was_limited |= loosening > 1 || class_graph_is_full(&system->graph);
    means->lacked_memory |= system->is_short_of_memory && class_graph_is_full(&system->graph);
    TRY(close_means_charge(context, means, &system->graph, work));

    Components components;
    TRY(components_create(context, &system->pool, &system->graph, &components));
    TRY(check_convergence(context, &components));
    TRY(run_tasks(context, count, work, integrate_class, system));
    TRY(components_solve(context, &components, &means->terms, system->stride, system->records));
    set_error_sources(system);
    const RadialTerms errors = {
        ERROR_COLUMNS, {means->terms.power[0], means->terms.power[0]}, {false}};
    return components_solve(context, &components, &errors, system->stride,
                            system->records + means->terms.count);
}

/* Keeps the roots, and the other split classes that are as accurate as a root should be. */
static Status remember(Context *context, const System *system) {
    CloseMeans *means = system->means;
    for (size_t index = 0; index < system->graph.table.count; index++) {
        const ClassNode *node = &system->graph.nodes[index];
        const double *record = system->records + index * system->stride;
        const double allowed = 2 * means->families.tolerance * record_magnitude(means, record);
        if (!node->is_split || means->solved.count >= SOLVED_LIMIT ||
            (node->origin.parent != NO_CLASS && record[means->terms.count + ERROR] > allowed)) {
            continue;
        }
        double *records = grow(context, means->records, &means->record_capacity,
                               (means->solved.count + 1) * system->stride, sizeof *records);
        if (!records) {
            return HBEM_OUT_OF_MEMORY;
        }
        means->records = records;
        const Pair pair = class_graph_pair(&system->graph, index);
        size_t place = 0;
        TRY(pair_table_add(context, &means->solved, pair.first, pair.second, &pair.placement,
                           &place));
        memcpy(records + place * system->stride, record, system->stride * sizeof *records);
    }
    return HBEM_OK;
}

static Mean mean_of_record(const CloseMeans *means, const double *record, double size) {
    const double unit = series_unit(&means->kernel, size);
    const double *errors = record + means->terms.count;
    Mean mean = {.value = series_sum(&means->kernel, &means->terms, record, size),
                 .error = unit * errors[ERROR],
                 .magnitude = unit * record_magnitude(means, record)};
    const double series_error =
        means->phase > 0 ? 2 * SERIES_TOLERANCE_FRACTION * means->families.tolerance : 0;
    mean.rounding = unit * errors[ROUNDING] + SUM_ROUNDING * cabs(mean.value) +
                    (series_error + DBL_EPSILON * exp(means->phase)) * mean.magnitude;
    return mean;
}

/* With large rules, more classes would only force their degree down. But a root is worthless
 * unless it is split, and that alone can take a class for each pair of children. */
static void set_class_limit(const Context *context, System *system) {
    const RuleFamilies *families = &system->means->families;
    double largest_rule = 1;
    double first_split = 0;
    int n = 0;
    for (size_t index = 0; index < system->graph.table.count; index++) {
        const Pair root = class_graph_pair(&system->graph, index);
        const PairRule top = {.first = highest_rule(families, root.first),
                              .second = root.second ? highest_rule(families, root.second) : NULL};
        const size_t pairs = root.first->child_count * (root.second ? root.second->child_count : 1);
        largest_rule = fmax(largest_rule, pair_rule_work(&top));
        first_split = fmax(first_split, (double)pairs / (root.first == root.second ? 2 : 1));
        n = root.first->n;
    }
    double limit = fmin(CLASS_LIMIT, rule_overestimate * kernel_work_limit / largest_rule);
    limit += first_split > limit / 2 ? first_split : 0;
    const size_t bytes = pair_table_class_bytes(n) + sizeof(ClassNode) + sizeof(ClassLink) +
                         sizeof(PairRule) + (system->stride + WORKSPACE_WORDS) * sizeof(double);
    const size_t fitting = memory_holds(context, (size_t)limit, (double)bytes);
    system->is_short_of_memory = fitting < (size_t)limit;
    system->graph.class_limit = system->graph.table.count + fitting;
}

/* Takes pairs until the graph has its share of roots, and sets the count to their number. */
static Status compute_some(Context *context, System *system, size_t *count, const SizedPair *pairs,
                           Mean *results) {
    CloseMeans *means = system->means;
    ClassGraph *graph = &system->graph;
    ClassLink *roots = pool_allocate(context, &system->pool, *count, sizeof *roots);
    if (!roots) {
        return HBEM_OUT_OF_MEMORY;
    }
    size_t taken = 0;
    for (size_t unsolved = 0; taken < *count && unsolved < NEW_ROOTS; taken++) {
        const size_t known = graph->table.count;
        TRY(class_graph_add_root(context, graph, &pairs[taken].pair, &roots[taken]));
        const Pair root = class_graph_pair(graph, roots[taken].target);
        unsolved += graph->table.count > known && pair_find(&means->solved, &root) == NO_CLASS;
    }
    set_class_limit(context, system);
    TRY(solve_system(context, system));
    for (size_t i = 0; i < taken; i++) {
        results[i] = mean_of_record(means, system->records + roots[i].target * system->stride,
                                    pairs[i].size * roots[i].scale);
        if (!isfinite(system->records[roots[i].target * system->stride + means->terms.count])) {
            return FAIL(context, HBEM_OUT_OF_MEMORY,
                        "%zu maps or parts make too many pairs for the high-order rule; use the "
                        "barycentre rule on a given mesh",
                        pairs[i].pair.first->child_count);
        }
    }
    *count = taken;
    return remember(context, system);
}

static Status prepare(Context *context, CloseMeans *means, size_t count, const SizedPair *pairs) {
    double phase = 0;
    for (size_t i = 0; i < count; i++) {
        phase = fmax(phase, pair_phase(&means->kernel, &pairs[i]));
    }
    if (phase > means->phase || means->terms.count == 0) {
        means->phase = fmin(2 * phase, SERIES_LIMIT);
        means->terms = series_terms(&means->kernel, means->phase, means->families.tolerance);
        pair_table_free(&means->solved);
    }
    for (const SizedPair *pair = pairs; pair < pairs + count; pair++) {
        TRY(rule_families_prepare(context, &means->families, pair->pair.first,
                                  means->phase / separated_extent));
        if (pair->pair.second) {
            TRY(rule_families_prepare(context, &means->families, pair->pair.second,
                                      means->phase / separated_extent));
        }
    }
    return HBEM_OK;
}

Status close_means_compute(Context *context, CloseMeans *means, size_t count,
                           const SizedPair *pairs, Mean *results) {
    TRY(prepare(context, means, count, pairs));
    for (size_t first = 0; first < count;) {
        if (means->solved.count >= SOLVED_LIMIT) {
            pair_table_free(&means->solved);
        }
        System system = {.means = means,
                         .graph = {.exponent = means->families.exponent,
                                   .work_limit = split_work_limit,
                                   .symmetries = means->symmetries},
                         .stride = means->terms.count + ERROR_COLUMNS};
        size_t taken = count - first < ROOTS ? count - first : ROOTS;
        const Status status =
            compute_some(context, &system, &taken, pairs + first, results + first);
        class_graph_free(&system.graph);
        pool_free(&system.pool);
        TRY(status);
        first += taken;
    }
    return HBEM_OK;
}

CloseMeans close_means_start(const Kernel *kernel, double tolerance) {
    return (CloseMeans){
        .kernel = *kernel,
        .families = {.exponent = kernel_singularity(kernel),
                     .tolerance = fmin(fmax(tolerance, least_tolerance), largest_tolerance)}};
}

void close_means_free(CloseMeans *means) {
    rule_families_free(&means->families);
    pair_table_free(&means->solved);
    free(means->records);
    *means = (CloseMeans){0};
}
