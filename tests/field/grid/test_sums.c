/* Sums by Fourier transforms, against plain loops. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/random.h"
#include "field/grid/convolution.h"
#include "field/grid/spectrum.h"
#include "solver/support/scatter.h"

enum { POINT_COUNT = 300 };

typedef struct {
    Context context;
    Pool pool;
    Cloud points;
    double complex charges[POINT_COUNT];
    uint64_t seed;
} Sample;

/* In a box that is neither square nor centred. */
static void draw(int n, Sample *sample) {
    *sample = (Sample){.seed = (uint64_t)n};
    ck_assert(cloud_create(&sample->context, &sample->pool, n, POINT_COUNT, &sample->points) ==
              HBEM_OK);
    for (size_t i = 0; i < POINT_COUNT; i++) {
        double point[MAX_AMBIENT] = {0};
        for (int a = 0; a < n; a++) {
            point[a] = 0.1 + random_signed(&sample->seed) / (2 + a);
        }
        cloud_set(&sample->points, i, point);
        const double real = random_signed(&sample->seed);
        sample->charges[i] = CMPLX(real, random_signed(&sample->seed));
    }
}

static const struct {
    int n;
    size_t sizes[GRID_AXES];
} grids[] = {{1, {4}}, {1, {1944}}, {2, {24, 36}}, {3, {8, 12, 4}}};

START_TEST(a_transform_is_its_defining_sum) {
    Context context = {0};
    FourierGrid grid;
    ASSERT_OK(&context, grid_create(&context, grids[_i].n, grids[_i].sizes, &grid));
    const size_t *sizes = grid.sizes;
    const size_t count = sizes[0] * sizes[1] * sizes[2];
    double complex *given = calloc(2 * count, sizeof *given);
    double complex *expected = given + count;
    double complex *values = grid_line(&grid, 0, 0);
    for (size_t i = 0; i < count; i++) {
        values[i] = given[i] = CMPLX(sin((double)(i * i)), cos(3.0 * (double)i));
    }
    for (size_t f = 0; f < count; f++) {
        for (size_t i = 0; i < count; i++) {
            double turns = 0;
            for (size_t a = 0, stride = 1; a < GRID_AXES; stride *= sizes[a++]) {
                turns += (double)((f / stride) * (i / stride) % sizes[a]) / (double)sizes[a];
            }
            expected[f] += given[i] * cexp(CMPLX(0, -2 * M_PI * turns));
        }
    }
    const GridBox whole = grid_whole(&grid);
    ASSERT_OK(&context, fourier_transform(&context, &grid, FORWARD, &whole));
    ck_assert_double_lt(relative_difference(count, values, expected), 1e-14);
    ASSERT_OK(&context, fourier_transform(&context, &grid, BACKWARD, &whole));
    matrix_scale(&grid.values, 1 / (double)count);
    ck_assert_double_lt(relative_difference(count, values, given), 1e-14);
    free(given);
    grid_free(&grid);
}

START_TEST(a_spectrum_sums_plane_waves_to_rounding) {
    const int n = _i + 1;
    const double wavenumber = n == 3 ? 30 : 200;
    Sample sample;
    draw(n, &sample);
    Cloud wavevectors;
    Context *context = &sample.context;
    ASSERT_OK(context, cloud_create(context, &sample.pool, n, POINT_COUNT, &wavevectors));
    double complex expected[POINT_COUNT] = {0};
    for (size_t j = 0; j < POINT_COUNT; j++) {
        double wavevector[MAX_AMBIENT] = {wavenumber * (j == 0 ? 1 : -1)};
        for (int a = 0; a < n && j > 1; a++) {
            wavevector[a] = wavenumber * random_signed(&sample.seed) / sqrt(n);
        }
        cloud_set(&wavevectors, j, wavevector);
        for (size_t i = 0; i < POINT_COUNT; i++) {
            double point[MAX_AMBIENT] = {0};
            cloud_get(&sample.points, i, point);
            long double phase = 0;
            for (int a = 0; a < n; a++) {
                phase += (long double)point[a] * wavevector[a];
            }
            expected[j] += sample.charges[i] * CMPLX((double)cosl(phase), (double)sinl(phase));
        }
    }
    Spectrum spectrum;
    double complex values[POINT_COUNT];
    ASSERT_OK(context,
              spectrum_create(context, &sample.points, sample.charges, wavenumber, &spectrum));
    ASSERT_OK(context, spectrum_evaluate(context, &spectrum, &wavevectors, values));
    ck_assert_double_lt(relative_difference(POINT_COUNT, values, expected), 1e-13);
    spectrum_free(&spectrum);
    pool_free(&sample.pool);
}

static const struct {
    int n, ambient;
    double wavenumber, gap;
} spaces[] = {{1, 2, 3000, 0.02}, {2, 2, 100, 0.1}, {2, 2, 150, 0.4},
              {2, 3, 100, 0.15},  {2, 3, 10, 0.1},  {3, 3, 20, 0.8}};

static double complex green(int ambient, double wavenumber, double r) {
    return ambient == 2 ? CMPLX(-y0(wavenumber * r), j0(wavenumber * r)) / 4
                        : cexp(CMPLX(0, wavenumber * r)) / (4 * M_PI * r);
}

/* Within the gap the smoothed real part is taken as it is; all else comes from libm. */
static void sum_plainly(const Sample *sample, const SmoothKernel *kernel, double complex *sums) {
    for (size_t i = 0; i < POINT_COUNT; i++) {
        sums[i] = 0;
        for (size_t j = 0; j < POINT_COUNT; j++) {
            double x[MAX_AMBIENT];
            double y[MAX_AMBIENT];
            cloud_get(&sample->points, i, x);
            cloud_get(&sample->points, j, y);
            double r = fmax(vector_distance(sample->points.n, x, y), 1e-30);
            double complex value = green(kernel->ambient, kernel->green.wavenumber, r);
            if (r < kernel->gap) {
                double complex smooth = 0;
                smooth_kernel_values(kernel, 1, &r, &smooth);
                value = CMPLX(creal(smooth), cimag(value));
            }
            sums[i] += value * sample->charges[j];
        }
    }
}

START_TEST(a_convolution_meets_its_tolerance_and_no_more) {
    Sample sample;
    draw(spaces[_i].n, &sample);
    Context *context = &sample.context;
    double least[GRID_AXES];
    double greatest[GRID_AXES];
    cloud_bounds(&sample.points, least, greatest);
    for (int digits = 4; digits <= (spaces[_i].n < 3 ? 12 : 4); digits += 4) {
        const double tolerance = pow(10, -digits);
        SmoothKernel kernel =
            smooth_kernel_of(spaces[_i].ambient, spaces[_i].wavenumber, spaces[_i].gap, tolerance);
        ASSERT_OK(context, smooth_kernel_tabulate(context, &sample.pool, &kernel));
        const ConvolutionPlan plan = convolution_plan(&kernel, spaces[_i].n, least, greatest);
        Convolution convolution;
        ASSERT_OK(context,
                  convolution_create(context, &kernel, &plan, &sample.points, &convolution));
        double complex values[POINT_COUNT];
        double complex expected[POINT_COUNT];
        memcpy(values, sample.charges, sizeof values);
        ASSERT_OK(context, convolution_apply(context, &convolution, values));
        sum_plainly(&sample, &kernel, expected);
        const double error = relative_difference(POINT_COUNT, values, expected);
        ck_assert_msg(error < tolerance && error > 0.01 * tolerance, "%g at %g", error, tolerance);
        convolution_free(&convolution);
    }
    pool_free(&sample.pool);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("sums on grids");
    add_loop_test(suite, a_transform_is_its_defining_sum, COUNT_OF(grids));
    add_loop_test(suite, a_spectrum_sums_plane_waves_to_rounding, MAX_AMBIENT);
    add_loop_test(suite, a_convolution_meets_its_tolerance_and_no_more, COUNT_OF(spaces));
    return suite;
}
