/* The barycentre rule and the chaos game, for the caller's own integrands. */
#include <math.h>
#include <omp.h>

#include "quadrature/bench.h"

#define PARTS "parts: [{screen: cantor-dust}, {screen: koch-curve, scale: 2, shift: [3, 1]}]"

/* e^(i (x_1 + ... + x_n + y_1 + ... + y_n')), for the dimensions n and n' that `user` holds. */
static int wave(void *user, size_t count, const double *x, const double *y, hbem_complex *values) {
    const size_t *n = user;
    for (size_t i = 0; i < count; i++) {
        double phase = 0;
        for (size_t a = 0; a < n[0] + n[1]; a++) {
            phase += a < n[0] ? x[i * n[0] + a] : y[i * n[1] + a - n[0]];
        }
        values[i] = (hbem_complex){cos(phase), sin(phase)};
    }
    return 0;
}

static hbem_integral wave_integral(const hbem_screen *x, const hbem_screen *y,
                                   const hbem_options *options) {
    size_t n[] = {(size_t)hbem_screen_n(x), (size_t)hbem_screen_n(y)};
    hbem_integral integral;
    ASSERT_OK(y ? hbem_integrate_double(bench_context(), x, y, options, wave, n, &integral)
                : hbem_integrate(bench_context(), x, options, wave, n, &integral));
    return integral;
}

static double complex plain_wave(const hbem_screen *screen, const hbem_options *options) {
    const PlainNodes nodes = plain_nodes(screen, options);
    size_t n[] = {(size_t)nodes.n, 0};
    long double complex sum = 0;
    for (size_t i = 0; i < nodes.count; i++) {
        hbem_complex value;
        wave(n, 1, nodes.points + i * n[0], nodes.points, &value);
        sum += nodes.weights[i] * (value.re + value.im * I);
    }
    return (double complex)sum;
}

/* The Fourier transform of the Cantor measure is an infinite product. */
static double complex cantor_wave(double rho) {
    double complex product = cexp(0.5 * I);
    for (int j = 0; j < 60; j++) {
        product *= cos((1 - rho) / 2 * pow(rho, j));
    }
    return product;
}

START_TEST(error_falls_like_h_squared) {
    const hbem_screen *set = bench_screen("cantor-set");
    const hbem_screen *square = bench_screen("square");
    const double complex exact = cantor_wave(1.0 / 3);
    const double coarse = cabs(value_of(wave_integral(set, NULL, at_level(5))) - exact);
    const double fine = cabs(value_of(wave_integral(set, NULL, at_level(9))) - exact);
    ASSERT_CLOSE(coarse / fine, pow(9, 4), 1e-3);

    const double complex both = cpow(cantor_wave(0.5), 4);
    const double coarse_pairs = cabs(value_of(wave_integral(square, square, at_level(3))) - both);
    const double fine_pairs = cabs(value_of(wave_integral(square, square, at_level(4))) - both);
    ASSERT_CLOSE(coarse_pairs / fine_pairs, 4, 1e-2);
}

START_TEST(streamed_nodes_are_the_meshs_in_every_dimension) {
    for (int n = 1; n <= 8; n++) {
        const hbem_screen *screen = random_screen((uint64_t)n, n, 3, 1, 0.5);
        double weights[3];
        random_weights((uint64_t)n, 3, weights);
        hbem_options *options = at_level(7);
        ASSERT_OK(hbem_options_set_weights(options, 3, weights));
        ASSERT_CLOSE(value_of(wave_integral(screen, NULL, options)), plain_wave(screen, options),
                     1e-14);
    }
    const hbem_screen *parts = bench_screen(PARTS);
    ASSERT_CLOSE(value_of(wave_integral(parts, NULL, at_level(5))), plain_wave(parts, at_level(5)),
                 1e-14);
}

START_TEST(double_rule_factors_over_different_screens_and_measures) {
    const hbem_screen *x = random_screen(1, 3, 4, 1, 0);
    const hbem_screen *y = random_screen(2, 1, 3, 2, 1);
    const double weights[] = {0.5, 0.2, 0.3};
    hbem_options *both = at_width(0.003);
    hbem_options *second = at_width(0.003);
    ASSERT_OK(hbem_options_set_second_weights(both, 3, weights));
    ASSERT_OK(hbem_options_set_weights(second, 3, weights));
    ASSERT_CLOSE(value_of(wave_integral(x, y, both)),
                 plain_wave(x, at_width(0.003)) * plain_wave(y, second), 1e-14);
}

/* The wave's gradient has norm sqrt(n) and its Hessian n, with n coordinates in all. */
START_TEST(true_error_is_below_the_bound) {
    for (int trial = 0; trial < 12; trial++) {
        const int n = 1 + trial % 3;
        const hbem_screen *x = random_screen(100 + (uint64_t)trial, n, 3, 2, 0);
        const hbem_screen *y = trial % 2 ? x : NULL;
        const double coordinates = y ? 2 * n : n;
        const double complex exact = cpow(value_of(wave_integral(x, NULL, at_level(9))), y ? 2 : 1);
        hbem_options *options = at_width(0.1);
        ck_assert(isnan(wave_integral(x, y, options).error_bound));
        ASSERT_OK(hbem_options_set_derivative_bounds(options, sqrt(coordinates), NAN));
        ASSERT_CLOSE(wave_integral(x, y, options).error_bound,
                     (y ? M_SQRT2 : 1) * 0.1 * sqrt(coordinates), 1e-14);
        ASSERT_OK(hbem_options_set_derivative_bounds(options, sqrt(coordinates), coordinates));
        const hbem_integral integral = wave_integral(x, y, options);
        ASSERT_CLOSE(integral.error_bound, (y ? 0.01 : 0.005) * coordinates, 1e-14);
        ck_assert_double_lt(cabs(value_of(integral) - exact), integral.error_bound);
        ck_assert_ptr_null(integral.no_bound_reason);
    }
}

static hbem_options *chaos(uint64_t samples, uint64_t seed) {
    hbem_options *options = bench_options();
    ASSERT_OK(hbem_options_set_chaos(options, samples, seed));
    return options;
}

/* Over many games: the root mean square of the true errors, and of the standard errors. */
static void play(const hbem_screen *x, const hbem_screen *y, uint64_t samples, double complex exact,
                 double *error, double *standard_error) {
    enum { GAMES = 200 };
    hbem_options *options = bench_options();
    *error = 0;
    *standard_error = 0;
    for (uint64_t seed = 0; seed < GAMES; seed++) {
        ASSERT_OK(hbem_options_set_chaos(options, samples, seed));
        const hbem_integral game = wave_integral(x, y, options);
        *error = hypot(*error, cabs(value_of(game) - exact) / sqrt(GAMES));
        *standard_error = hypot(*standard_error, game.error_estimate / sqrt(GAMES));
    }
}

/* Samples on the interval are so correlated that the textbook standard error is 42% too small. */
START_TEST(chaos_game_converges_as_its_standard_error_says) {
    const hbem_screen *interval = bench_screen("interval");
    const hbem_screen *parts = bench_screen(PARTS);
    double coarse = 0;
    double error = 0;
    double claimed = 0;
    play(interval, NULL, 200, cantor_wave(0.5), &coarse, &claimed);
    play(interval, NULL, 5000, cantor_wave(0.5), &error, &claimed);
    ASSERT_CLOSE(coarse / error, 5, 0.2);
    ASSERT_CLOSE(claimed, error, 0.15);
    play(parts, interval, 500, plain_wave(parts, at_level(6)) * cantor_wave(0.5), &error, &claimed);
    ASSERT_CLOSE(claimed, error, 0.15);
    ck_assert(isnan(wave_integral(interval, NULL, chaos(1, 0)).error_estimate));
}

START_TEST(threads_do_not_change_a_bit) {
    const hbem_screen *screen = random_screen(7, 2, 4, 1, 0);
    const hbem_options *options[] = {at_level(7), chaos(500001, 3)};
    for (size_t i = 0; i < 2; i++) {
        omp_set_num_threads(1);
        const double complex alone = value_of(wave_integral(screen, NULL, options[i]));
        omp_set_num_threads(3);
        ASSERT_CLOSE(value_of(wave_integral(screen, NULL, options[i])), alone, 0);
    }
}

static int root(void *user, size_t count, const double *x, const double *y, hbem_complex *values) {
    for (size_t i = 0; i < count; i++) {
        values[i] = (hbem_complex){y ? 1 / (x[i] - y[i]) : sqrt(0.5 - x[i]), 0};
    }
    return user != NULL;
}

START_TEST(bad_values_name_the_first_such_node) {
    hbem_context *context = bench_context();
    const hbem_screen *interval = bench_screen("interval");
    hbem_integral integral;
    ASSERT_REFUSED(hbem_integrate(context, interval, at_level(14), root, NULL, &integral),
                   "NaN at the node x = (0.500030517578125)");
    ASSERT_REFUSED(
        hbem_integrate_double(context, interval, interval, at_level(1), root, NULL, &integral),
        "infinite at the node x = (0.25), y = (0.25)");
    ASSERT_REFUSED(hbem_integrate(context, interval, chaos(100, 1), root, NULL, &integral), "NaN");
    ck_assert(isnan(integral.value.re));
}

static int stop(void *user, const char *stage, double fraction) {
    (void)stage;
    *(double *)user = fraction;
    return 1;
}

START_TEST(integrand_and_progress_can_cancel) {
    hbem_context *context = bench_context();
    const hbem_screen *interval = bench_screen("interval");
    size_t n[] = {1, 0};
    double fraction = 0;
    hbem_integral integral;
    ck_assert_int_eq(hbem_integrate(context, interval, at_level(3), root, n, &integral),
                     HBEM_CANCELLED);
    ASSERT_OK(hbem_context_set_progress(context, stop, &fraction));
    ck_assert_int_eq(hbem_integrate(context, interval, at_level(35), wave, n, &integral),
                     HBEM_CANCELLED);
    ck_assert(fraction > 0 && fraction < 0.01);
}

START_TEST(misuse_is_refused) {
    hbem_context *context = bench_context();
    const hbem_screen *set = bench_screen("cantor-set");
    hbem_integral out;
    ASSERT_REFUSED(hbem_integrate(context, set, at_level(80), root, NULL, &out), "limit is 1e+12");
    ASSERT_REFUSED(hbem_integrate(context, set, chaos(UINT64_MAX, 0), root, NULL, &out), "limit");
    ASSERT_REFUSED(hbem_integrate(context, set, NULL, NULL, NULL, &out), "integrand is NULL");
    ASSERT_REFUSED(hbem_integrate(context, NULL, NULL, root, NULL, &out), "screen is NULL");
    ASSERT_REFUSED(hbem_integrate(context, set, NULL, root, NULL, NULL), "nowhere");
    ASSERT_REFUSED(hbem_integrate_double(context, set, NULL, NULL, root, NULL, &out), "second");
    ck_assert_int_eq(hbem_integrate(NULL, set, NULL, root, NULL, &out), HBEM_INVALID_INPUT);

    hbem_options *options = bench_options();
    ASSERT_OK(hbem_options_set_derivative_bounds(options, 1, NAN));
    ASSERT_REFUSED(hbem_integrate(context, set, options, root, NULL, &out),
                   "applies to a given mesh");
    options = at_level(2);
    ASSERT_OK(hbem_options_set_weights(options, 2, (const double[]){0.5, 0.6}));
    ASSERT_REFUSED(hbem_integrate(context, set, options, root, NULL, &out), "sum to 1");
    ASSERT_OK(hbem_options_set_c_osc(options, 1));
    ASSERT_REFUSED(hbem_integrate(context, set, options, root, NULL, &out), "c_osc does not");
}

Suite *test_suite(void) {
    return SUITE_OF(
        "barycentre", error_falls_like_h_squared, streamed_nodes_are_the_meshs_in_every_dimension,
        double_rule_factors_over_different_screens_and_measures, true_error_is_below_the_bound,
        chaos_game_converges_as_its_standard_error_says, threads_do_not_change_a_bit,
        bad_values_name_the_first_such_node, integrand_and_progress_can_cancel, misuse_is_refused);
}
