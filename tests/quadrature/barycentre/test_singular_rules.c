/* The paper's rules for potentials, energies and the Green's function. */
#include <math.h>
#include <omp.h>
#include <string.h>

#include "api/handles.h"
#include "quadrature/barycentre/helmholtz.h"
#include "quadrature/bench.h"

static hbem_integral potential(const hbem_screen *screen, const hbem_options *options, double t,
                               int map) {
    hbem_integral integral;
    ASSERT_OK(hbem_integrate_potential(bench_context(), screen, options, t, map, &integral));
    return integral;
}

static hbem_integral energy(const hbem_screen *screen, const hbem_options *options, double t) {
    hbem_integral integral;
    ASSERT_OK(hbem_integrate_energy(bench_context(), screen, options, t, &integral));
    return integral;
}

static double complex helmholtz(const hbem_screen *screen, const hbem_options *options, double k) {
    hbem_integral integral;
    ASSERT_OK(hbem_integrate_helmholtz(bench_context(), screen, options, k, &integral));
    return value_of(integral);
}

/* The first three are from the tests of IFSintegrals, by A. Gibbs; the others from NumPy. */
START_TEST(values_match_other_codes) {
    const hbem_screen *dust = bench_screen("triangle-dust");
    ASSERT_CLOSE(potential(dust, at_width(0.05), 0.5, 2).value.re, 1.4599772356543295, 1e-13);
    ASSERT_CLOSE(energy(dust, at_width(0.05), 1).value.re, 4.738268418342183, 1e-13);
    ASSERT_CLOSE(helmholtz(dust, at_width(0.05), 1.96),
                 (0.3206113688339223 + 0.13651121576163053 * I), 1e-13);
    ASSERT_CLOSE(helmholtz(bench_screen("cantor-set"), at_width(0.005), 5),
                 (0.05290161150793124 + 0.0774678128937156 * I), 1e-13);
    ASSERT_CLOSE(helmholtz(bench_screen("twisted-dust"), at_width(0.02), 20),
                 (0.17029860503654828 + 0.05511815773349032 * I), 1e-13);
}

static double phi(double t, double r) {
    return t == 0 ? log(r) : pow(r, -t);
}

/* The paper's rule for singular double integrals, as it is written. Nodes are in the order of their
 * words. */
static double plain_energy(const hbem_screen *screen, int level, double t, const double *p,
                           const double *q) {
    const size_t count = hbem_screen_map_count(screen);
    hbem_options *options = at_level(level);
    ASSERT_OK(hbem_options_set_weights(options, count, p));
    const PlainNodes x = plain_nodes(screen, options);
    ASSERT_OK(hbem_options_set_weights(options, count, q));
    const PlainNodes y = plain_nodes(screen, options);
    long double sum = 0;
    double divisor = 1;
    size_t end = 0;
    for (size_t m = 0; m < count; m++) {
        const double ratio = screen->shape->maps[m].ratio;
        const size_t start = end;
        for (double mass = 0; mass < p[m] - 1e-12; end++) {
            mass += x.weights[end];
        }
        for (size_t i = start; i < end; i++) {
            for (size_t j = 0; j < y.count; j++) {
                if (j < start || j >= end) {
                    sum += x.weights[i] * y.weights[j] * phi(t, node_distance(&x, i, &y, j));
                }
            }
        }
        sum += t == 0 ? p[m] * q[m] * log(ratio) : 0;
        divisor -= p[m] * q[m] * pow(ratio, -t);
    }
    return (double)sum / divisor;
}

START_TEST(pair_classes_give_the_plain_sum) {
    const struct {
        const hbem_screen *screen;
        int level;
    } cases[] = {{bench_screen("koch-curve"), 5},     {bench_screen("uneven-cantor"), 14},
                 {bench_screen("speckled-dust"), 1},  {bench_screen("speckled-dust"), 5},
                 {random_screen(1, 2, 3, 50, 10), 5}, {random_screen(2, 5, 3, 1e-6, 0), 5}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const size_t count = hbem_screen_map_count(cases[i].screen);
        const double t = i % 2 ? 0.3 : 0;
        double p[5];
        double q[5];
        random_weights(i, count, p);
        random_weights(i + 100, count, q);
        hbem_options *options = at_level(cases[i].level);
        ASSERT_OK(hbem_options_set_weights(options, count, p));
        ASSERT_CLOSE(energy(cases[i].screen, options, t).value.re,
                     plain_energy(cases[i].screen, cases[i].level, t, p, p), 1e-12);
        ASSERT_OK(hbem_options_set_second_weights(options, count, q));
        ASSERT_CLOSE(energy(cases[i].screen, options, t).value.re,
                     plain_energy(cases[i].screen, cases[i].level, t, p, q), 1e-12);
    }
}

/* The two halves of a Cantor set, as a union, are that set a level down. */
START_TEST(union_of_the_pieces_is_the_attractor) {
    const hbem_screen *whole = bench_screen("cantor-set");
    const hbem_screen *halves = bench_screen("parts: [{screen: cantor-set, scale: 1/3},"
                                             " {screen: cantor-set, scale: 1/3, shift: [2/3]}]");
    ASSERT_CLOSE(helmholtz(halves, at_level(8), 40), helmholtz(whole, at_level(9), 40), 1e-13);
    for (int i = 0; i < 2; i++) {
        const hbem_integral parts = energy(halves, at_level(13), 0.4 * i);
        ASSERT_CLOSE(parts.value.re, energy(whole, at_level(13), 0.4 * i).value.re, 1e-11);
        ck_assert_ptr_nonnull(strstr(parts.no_bound_reason, "union"));
    }
}

START_TEST(tiny_screens_far_away_scale_exactly) {
    const hbem_screen *unit = random_screen(5, 2, 4, 1, 0);
    const hbem_screen *tiny = random_screen(5, 2, 4, 1e-5, 100);
    hbem_options *options = at_level(4);
    ASSERT_CLOSE(energy(tiny, options, 0.5).value.re,
                 energy(unit, options, 0.5).value.re / sqrt(1e-5), 1e-7);
    ASSERT_CLOSE(potential(tiny, options, 0, 3).value.re,
                 potential(unit, options, 0, 3).value.re + log(1e-5), 1e-7);
    ASSERT_OK(hbem_options_set_ambient(options, 2));
    ASSERT_CLOSE(helmholtz(tiny, options, 12e5), helmholtz(unit, options, 12), 1e-7);
}

/* Against the high-order rules, which share nothing with these but the kernel. */
START_TEST(helmholtz_error_falls_like_h_squared) {
    const struct {
        const char *name;
        double k, ratio;
        int level;
    } cases[] = {{"cantor-set", 5, 1.0 / 3, 6},  {"cantor-set", 50, 1.0 / 3, 7},
                 {"cantor-dust", 5, 1.0 / 3, 4}, {"triangle-dust", 2, 0.41, 4},
                 {"vicsek", 2, 1.0 / 3, 3},      {"twisted-dust", 2, 0.5, 6}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const hbem_screen *screen = bench_screen(cases[i].name);
        hbem_options *accurate = bench_options();
        ASSERT_OK(hbem_options_set_tolerance(accurate, 1e-10));
        const double complex exact = helmholtz(screen, accurate, cases[i].k);
        const double complex coarse = helmholtz(screen, at_level(cases[i].level), cases[i].k);
        const double complex fine = helmholtz(screen, at_level(cases[i].level + 2), cases[i].k);
        ASSERT_CLOSE(log(cabs(fine - exact) / cabs(coarse - exact)) / (2 * log(cases[i].ratio)), 2,
                     0.15);
    }
}

START_TEST(interval_converges_to_its_exact_values) {
    const hbem_screen *interval = bench_screen("interval");
    const double coarse = potential(interval, at_level(6), 0.5, 1).value.re - 2;
    ASSERT_CLOSE(coarse / (potential(interval, at_level(10), 0.5, 2).value.re - 2), 256, 1e-3);
    /* The halves touch, and the error is (log N + constant) / 3N^2. */
    const hbem_integral fine = energy(interval, at_level(10), 0);
    const double growth =
        (fine.value.re + 1.5) * 0x1p20 - (energy(interval, at_level(6), 0).value.re + 1.5) * 0x1p12;
    ASSERT_CLOSE(growth, log(16) / 3, 1e-3);
    ck_assert(isnan(fine.error_bound));
    ck_assert_ptr_nonnull(strstr(fine.no_bound_reason, "hulls"));
}

static void assert_bounded(hbem_integral rule, hbem_integral exact) {
    ck_assert_double_lt(fabs(rule.value.re - exact.value.re), rule.error_bound);
    ck_assert_ptr_null(rule.no_bound_reason);
}

START_TEST(true_error_is_below_the_bound) {
    for (int trial = 0; trial < 12; trial++) {
        const uint64_t seed = 200 + (uint64_t)trial;
        const hbem_screen *screen = random_screen(seed, 1 + trial % 2, 3, pow(10, trial - 6), 0);
        const double t = 0.15 * (trial % 3);
        double p[3];
        double q[3];
        random_weights(seed, 3, p);
        random_weights(seed + 50, 3, q);
        hbem_options *mesh = at_level(1 + trial % 5);
        hbem_options *accurate = bench_options();
        ASSERT_OK(hbem_options_set_weights(mesh, 3, p));
        ASSERT_OK(hbem_options_set_weights(accurate, 3, p));
        assert_bounded(potential(screen, mesh, t, 2), potential(screen, accurate, t, 2));
        ASSERT_OK(hbem_options_set_second_weights(mesh, 3, q));
        ASSERT_OK(hbem_options_set_second_weights(accurate, 3, q));
        assert_bounded(energy(screen, mesh, t), energy(screen, accurate, t));
    }
}

START_TEST(bounds_have_the_papers_constants) {
    const hbem_screen *dust = bench_screen("cantor-dust");
    ASSERT_CLOSE(potential(dust, at_width(0.1), 1, 1).error_bound,
                 2 * 3 * 0.01 / (2 * 0.25 * pow(2.0 / 3, 3)), 1e-12);
    ASSERT_CLOSE(energy(dust, at_width(0.1), 0).error_bound, 2 * 2 * 2 * 0.01 * 9 / 0.75, 1e-12);
    ck_assert(isnan(energy(dust, at_width(2), 0).error_bound));
    const hbem_screen *speckled = bench_screen("speckled-dust");
    ck_assert(isnan(potential(speckled, at_level(1), 1, 5).error_bound));
    ck_assert(isnan(energy(speckled, at_level(1), 1).error_bound));
    assert_bounded(energy(speckled, at_level(2), 1), energy(speckled, at_level(7), 1));
}

/* In R^2 the mean from the interval's end is an integral of the Hankel function over [0, k]. */
START_TEST(collocation_mean_converges) {
    const Shape *interval = bench_screen("interval")->shape;
    const double complex exact = 0.25 * I * (0.91973041008976 - 0.63706937660742 * I);
    double complex coarse = 0;
    double complex fine = 0;
    ASSERT_OK(barycentre_fixed_point_mean(bench_context(), interval, 2, 1, 0x1p-6, 0, &coarse));
    ASSERT_OK(barycentre_fixed_point_mean(bench_context(), interval, 2, 1, 0x1p-10, 1, &fine));
    ASSERT_CLOSE((coarse - exact) / (fine - exact), 256, 0.05);
}

START_TEST(one_node_means_split_once) {
    const Shape *interval = bench_screen("interval")->shape;
    const double log_energy = 2 * log(0.5);
    const double complex rest = 0.25 * I - (log(0.5) + 0.5772156649015329) / (2 * M_PI);
    double complex mean = 0;
    ASSERT_OK(barycentre_self_mean(bench_context(), interval, 2, 0, 3, DEFAULT_C_OSC, &mean));
    ASSERT_CLOSE(mean, -log_energy / (2 * M_PI), 1e-14);
    ASSERT_OK(barycentre_self_mean(bench_context(), interval, 2, 1, 3, DEFAULT_C_OSC, &mean));
    ASSERT_CLOSE(mean, rest - log_energy / (2 * M_PI), 1e-14);
}

START_TEST(coarse_mesh_is_refined_to_the_wavelength) {
    const hbem_screen *set = bench_screen("cantor-set");
    ASSERT_CLOSE(helmholtz(set, at_level(1), 100), helmholtz(set, at_level(3), 100), 1e-14);
}

START_TEST(threads_do_not_change_a_bit) {
    const hbem_screen *screen = bench_screen("twisted-dust");
    omp_set_num_threads(1);
    const double complex alone = helmholtz(screen, at_level(9), 9);
    omp_set_num_threads(3);
    ASSERT_CLOSE(helmholtz(screen, at_level(9), 9), alone, 0);
}

START_TEST(divergent_integrals_are_refused) {
    hbem_context *context = bench_context();
    const hbem_screen *set = bench_screen("cantor-set");
    const hbem_screen *thin = bench_screen("parts: [{screen: cantor-dust, set: {rho: 1/4}}]");
    hbem_integral out;
    ASSERT_REFUSED(hbem_integrate_energy(context, set, at_level(3), 0.64, &out), "0.630929");
    ASSERT_REFUSED(hbem_integrate_helmholtz(context, thin, at_level(3), 1, &out), "diverges");
    hbem_options *options = at_level(3);
    ASSERT_OK(hbem_options_set_weights(options, 2, (const double[]){0.1, 0.9}));
    ASSERT_OK(hbem_integrate_potential(context, set, options, 2, 1, &out));
    ASSERT_REFUSED(hbem_integrate_potential(context, set, options, 0.1, 2, &out), "0.09590");
    /* The halves touch, and t_* = 2.47 is too generous. */
    ASSERT_OK(hbem_options_set_second_weights(options, 2, (const double[]){0.9, 0.1}));
    ASSERT_REFUSED(hbem_integrate_energy(context, bench_screen("interval"), options, 1, &out),
                   "0.304");
}

/* The speck lies on the barycentre of the first piece, which is 1/6 by symmetry. */
START_TEST(coincident_nodes_are_refused) {
    const hbem_screen *screen =
        bench_screen("maps: [{ratio: 1/3, shift: [0]}, {ratio: 1/3, shift: [2/3]},"
                     " {ratio: 0.01, shift: [1/6 - 0.005]}, {ratio: 0.01, shift: [5/6 - 0.005]}]");
    hbem_integral out;
    ASSERT_REFUSED(hbem_integrate_energy(bench_context(), screen, at_level(1), 0, &out),
                   "singularity");
    ASSERT_OK(hbem_integrate_energy(bench_context(), screen, at_level(2), 0, &out));
}

START_TEST(misuse_is_refused) {
    hbem_context *context = bench_context();
    const hbem_screen *set = bench_screen("cantor-set");
    const hbem_screen *parts = bench_screen("parts: [{screen: cantor-set}]");
    hbem_options *options = bench_options();
    hbem_integral out;
    ASSERT_REFUSED(hbem_integrate_potential(context, set, NULL, 0, 3, &out), "from 1 to 2");
    ASSERT_REFUSED(hbem_integrate_potential(context, set, NULL, 0, 0, &out), "from 1 to 2");
    ASSERT_REFUSED(hbem_integrate_potential(context, parts, NULL, 0, 1, &out), "union");
    ASSERT_REFUSED(hbem_integrate_energy(context, set, NULL, NAN, &out), "exponent");
    ASSERT_REFUSED(hbem_integrate_helmholtz(context, set, NULL, 0, &out), "wavenumber");
    ASSERT_REFUSED(hbem_integrate_helmholtz(context, random_screen(1, 4, 3, 1, 0), NULL, 1, &out),
                   "n = 4");
    ASSERT_REFUSED(hbem_integrate_potential(context, set, at_level(70), 0, 1, &out), "limit");
    ASSERT_REFUSED(
        hbem_integrate_energy(context, random_screen(1, 3, 4, 1, 0), at_level(14), 0, &out),
        "limit");
    ASSERT_OK(hbem_options_set_chaos(options, 100, 1));
    ASSERT_REFUSED(hbem_integrate_energy(context, set, options, 0, &out),
                   "the chaos game does not");
}

Suite *test_suite(void) {
    return SUITE_OF("singular rules", values_match_other_codes, pair_classes_give_the_plain_sum,
                    union_of_the_pieces_is_the_attractor, tiny_screens_far_away_scale_exactly,
                    helmholtz_error_falls_like_h_squared, interval_converges_to_its_exact_values,
                    true_error_is_below_the_bound, bounds_have_the_papers_constants,
                    collocation_mean_converges, one_node_means_split_once,
                    coarse_mesh_is_refined_to_the_wavelength, threads_do_not_change_a_bit,
                    divergent_integrals_are_refused, coincident_nodes_are_refused,
                    misuse_is_refused);
}
