#include <gsl/gsl_integration.h>
#include <math.h>

#include "api/handles.h"
#include "core/random.h"
#include "kernel/kernel.h"
#include "quadrature/bench.h"
#include "quadrature/cubature/gauss.h"
#include "quadrature/cubature/rule_family.h"

static Cloud world_rule(Pool *pool, const Shape *shape, const Cloud *rule) {
    Cloud placed;
    ASSERT_OK(cloud_create(bench_context(), pool, shape->n, rule->count, &placed));
    cloud_place(rule, &shape->to_world, 1, &placed, 0);
    return placed;
}

static double monomial_sum(const Cloud *rule, int x_power, int y_power) {
    double sum = 0;
    for (size_t i = 0; i < rule->count; i++) {
        double point[MAX_DIMENSION] = {0};
        cloud_get(rule, i, point);
        sum += rule->weights[i] * pow(point[0], x_power) * pow(point[1], y_power);
    }
    return sum;
}

/* The mean of x^power for the maps x -> ratio x + shift, by the binomial theorem. */
static double line_moment(const double *ratios, const double *shifts, const double *weights,
                          int power) {
    long double moments[64] = {1};
    for (int j = 1; j <= power; j++) {
        long double own_share = 0;
        for (int m = 0; m < 2; m++) {
            long double binomial = 1;
            for (int i = 0; i < j; i++) {
                moments[j] += weights[m] * binomial * powl(ratios[m], i) * powl(shifts[m], j - i) *
                              moments[i];
                binomial *= (long double)(j - i) / (i + 1);
            }
            own_share += weights[m] * powl(ratios[m], j);
        }
        moments[j] /= 1 - own_share;
    }
    return (double)moments[power];
}

START_TEST(gauss_on_the_interval_is_gauss_legendre) {
    const Shape *shape = bench_screen("interval")->shape;
    const Span line = attractor_span(shape);
    Pool pool = {0};
    Cloud rule;
    ASSERT_OK(gauss_rule(bench_context(), &pool, shape, &line, 20, &rule));
    const Cloud placed = world_rule(&pool, shape, &rule);
    gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc(20);
    for (size_t i = 0; i < 20; i++) {
        double node = 0;
        double weight = 0;
        gsl_integration_glfixed_point(0, 1, i, &node, &weight, table);
        ck_assert_double_eq_tol(placed.coordinates[i], node, 1e-14);
        ck_assert_double_eq_tol(placed.weights[i], weight, 1e-14);
    }
    gsl_integration_glfixed_table_free(table);
    pool_free(&pool);
}
END_TEST

START_TEST(gauss_has_twice_the_degree_for_any_measure) {
    const Shape *shape = bench_screen("{maps: [{ratio: 0.05, shift: [0]},"
                                      " {ratio: 0.3, shift: [0.7]}], weights: [0.9, 0.1]}")
                             ->shape;
    const double ratios[] = {0.05, 0.3};
    const double shifts[] = {0, 0.7};
    const double weights[] = {0.9, 0.1};
    const Span line = attractor_span(shape);
    Pool pool = {0};
    for (int count = 2; count <= 30; count += 7) {
        Cloud rule;
        ASSERT_OK(gauss_rule(bench_context(), &pool, shape, &line, (size_t)count, &rule));
        const Cloud placed = world_rule(&pool, shape, &rule);
        for (int power = 0; power < 2 * count; power++) {
            ASSERT_CLOSE(monomial_sum(&placed, power, 0),
                         line_moment(ratios, shifts, weights, power), 1e-13);
        }
        if (count == 2) {
            const double exact = line_moment(ratios, shifts, weights, 4);
            ck_assert_double_gt(exact - monomial_sum(&placed, 4, 0), 1e-3 * exact);
        }
    }
    pool_free(&pool);
}
END_TEST

/* A dust is the product of two Cantor sets. The thinner one is of low numerical rank. */
START_TEST(cubature_is_exact_on_dusts) {
    const char *const sources[] = {"square", "cantor-dust",
                                   "parts: [{screen: cantor-dust, set: {rho: 0.01}}]"};
    const double all_ratios[] = {0.5, 1.0 / 3, 0.01};
    const int degree = 16;
    Pool pool = {0};
    for (size_t i = 0; i < 3; i++) {
        const Shape *shape = bench_screen(sources[i])->shape->children[0];
        const Span span = attractor_span(shape);
        Cloud rule;
        ASSERT_OK(cubature_rule(bench_context(), &pool, shape, &span, degree, &rule));
        ck_assert((rule.count < polynomial_count(2, degree)) == (i == 2));
        const Cloud placed = world_rule(&pool, shape, &rule);
        const double ratios[] = {all_ratios[i], all_ratios[i]};
        const double shifts[] = {0, 1 - all_ratios[i]};
        const double weights[] = {0.5, 0.5};
        for (int a = 0; a <= degree; a++) {
            for (int b = 0; a + b <= degree; b++) {
                ck_assert_double_eq_tol(monomial_sum(&placed, a, b),
                                        line_moment(ratios, shifts, weights, a) *
                                            line_moment(ratios, shifts, weights, b),
                                        1e-14);
            }
        }
    }
    pool_free(&pool);
}
END_TEST

/* Clusters that hold little measure, and a spiral that takes hundreds of steps to wind in. */
START_TEST(weights_stay_small_for_very_unequal_ratios) {
    const char *const sources[] = {
        ("{maps: [{ratio: 0.7, shift: [0, 0], rotation_deg: 40}, {ratio: 1e-3, shift: [1, 0]},"
         " {ratio: 1e-5, shift: [0, 1.3]}], weights: [0.05, 0.15, 0.8]}"),
        "maps: [{ratio: 0.97, shift: [0, 0], rotation_deg: 25}, {ratio: 0.1, shift: [1, 0]}]",
        "maps: [{ratio: 0.96, shift: [0, 0], rotation_deg: 70}, {ratio: 1e-4, shift: [1, 0]}]"};
    Pool pool = {0};
    for (size_t i = 0; i < 3; i++) {
        const Shape *shape = bench_screen(sources[i])->shape;
        const Span span = attractor_span(shape);
        Cloud rule;
        ASSERT_OK(cubature_rule(bench_context(), &pool, shape, &span, 16, &rule));
        ck_assert_double_lt(rule_variation(&rule), 10);
    }
    pool_free(&pool);
}
END_TEST

START_TEST(flat_sets_have_small_spans) {
    const Shape *line = bench_screen("maps: [{ratio: 0.3, shift: [0, 0, 0]},"
                                     " {ratio: 0.4, shift: [1, 2, 3]}]")
                            ->shape;
    const Shape *turned = bench_screen("maps: [{ratio: 0.3, shift: [0, 0, 0], rotation_deg: 50},"
                                       " {ratio: 0.4, shift: [1, 2, 0]}]")
                              ->shape;
    ck_assert_int_eq(attractor_span(line).dimension, 1);
    ck_assert_int_eq(attractor_span(turned).dimension, 2);
    ck_assert_int_eq(attractor_span(bench_screen("cube")->shape).dimension, 3);
}
END_TEST

/* The highest rule on each piece of the second level. */
static double complex finer_potential(const RuleFamilies *families, const Shape *shape,
                                      const Kernel *kernel, const Cloud *source) {
    const Cloud *nodes = &highest_rule(families, shape)->nodes;
    RuleBuffer buffer = {0};
    const Cloud image = {shape->n, nodes->count, nodes->count, buffer.coordinates, buffer.weights};
    double complex sum = 0;
    for (size_t i = 0; i < shape->child_count * shape->child_count; i++) {
        const size_t outer = i / shape->child_count;
        const size_t inner = i % shape->child_count;
        Similarity map;
        similarity_compose(&shape->maps[outer], &shape->maps[inner], &map);
        cloud_place(nodes, &map, shape->weights[outer] * shape->weights[inner], &image, 0);
        sum += kernel_pair_sum(kernel, source, &image);
    }
    return sum;
}

/* The largest ratio of the true error to the predicted, over random sources and wavenumbers. */
static double worst_prediction(const Shape *shape) {
    RuleFamilies families = {.exponent = 1, .tolerance = 1e-11};
    ASSERT_OK(rule_families_prepare(bench_context(), &families, shape, 1));
    uint64_t seed = 7;
    double worst = 0;
    for (int trial = 0; trial < 400; trial++) {
        const double reach = 1.3 * exp(4 * pow(random_signed(&seed), 2));
        const double phase = exp(4 * random_signed(&seed) - 2);
        double error = 0;
        const FamilyRule *rule = choose_rule(&families, shape, reach, phase,
                                             pow(10, 4 * random_signed(&seed) - 7), &error);
        double point[MAX_DIMENSION + CLOUD_PADDING] = {0};
        double weight[1 + CLOUD_PADDING] = {1};
        for (int a = 0; a < shape->n; a++) {
            point[a] = random_signed(&seed);
        }
        const double stretch = reach * shape->radius / vector_norm(shape->n, point);
        for (int a = 0; a < shape->n; a++) {
            point[a] *= stretch;
        }
        const Cloud source = {shape->n, 1, 1, point, weight};
        const Kernel kernel = kernel_green(3, phase / shape->radius);
        const double difference = cabs(kernel_pair_sum(&kernel, &source, &rule->nodes) -
                                       finer_potential(&families, shape, &kernel, &source));
        worst = fmax(worst, difference * 4 * M_PI * reach * shape->radius / (error + 1e-13));
    }
    rule_families_free(&families);
    return worst;
}

START_TEST(the_error_model_is_safe_and_not_slack) {
    const hbem_screen *screens[] = {bench_screen("uneven-cantor"), bench_screen("square"),
                                    bench_screen("koch-curve"),    bench_screen("heighway-dragon"),
                                    random_screen(1, 2, 3, 1, 0),  random_screen(2, 3, 3, 1, 0)};
    for (size_t i = 0; i < sizeof screens / sizeof screens[0]; i++) {
        const double worst = worst_prediction(screens[i]->shape);
        ck_assert_msg(worst < 1 && worst > 0.1, "screen %zu: true / predicted = %g", i, worst);
    }
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("cubature", gauss_on_the_interval_is_gauss_legendre,
                    gauss_has_twice_the_degree_for_any_measure, cubature_is_exact_on_dusts,
                    weights_stay_small_for_very_unequal_ratios, flat_sets_have_small_spans,
                    the_error_model_is_safe_and_not_slack);
}
