#include <math.h>
#include <omp.h>

#include "core/random.h"
#include "quadrature/cubature/adaptive.h"
#include "quadrature/honest.h"
#include "quadrature/twins.h"

/* Of the sum of x's coordinates, less that of y's in a double integral. */
typedef struct {
    double complex (*of)(double s, double parameter, double power);
    double parameter, power;
    size_t x_n, y_n;
} Function;

static int evaluate(void *user, size_t count, const double *x, const double *y,
                    hbem_complex *values) {
    const Function *function = user;
    for (size_t i = 0; i < count; i++) {
        double s = 0;
        for (size_t a = 0; a < function->x_n; a++) {
            s += x[i * function->x_n + a];
        }
        for (size_t a = 0; a < function->y_n; a++) {
            s -= y[i * function->y_n + a];
        }
        const double complex value = function->of(s, function->parameter, function->power);
        values[i] = (hbem_complex){creal(value), cimag(value)};
    }
    return 0;
}

static double complex wave(double s, double wavenumber, double power) {
    (void)power;
    return cexp(I * wavenumber * s);
}

static double complex cusp(double s, double where, double power) {
    return pow(fabs(s - where), power);
}

static const double faintness = 2e-6;

static double complex faint_cusp(double s, double where, double power) {
    return exp(s) + faintness * cusp(s, where, power);
}

static double complex ramp(double s, double where, double power) {
    return s > where ? pow(s - where, power) : 0;
}

static double complex root(double s, double where, double power) {
    return pow(s - where, power);
}

static Status integrate(const Shape *x, const Shape *y, Function function, double tolerance,
                        Estimate *estimate) {
    function.x_n = (size_t)x->n;
    function.y_n = y ? (size_t)y->n : 0;
    return y ? adaptive_double_integral(bench_context(), x, y, evaluate, &function, tolerance,
                                        estimate)
             : adaptive_integral(bench_context(), x, evaluate, &function, tolerance, estimate);
}

/* The Fourier transform of the Cantor measure, as an infinite product. */
static double complex cantor_transform(double wavenumber) {
    double complex product = cexp(I * wavenumber / 2);
    for (int level = 1; level < 60; level++) {
        product *= cos(wavenumber / pow(3, level));
    }
    return product;
}

START_TEST(waves_meet_every_tolerance) {
    const Shape *set = SHAPE("cantor-set");
    const Shape *dust = SHAPE("cantor-dust");
    for (int digits = 3; digits <= 12; digits++) {
        const double tolerance = pow(10, -digits);
        const double k = 150.0 / digits;
        const Function function = {.of = wave, .parameter = k};
        const double complex exact = cantor_transform(k);
        Estimate estimate;
        ASSERT_OK(integrate(set, NULL, function, tolerance, &estimate));
        ASSERT_HONEST(estimate, exact, tolerance);
        ASSERT_CLOSE(estimate.modulus, 1, 1e-12);
        ASSERT_OK(integrate(dust, NULL, function, tolerance, &estimate));
        ASSERT_HONEST(estimate, exact * exact, tolerance);
        ASSERT_OK(integrate(dust, set, function, tolerance, &estimate));
        ASSERT_HONEST(estimate, exact * exact * conj(exact), tolerance);
    }
}
END_TEST

START_TEST(a_zero_integral_is_no_special_case) {
    const char *const sources[] = {"interval", TURNED_SQUARE, SQUARE_OF_PARTS, "cube"};
    for (size_t i = 0; i < 4; i++) {
        Estimate estimate;
        ASSERT_OK(integrate(SHAPE(sources[i]), NULL, (Function){.of = wave, .parameter = 2 * M_PI},
                            1e-11, &estimate));
        ASSERT_HONEST(estimate, 0, 1e-11);
    }
}
END_TEST

/* Half of the places are just beside the end of a piece, beyond its outermost node. */
START_TEST(kinks_jumps_and_cusps_are_never_underestimated) {
    const Shape *shapes[] = {SHAPE("interval"), SHAPE(UNEVEN_INTERVAL)};
    const double powers[] = {-0.7, -0.3, 0, 0.5, 1, 2.5};
    uint64_t seed = 1;
    for (size_t trial = 0; trial < 1000; trial++) {
        const double power = powers[trial % 6];
        const double offset = random_signed(&seed);
        const double where = 0.5 + offset * (trial / 6 % 2 ? 0.49 : pow(fabs(offset), 8) / 100);
        const double tolerance = pow(10, 4 * random_signed(&seed) - 7);
        const bool is_ramp = trial / 12 % 2;
        const double exact =
            (pow(1 - where, power + 1) + (is_ramp ? 0 : pow(where, power + 1))) / (power + 1);
        Estimate estimate;
        const Status status =
            integrate(shapes[trial / 24 % 2], NULL,
                      (Function){.of = is_ramp ? ramp : cusp, .parameter = where, .power = power},
                      tolerance, &estimate);
        if (status == HBEM_INVALID_INPUT && power < 0) {
            ASSERT_REFUSED(status, "infinite at the node");
            continue;
        }
        ck_assert(status == HBEM_OK || (status == HBEM_TOLERANCE_NOT_REACHED && power <= 0));
        ASSERT_HONEST(estimate, exact, status == HBEM_OK ? tolerance : 1);
    }
}
END_TEST

START_TEST(a_faint_singularity_on_a_slope_is_not_underestimated) {
    const double power = -0.75;
    const Shape *interval = SHAPE("interval");
    uint64_t seed = 1;
    for (size_t trial = 0; trial < 200; trial++) {
        const double where = 0.5 + 0.49 * random_signed(&seed);
        const double mass = (pow(1 - where, power + 1) + pow(where, power + 1)) / (power + 1);
        Estimate estimate;
        ASSERT_OK(integrate(interval, NULL,
                            (Function){.of = faint_cusp, .parameter = where, .power = power}, 1e-6,
                            &estimate));
        ASSERT_HONEST(estimate, M_E - 1 + faintness * mass, 1e-6);
    }
}
END_TEST

/* On [-1, 1] in thirds, with the weights (q, 1 - 2q, q). Each step to the middle third scales
 * |x|^a by 3^-a, and the outer thirds hold nearly all their measure at their centres. */
START_TEST(a_measure_may_crowd_at_a_cusp) {
    const double power = 0.01;
    const double q = 1e-3;
    const Shape *thirds = SHAPE("maps: [{ratio: 1/3, shift: [-2/3]}, {ratio: 1/3, shift: [0]},"
                                " {ratio: 1/3, shift: [2/3]}]");
    Pool pool = {0};
    const Shape *crowded = NULL;
    ASSERT_OK(shape_with_weights(bench_context(), &pool, thirds, 3, (double[]){q, 1 - 2 * q, q},
                                 &crowded));
    Estimate estimate;
    const Status status =
        integrate(crowded, NULL, (Function){.of = cusp, .power = power}, 0.1, &estimate);
    const double exact = 2 * q * pow(2.0 / 3, power) / (1 - (1 - 2 * q) * pow(3, -power));
    ck_assert(status == HBEM_OK || status == HBEM_TOLERANCE_NOT_REACHED);
    ck_assert_double_le(cabs(estimate.value - exact), estimate.error);
    ck_assert_double_le(cabs(estimate.value - exact), 0.1 * exact);
    pool_free(&pool);
}
END_TEST

START_TEST(a_singularity_at_the_origin_is_resolved) {
    Estimate estimate;
    ASSERT_OK(integrate(SHAPE(UNEVEN_INTERVAL), NULL, (Function){.of = root, .power = -0.9}, 1e-11,
                        &estimate));
    ASSERT_HONEST(estimate, 10, 1e-11);
    ASSERT_OK(
        integrate(SHAPE("square"), NULL, (Function){.of = root, .power = -1}, 1e-11, &estimate));
    ASSERT_HONEST(estimate, 2 * M_LN2, 1e-11);
}
END_TEST

START_TEST(a_divergent_integral_never_passes) {
    Estimate estimate;
    ck_assert_int_eq(
        integrate(SHAPE("interval"), NULL, (Function){.of = root, .power = -1}, 1e-3, &estimate),
        HBEM_TOLERANCE_NOT_REACHED);
}
END_TEST

START_TEST(kinks_along_lines_are_followed) {
    Estimate estimate;
    const double corner = 0.01;
    ASSERT_OK(integrate(SHAPE("square"), NULL,
                        (Function){.of = cusp, .parameter = corner, .power = 1}, 1e-10, &estimate));
    ASSERT_HONEST(estimate, 1 - corner + pow(corner, 3) / 3, 1e-10);
    const Shape *set = SHAPE("cantor-set");
    ASSERT_OK(integrate(set, set, (Function){.of = cusp, .power = 1}, 1e-9, &estimate));
    ASSERT_HONEST(estimate, 0.4, 1e-9);
}
END_TEST

START_TEST(a_nan_names_its_node) {
    Estimate estimate;
    ASSERT_REFUSED(integrate(SHAPE("cantor-set"), NULL,
                             (Function){.of = root, .parameter = 0.5, .power = 0.5}, 1e-6,
                             &estimate),
                   "NaN at the node x = (");
}
END_TEST

START_TEST(work_is_bounded_and_the_same_on_any_threads) {
    const Shape *shape = SHAPE("square");
    const Function kink = {.of = cusp, .parameter = 0.7, .power = 1};
    Estimate estimates[2];
    for (int i = 0; i < 2; i++) {
        omp_set_num_threads(1 + 2 * i);
        ASSERT_OK(integrate(shape, NULL, kink, 1e-6, &estimates[i]));
    }
    ck_assert(estimates[0].value == estimates[1].value && estimates[0].error == estimates[1].error);
    omp_set_num_threads(1);
    ck_assert_int_eq(
        integrate(shape, NULL, (Function){.of = ramp, .parameter = 0.7}, 1e-12, &estimates[0]),
        HBEM_TOLERANCE_NOT_REACHED);
    ASSERT_HONEST(estimates[0], 1 - 0.7 * 0.7 / 2, 1e-3);
    ck_assert_double_le(estimates[0].nodes, 6e7);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("adaptive", waves_meet_every_tolerance, a_zero_integral_is_no_special_case,
                    kinks_jumps_and_cusps_are_never_underestimated,
                    a_faint_singularity_on_a_slope_is_not_underestimated,
                    a_measure_may_crowd_at_a_cusp, a_singularity_at_the_origin_is_resolved,
                    a_divergent_integral_never_passes, kinks_along_lines_are_followed,
                    a_nan_names_its_node, work_is_bounded_and_the_same_on_any_threads);
}
