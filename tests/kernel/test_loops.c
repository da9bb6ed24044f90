#include <gsl/gsl_rng.h>
#include <math.h>

#include "kernel/oracle.h"

static const double TOLERANCE = 1e-13;
static const double UNTOUCHED = -77;
enum { MOST_POINTS = 19, STRIDE = MOST_POINTS + CLOUD_PADDING };

typedef struct {
    double coordinates[MAX_DIMENSION * STRIDE], weights[STRIDE];
    Cloud cloud;
} Points;

/* Seeded points in a unit cube from `corner`, with NaN wherever no point is. */
static void scatter(Points *points, int n, size_t count, double corner) {
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, count + 100 * (size_t)(corner + n));
    for (size_t i = 0; i < STRIDE; i++) {
        points->weights[i] = i < count ? 0.5 + gsl_rng_uniform(random) : NAN;
        for (size_t a = 0; a < MAX_DIMENSION; a++) {
            points->coordinates[a * STRIDE + i] =
                i < count && a < (size_t)n ? corner + gsl_rng_uniform(random) : NAN;
        }
    }
    gsl_rng_free(random);
    points->cloud = (Cloud){n, count, STRIDE, points->coordinates, points->weights};
}

static double distance(const Cloud *first, size_t i, const Cloud *second, size_t j) {
    double x[MAX_DIMENSION], y[MAX_DIMENSION], length = 0;
    cloud_get(first, i, x);
    cloud_get(second, j, y);
    for (int a = 0; a < first->n; a++) {
        length = hypot(length, x[a] - y[a]);
    }
    return length;
}

/* Every dimension, with sizes from none to more than two of the widest vectors. */
static void for_each_shape(void (*check)(const Cloud *sources, const Cloud *targets)) {
    const size_t counts[] = {0, 1, 3, 8, MOST_POINTS};
    for (int n = 1; n <= MAX_DIMENSION; n++) {
        for (size_t size = 0; size < sizeof counts / sizeof *counts; size++) {
            Points sources, targets;
            scatter(&sources, n, 1 + 2 * size, 0);
            scatter(&targets, n, counts[size], 2);
            check(&sources.cloud, &targets.cloud);
        }
    }
}

static Kernel kernel_with_offset(int kind) {
    const Kernel kernel = sample_kernel(kind, 1.5);
    return kernel_at_scale(&kernel, 1.25);
}

static void check_row(const Kernel *kernel, const Cloud *sources, const Cloud *targets,
                      double height) {
    double complex values[MOST_POINTS + 1];
    double point[MAX_DIMENSION], real_parts[MOST_POINTS + 1];
    values[targets->count] = real_parts[targets->count] = UNTOUCHED;
    cloud_get(sources, 0, point);
    kernel_row(kernel, point, height, targets, values);
    kernel_row_real(kernel, point, height, targets, real_parts);
    for (size_t j = 0; j < targets->count; j++) {
        const double r = hypot(height, distance(sources, 0, targets, j));
        ASSERT_CLOSE(values[j], plain_kernel(kernel, r), TOLERANCE);
        ck_assert(real_parts[j] == creal(values[j]));
    }
    ck_assert(values[targets->count] == UNTOUCHED && real_parts[targets->count] == UNTOUCHED);
}

static void check_rows(const Cloud *sources, const Cloud *targets) {
    for (int kind = 0; kind < KERNEL_KINDS; kind++) {
        const Kernel kernel = kernel_with_offset(kind);
        check_row(&kernel, sources, targets, 0);
        check_row(&kernel, sources, targets, -0.7);
    }
}

static void check_sums(const Cloud *sources, const Cloud *targets) {
    for (int kind = 0; kind < KERNEL_KINDS; kind++) {
        const Kernel kernel = kernel_with_offset(kind);
        double complex values[MOST_POINTS + 1], total = 0;
        values[targets->count] = UNTOUCHED;
        kernel_potentials(&kernel, sources, targets, values);
        for (size_t j = 0; j < targets->count; j++) {
            double complex sum = 0;
            for (size_t i = 0; i < sources->count; i++) {
                sum +=
                    sources->weights[i] * plain_kernel(&kernel, distance(sources, i, targets, j));
            }
            ASSERT_CLOSE(values[j], sum, TOLERANCE);
            total += targets->weights[j] * sum;
        }
        ck_assert(values[targets->count] == UNTOUCHED);
        ASSERT_CLOSE(kernel_pair_sum(&kernel, sources, targets), total, TOLERANCE);
        ASSERT_CLOSE(kernel_pair_sum(&kernel, targets, sources), total, TOLERANCE);
    }
}

static void check_phases(const Cloud *sources, const Cloud *targets) {
    const Kernel kernel = kernel_green(3, 0);
    double complex values[MOST_POINTS + 1];
    double wavevector[MAX_DIMENSION], point[MAX_DIMENSION];
    values[targets->count] = UNTOUCHED;
    cloud_get(sources, 0, wavevector);
    kernel_phases(&kernel, wavevector, targets, values);
    for (size_t j = 0; j < targets->count; j++) {
        double angle = 0;
        cloud_get(targets, j, point);
        for (int a = 0; a < targets->n; a++) {
            angle += wavevector[a] * point[a];
        }
        ASSERT_CLOSE(values[j], cexp(I * angle), TOLERANCE);
    }
    ck_assert(values[targets->count] == UNTOUCHED);
}

static double plain_moment(int ambient, const Cloud *first, const Cloud *second, size_t index) {
    double sum = 0;
    for (size_t i = 0; i < first->count; i++) {
        for (size_t j = 0; j < second->count; j++) {
            const double r = distance(first, i, second, j);
            const double term = ambient == 2 && index % 2 == 0 ? pow(r, (double)index) * log(r)
                                                               : pow(r, (double)index - 1);
            sum += first->weights[i] * second->weights[j] * term;
        }
    }
    return sum;
}

static void check_moments(const Cloud *sources, const Cloud *targets) {
    const struct {
        int ambient;
        size_t count;
    } cases[] = {{2, 2}, {2, MAX_MOMENTS}, {3, 1}, {3, 7}, {3, MAX_MOMENTS}};
    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++) {
        const Kernel kernel = kernel_green(cases[c].ambient, 3);
        double moments[MAX_MOMENTS + 1];
        moments[cases[c].count] = UNTOUCHED;
        kernel_moments(&kernel, sources, targets, cases[c].count, moments);
        for (size_t j = 0; j < cases[c].count; j++) {
            ASSERT_CLOSE(moments[j], plain_moment(cases[c].ambient, sources, targets, j),
                         TOLERANCE);
        }
        ck_assert(moments[cases[c].count] == UNTOUCHED);
    }
}

START_TEST(rows_match_a_plain_loop) {
    for_each_shape(check_rows);
}
END_TEST

START_TEST(potentials_and_pair_sums_match_a_plain_loop) {
    for_each_shape(check_sums);
}
END_TEST

START_TEST(phases_match_a_plain_loop) {
    for_each_shape(check_phases);
}
END_TEST

START_TEST(moments_match_a_plain_loop) {
    for_each_shape(check_moments);
}
END_TEST

START_TEST(a_coincident_point_spoils_only_its_own_value) {
    Points points;
    scatter(&points, 2, MOST_POINTS, 0);
    double point[2];
    cloud_get(&points.cloud, 0, point);
    for (int kind = 0; kind < KERNEL_KINDS; kind++) {
        const Kernel kernel = sample_kernel(kind, 12);
        double complex values[MOST_POINTS];
        kernel_row(&kernel, point, 0, &points.cloud, values);
        ck_assert((isfinite(creal(values[0])) != 0) == (kind >= KERNEL_HANKEL_REST));
        for (size_t j = 1; j < MOST_POINTS; j++) {
            const double r = distance(&points.cloud, 0, &points.cloud, j);
            ASSERT_CLOSE(values[j], plain_kernel(&kernel, r), TOLERANCE);
        }
    }
}
END_TEST

Suite *test_suite(void) {
    return SUITE_ON_EACH_SET("kernel loops", rows_match_a_plain_loop,
                             potentials_and_pair_sums_match_a_plain_loop, phases_match_a_plain_loop,
                             moments_match_a_plain_loop,
                             a_coincident_point_spoils_only_its_own_value);
}
