#include <gsl/gsl_integration.h>
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <string.h>

#include "quadrature/honest.h"
#include "quadrature/singular/singular.h"
#include "quadrature/twins.h"

static Estimate energy(const Shape *shape, double t, double tolerance) {
    Estimate estimate;
    ASSERT_OK(singular_energy(bench_context(), shape, shape, t, tolerance, &estimate));
    return estimate;
}

static Estimate helmholtz(const Shape *shape, int ambient, double wavenumber, double tolerance) {
    Estimate estimate;
    ASSERT_OK(singular_helmholtz(bench_context(), shape, shape, ambient, wavenumber, tolerance,
                                 &estimate));
    return estimate;
}

static const Shape *weighted(Pool *pool, const Shape *shape, double first_weight) {
    const double weights[] = {first_weight, 1 - first_weight};
    ASSERT_OK(shape_with_weights(bench_context(), pool, shape, 2, weights, &shape));
    return shape;
}

static double interval_energy(double t) {
    return t == 0 ? -1.5 : 2 / ((1 - t) * (2 - t));
}

static double square_energy(void) {
    return 4 * (1 - M_SQRT2) / 3 + 4 * log(1 + M_SQRT2);
}

START_TEST(every_tolerance_is_met) {
    const Shape *intervals[] = {SHAPE("interval"), SHAPE(UNEVEN_INTERVAL)};
    const Shape *square = SHAPE("square");
    double nodes[13];
    for (int digits = 3; digits <= 12; digits++) {
        const double tolerance = pow(10, -digits);
        for (int i = 0; i < 6; i++) {
            const double t = (double[]){0, 0.3, 0.9}[i / 2];
            const Estimate estimate = energy(intervals[i % 2], t, tolerance);
            ASSERT_HONEST(estimate, interval_energy(t), tolerance);
        }
        const Estimate estimate = energy(square, 1, tolerance);
        ASSERT_HONEST(estimate, square_energy(), tolerance);
        nodes[digits] = estimate.nodes;
    }
    ck_assert_double_lt(10 * nodes[3], nodes[12]);
}
END_TEST

START_TEST(the_square_is_the_same_by_any_maps) {
    const char *const squares[] = {SQUARE_OF_NINE, TURNED_SQUARE, SQUARE_OF_PARTS};
    const double logarithmic = M_PI / 3 + M_LN2 / 3 - 25.0 / 12;
    const Estimate wave = helmholtz(SHAPE("square"), 3, 7, 1e-12);
    for (size_t i = 0; i < 3; i++) {
        const Shape *square = SHAPE(squares[i]);
        const Estimate estimates[] = {energy(square, 1, 1e-11), energy(square, 0, 1e-11),
                                      helmholtz(square, 3, 7, 1e-10)};
        ASSERT_HONEST(estimates[0], square_energy(), 1e-11);
        ASSERT_HONEST(estimates[1], logarithmic, 1e-11);
        ASSERT_HONEST(estimates[2], wave.value, 1e-10);
    }
}
END_TEST

START_TEST(the_cube_has_its_known_energy) {
    const double exact =
        2 * ((1 + M_SQRT2 - 2 * sqrt(3)) / 5 - M_PI / 3 + log(1 + M_SQRT2) + log(2 + sqrt(3)));
    const Estimate estimate = energy(SHAPE("cube"), 1, 1e-8);
    ASSERT_HONEST(estimate, exact, 1e-8);
}
END_TEST

/* From a separate program, with tensor Chebyshev rules and a recursion over scales. */
START_TEST(fractals_have_their_reference_values) {
    const struct {
        const char *name;
        double energy;
        double complex wave;
    } cases[] = {
        {"cantor-dust", 4.174040807209645, 0.15974405530067115 + 0.06105298062554755 * I},
        {"sierpinski-triangle", 4.339755691845925, 0.11872504080160133 + 0.16250259984596 * I},
        {"koch-curve", 9.993243972795966, 0.5919530369275354 + 0.2297767560257131 * I},
        {"koch-snowflake", 2.012985152729159, 0.005979154191654106 + 0.041637352679740725 * I}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        const Shape *shape = SHAPE(cases[i].name);
        ASSERT_CLOSE(energy(shape, 1, 1e-11).value, cases[i].energy, 1e-11);
        ASSERT_CLOSE(helmholtz(shape, 3, 5, 1e-10).value, cases[i].wave, 1e-9);
    }
}
END_TEST

/* The integral of 2 (1 - r) (i/4) H_0(kr) over [0, 1], on panels that shrink towards 0. */
static double complex interval_helmholtz(double wavenumber) {
    enum { ORDER = 20 };
    gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc(ORDER);
    long double complex sum = 0;
    for (double end = 1; end > 1e-22;) {
        const double start = fmax(end / 2, end - 4 / wavenumber);
        for (size_t i = 0; i < ORDER; i++) {
            double r = 0;
            double weight = 0;
            gsl_integration_glfixed_point(start, end, i, &r, &weight, table);
            sum += weight * (1 - r) * (I * j0(wavenumber * r) - y0(wavenumber * r)) / 2;
        }
        end = start;
    }
    gsl_integration_glfixed_table_free(table);
    return (double complex)sum;
}

START_TEST(helmholtz_holds_at_any_wavenumber) {
    const double wavenumbers[] = {1e-200, 1e-5, 0.7, 2.9, 3.1, 40, 3000};
    for (size_t i = 0; i < sizeof wavenumbers / sizeof *wavenumbers; i++) {
        const double complex exact = interval_helmholtz(wavenumbers[i]);
        const Estimate even = helmholtz(SHAPE("interval"), 2, wavenumbers[i], 1e-11);
        const Estimate uneven = helmholtz(SHAPE(UNEVEN_INTERVAL), 2, wavenumbers[i], 1e-6);
        ASSERT_HONEST(even, exact, 1e-11);
        ASSERT_HONEST(uneven, exact, 1e-6);
    }
}
END_TEST

START_TEST(an_absurd_wavenumber_gives_a_bound) {
    const Shape *shape = SHAPE("interval");
    const double wavenumber = 1e12;
    Estimate estimate;
    ck_assert_int_eq(
        singular_helmholtz(bench_context(), shape, shape, 2, wavenumber, 1e-8, &estimate),
        HBEM_TOLERANCE_NOT_REACHED);
    ASSERT_HONEST(estimate, I / (2 * wavenumber), 100);
}
END_TEST

START_TEST(potentials_are_exact_at_corners_and_inside) {
    Estimate estimate;
    ASSERT_OK(singular_potential(bench_context(), SHAPE("square"), 0, 1, 1e-12, &estimate));
    ASSERT_HONEST(estimate, 2 * log(1 + M_SQRT2), 1e-12);
    ASSERT_OK(singular_potential(bench_context(), SHAPE(SQUARE_OF_NINE), 4, 1, 1e-12, &estimate));
    ASSERT_HONEST(estimate, 4 * log(1 + M_SQRT2), 1e-12);
    const double fixed = 1 / 1.63;
    ASSERT_OK(
        singular_potential(bench_context(), SHAPE(UNEVEN_INTERVAL), 1, 0.5, 1e-12, &estimate));
    ASSERT_HONEST(estimate, 2 * (sqrt(fixed) + sqrt(1 - fixed)), 1e-12);
}
END_TEST

/* The dust's rules err far more in one direction than in most. On the line, the heavy piece has
 * nearly all of the error. The values are from a tree code with each piece's mean and covariance.
 */
START_TEST(potentials_of_lopsided_measures_show_their_errors) {
    const Shape *dust = SHAPE("maps: [{ratio: 0.3, shift: [0.188, -0.258, -0.335]},"
                              " {ratio: 0.074, shift: [0.776, -0.291, -0.038]},"
                              " {ratio: 0.439, shift: [-0.011, 0.726, 0.255]},"
                              " {ratio: 0.259, shift: [0.34, 0.293, 0.59]}]");
    const Shape *line = SHAPE("maps: [{ratio: 0.02, shift: [0]}, {ratio: 0.95, shift: [0.048]},"
                              " {ratio: 0.001, shift: [0.999]}]");
    Pool pool = {0};
    ASSERT_OK(shape_with_weights(bench_context(), &pool, dust, 4,
                                 (double[]){0.1, 0.1108, 0.7872, 0.002}, &dust));
    ASSERT_OK(shape_with_weights(bench_context(), &pool, line, 3,
                                 (double[]){1e-8, 0.9999999899999, 1e-13}, &line));
    Estimate estimate;
    ASSERT_OK(singular_potential(bench_context(), dust, 0, 1.91, 3e-5, &estimate));
    ASSERT_HONEST(estimate, 174.53874607, 3e-5);
    ASSERT_OK(singular_potential(bench_context(), line, 2, 2, 0.01, &estimate));
    ASSERT_HONEST(estimate, 624.999552691, 0.01);
    pool_free(&pool);
}
END_TEST

static double barycentre_energy_of_two(const char *name, double t, int level) {
    hbem_options *options = at_level(level);
    ASSERT_OK(hbem_options_set_weights(options, 2, (const double[]){0.3, 0.7}));
    ASSERT_OK(hbem_options_set_second_weights(options, 2, (const double[]){0.8, 0.2}));
    hbem_integral integral;
    ASSERT_OK(hbem_integrate_energy(bench_context(), bench_screen(name), options, t, &integral));
    return integral.value.re;
}

START_TEST(two_measures_agree_with_the_barycentre_rule) {
    Pool pool = {0};
    const Shape *shape = SHAPE("cantor-set");
    Estimate estimate;
    ASSERT_OK(singular_energy(bench_context(), weighted(&pool, shape, 0.3),
                              weighted(&pool, shape, 0.8), 0.8, 1e-12, &estimate));
    const double coarse = barycentre_energy_of_two("cantor-set", 0.8, 8);
    const double fine = barycentre_energy_of_two("cantor-set", 0.8, 9);
    ASSERT_CLOSE(estimate.value, fine + (fine - coarse) / 8, 1e-11);
    pool_free(&pool);
}
END_TEST

/* The mean of |offset + size (x - y)|^-2, for x and y on a Cantor set whose measures have the
 * weight `light` at opposite ends. Pairs that are far enough apart take their first two moments. */
static double crowded_mean(double rho, double light, double offset, double size) {
    const double heavy = 1 - light;
    if (size < 0.02 * (fabs(offset) - size)) {
        const double square = pow(offset + size * (light - heavy), 2);
        const double variance = 2 * light * heavy * (1 - rho) / (1 + rho);
        return (1 + 3 * size * size * variance / square) / square;
    }
    const double step = size * (1 - rho);
    return 2 * light * heavy * crowded_mean(rho, light, offset, size * rho) +
           light * light * crowded_mean(rho, light, offset + step, size * rho) +
           heavy * heavy * crowded_mean(rho, light, offset - step, size * rho);
}

/* The pair of pieces at the gap is very light, but there the two measures face each other. */
START_TEST(two_measures_may_crowd_at_a_gap) {
    const double rho = 0.499999;
    const Shape *shape =
        SHAPE("maps: [{ratio: 0.499999, shift: [0]}, {ratio: 0.499999, shift: [0.500001]}]");
    Pool pool = {0};
    for (int digits = 4; digits <= 5; digits++) {
        const double light = pow(10, -digits);
        const double heavy = 1 - light;
        const double exact = (light * light * crowded_mean(rho, light, 1 - rho, rho) +
                              heavy * heavy * crowded_mean(rho, light, rho - 1, rho)) /
                             (1 - 2 * light * heavy / (rho * rho));
        Estimate estimate;
        ASSERT_OK(singular_energy(bench_context(), weighted(&pool, shape, heavy),
                                  weighted(&pool, shape, light), 2, 0.1, &estimate));
        ASSERT_HONEST(estimate, exact, 0.1);
    }
    pool_free(&pool);
}
END_TEST

START_TEST(divergence_is_refused_and_nearness_to_it_is_counted) {
    Pool pool = {0};
    const Shape *shape = SHAPE("interval");
    Estimate estimate;
    ASSERT_REFUSED(singular_energy(bench_context(), shape, shape, 1, 1e-8, &estimate), "diverges");
    ASSERT_REFUSED(singular_energy(bench_context(), weighted(&pool, shape, 0.1),
                                   weighted(&pool, shape, 0.9), 0.31, 1e-8, &estimate),
                   "below 0.304");
    const double t = 1 - 1e-9;
    ck_assert_int_eq(singular_energy(bench_context(), shape, shape, t, 1e-10, &estimate),
                     HBEM_TOLERANCE_NOT_REACHED);
    ASSERT_HONEST(estimate, interval_energy(t), 1e-4);
    pool_free(&pool);
}
END_TEST

START_TEST(classes_that_never_repeat_are_cut_off_honestly) {
    const Shape *shape = SHAPE(TRIANGLE_OF_TWO);
    const Estimate exact = energy(SHAPE(TRIANGLE_OF_FOUR), 1, 1e-12);
    Estimate estimate;
    ck_assert_int_eq(singular_energy(bench_context(), shape, shape, 1, 1e-10, &estimate),
                     HBEM_TOLERANCE_NOT_REACHED);
    ASSERT_HONEST(estimate, exact.value, 1e-3);
}
END_TEST

/* Two derivatives in x and two in y make this 1 / r. */
static double four_times_integrated(double x, double y) {
    const double sides = x == 0 ? 0 : x * y * (x * asinh(y / x) + y * asinh(x / fabs(y))) / 2;
    return sides - pow(hypot(x, y), 3) / 6;
}

/* Along the joint, thousands of classes recur together. */
START_TEST(parts_may_meet_along_a_line_at_any_offset) {
    const double offset = 0.1234;
    const Shape *shape = SHAPE("parts: [square, {screen: square, shift: [1, 0.1234]}]");
    double between = 0;
    for (int i = 0; i < 9; i++) {
        const int across = i / 3;
        const int along = i % 3;
        between += (across == 1 ? -2 : 1) * (along == 1 ? -2 : 1) *
                   four_times_integrated(across, offset + along - 1);
    }
    const Estimate estimate = energy(shape, 1, 1e-10);
    ASSERT_HONEST(estimate, (square_energy() + between) / 2, 1e-10);
}
END_TEST

START_TEST(rounding_in_a_tiny_distant_screen_is_counted) {
    const Estimate unit = energy(random_screen(3, 2, 3, 1, 0)->shape, 0.5, 1e-12);
    const Shape *tiny = random_screen(3, 2, 3, 1e-6, 100)->shape;
    Estimate estimate;
    ck_assert_int_eq(singular_energy(bench_context(), tiny, tiny, 0.5, 1e-12, &estimate),
                     HBEM_TOLERANCE_NOT_REACHED);
    ASSERT_HONEST(estimate, 1e3 * unit.value, 1e-5);
}
END_TEST

static void keep_note(void *user, const char *note) {
    (void)snprintf(user, MESSAGE_CAPACITY, "%s", note);
}

START_TEST(high_dimensions_work_at_low_degree_and_say_so) {
    char note[MESSAGE_CAPACITY] = "";
    const hbem_screen *screen = random_screen(5, 8, 2, 1, 0);
    hbem_integral rule;
    ASSERT_OK(hbem_integrate_energy(bench_context(), screen, at_level(10), 0.3, &rule));
    ASSERT_OK(hbem_context_set_notes(bench_context(), keep_note, note));
    const Estimate estimate = energy(screen->shape, 0.3, 1e-8);
    ASSERT_HONEST(estimate, rule.value.re, 1e-8);
    ck_assert_ptr_nonnull(strstr(note, "degree 4"));
}
END_TEST

START_TEST(threads_change_no_bit) {
    const Shape *shape = SHAPE("vicsek");
    omp_set_num_threads(1);
    const Estimate one = helmholtz(shape, 3, 30, 1e-9);
    omp_set_num_threads(3);
    const Estimate three = helmholtz(shape, 3, 30, 1e-9);
    ck_assert(one.value == three.value && one.error == three.error);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF(
        "singular", every_tolerance_is_met, the_square_is_the_same_by_any_maps,
        the_cube_has_its_known_energy, fractals_have_their_reference_values,
        helmholtz_holds_at_any_wavenumber, an_absurd_wavenumber_gives_a_bound,
        potentials_are_exact_at_corners_and_inside, two_measures_agree_with_the_barycentre_rule,
        two_measures_may_crowd_at_a_gap, divergence_is_refused_and_nearness_to_it_is_counted,
        classes_that_never_repeat_are_cut_off_honestly, parts_may_meet_along_a_line_at_any_offset,
        rounding_in_a_tiny_distant_screen_is_counted, high_dimensions_work_at_low_degree_and_say_so,
        potentials_of_lopsided_measures_show_their_errors, threads_change_no_bit);
}
