#include <gsl/gsl_sf_bessel.h>
#include <math.h>

#include "kernel/oracle.h"

static const double TOLERANCE = 1e-14;
static const double EULER_GAMMA = 0.57721566490153286061;
enum { SAMPLES = 4001 };

static double complex value_at(const Kernel *kernel, double r) {
    double complex value = 0;
    kernel_values(kernel, 1, &r, &value);
    return value;
}

static void check_every_kind(double wavenumber, const double *distances) {
    static double complex values[SAMPLES];
    for (int kind = 0; kind < KERNEL_KINDS; kind++) {
        const Kernel kernel = sample_kernel(kind, wavenumber);
        kernel_values(&kernel, SAMPLES, distances, values);
        for (size_t i = 0; i < SAMPLES; i++) {
            const double complex expected = plain_kernel(&kernel, distances[i]);
            if (!(cabs(values[i] - expected) <= TOLERANCE * cabs(expected))) {
                ck_abort_msg("kind %d, k = %g, r = %.17g: error %g", kind, wavenumber, distances[i],
                             cabs(values[i] / expected - 1));
            }
        }
    }
}

static void check_decades(double wavenumber, double lowest, double highest) {
    static double distances[SAMPLES];
    for (size_t i = 0; i < SAMPLES; i++) {
        distances[i] = pow(10, lowest + (highest - lowest) * (double)i / (SAMPLES - 1));
    }
    check_every_kind(wavenumber, distances);
}

START_TEST(accurate_from_the_smallest_argument_to_the_largest) {
    check_decades(1, -300, 7);
    check_decades(37.3, -3, 5.5);
}
END_TEST

START_TEST(accurate_where_the_argument_underflows) {
    check_decades(1e-300, -40, 5);
}
END_TEST

/* Shuffled, so that most vectors hold arguments from both sides of the Hankel fits' split. */
START_TEST(accurate_when_lanes_take_different_branches) {
    static double distances[SAMPLES];
    for (size_t i = 0; i < SAMPLES; i++) {
        distances[i] = 0.001 * (double)(1 + i * 1543 % SAMPLES);
    }
    check_every_kind(4, distances);
}
END_TEST

START_TEST(hankel_agrees_with_gsl) {
    const Kernel kernel = kernel_green(2, 2);
    for (int i = 1; i <= 100; i++) {
        const double z = 0.25 * i;
        ASSERT_CLOSE(value_at(&kernel, z / 2), (I * gsl_sf_bessel_J0(z) - gsl_sf_bessel_Y0(z)) / 4,
                     TOLERANCE);
    }
}
END_TEST

START_TEST(remainders_have_their_limits_at_zero) {
    const double wavenumbers[] = {1e-300, 1e-6, 5, 1e7};
    for (size_t i = 0; i < 4; i++) {
        const double k = wavenumbers[i];
        const Kernel plane = kernel_remainder(2, k), space = kernel_remainder(3, k);
        ASSERT_CLOSE(value_at(&plane, 0), I / 4.0 - (log(k / 2) + EULER_GAMMA) / (2 * M_PI), 1e-15);
        ASSERT_CLOSE(value_at(&space, 0), I * k / (4 * M_PI), 1e-15);
    }
}
END_TEST

/* The real part is tiny beside the imaginary one, and cos(kr) - 1 would lose all of it. */
START_TEST(nothing_cancels_in_the_spherical_remainder) {
    const Kernel kernel = kernel_remainder(3, 3);
    ASSERT_CLOSE(creal(value_at(&kernel, 1e-12)), -9e-12 / (8 * M_PI), TOLERANCE);
}
END_TEST

START_TEST(green_is_its_static_part_plus_the_remainder) {
    for (int ambient = 2; ambient <= 3; ambient++) {
        const Kernel whole = kernel_green(ambient, 9), rest = kernel_remainder(ambient, 9);
        const Kernel still = kernel_green(ambient, 0);
        for (int i = 1; i < 20; i++) {
            const double r = 0.1 * i;
            ASSERT_CLOSE(value_at(&still, r) + value_at(&rest, r), value_at(&whole, r), TOLERANCE);
        }
    }
}
END_TEST

START_TEST(a_scaled_kernel_is_the_kernel_at_scaled_distances) {
    const double cases[][2] = {{7, 0.3}, {7, 1e-9}, {1e-6, 1e6}, {1e-300, 1e-40}};
    for (int kind = 0; kind < KERNEL_KINDS; kind++) {
        for (size_t i = 0; i < 4; i++) {
            const double scale = cases[i][1];
            const Kernel kernel = sample_kernel(kind, cases[i][0]);
            const Kernel once = kernel_at_scale(&kernel, scale);
            const Kernel twice = kernel_at_scale(&once, 0.5);
            ASSERT_CLOSE(value_at(&twice, 0.8), plain_kernel(&kernel, 0.4 * scale), TOLERANCE);
        }
    }
}
END_TEST

Suite *test_suite(void) {
    return SUITE_ON_EACH_SET(
        "kernel values", accurate_from_the_smallest_argument_to_the_largest,
        accurate_where_the_argument_underflows, accurate_when_lanes_take_different_branches,
        hankel_agrees_with_gsl, remainders_have_their_limits_at_zero,
        nothing_cancels_in_the_spherical_remainder, green_is_its_static_part_plus_the_remainder,
        a_scaled_kernel_is_the_kernel_at_scaled_distances);
}
