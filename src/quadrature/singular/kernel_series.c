#include "quadrature/singular/kernel_series.h"

#include <math.h>

_Static_assert((int)MAX_TERMS <= (int)MAX_MOMENTS, "kernel_moments must give every term");

static const double euler_gamma = 0.57721566490153286;

double kernel_singularity(const Kernel *kernel) {
    return kernel->kind == KERNEL_SPHERICAL ? 1 : kernel->exponent;
}

double series_unit(const Kernel *kernel, double size) {
    const double factor = fabs(kernel->factor);
    switch (kernel->kind) {
    case KERNEL_HANKEL:
        return factor / (2 * M_PI);
    case KERNEL_SPHERICAL:
        return factor / (4 * M_PI * size);
    default:
        return factor * pow(size, -kernel->exponent);
    }
}

double kernel_magnitude(const Kernel *kernel, double distance) {
    if (kernel->kind == KERNEL_HANKEL) {
        return fabs(kernel->factor) / sqrt(16 + 8 * M_PI * kernel->wavenumber * distance);
    }
    return series_unit(kernel, distance);
}

/* The least order whose Taylor term, x^j / j!, is negligible. */
static size_t negligible_order(double x, double tolerance) {
    size_t order = 1;
    for (double term = x; term > tolerance && order < MAX_TERMS;) {
        term *= x / (double)++order;
    }
    return order;
}

RadialTerms series_terms(const Kernel *kernel, double phase, double tolerance) {
    const size_t order = negligible_order(phase, SERIES_TOLERANCE_FRACTION * tolerance);
    const double t = kernel_singularity(kernel);
    RadialTerms terms = {.count = t == 0 ? order + order % 2 : order};
    for (size_t j = 0; j < terms.count; j++) {
        terms.has_logarithm[j] = t == 0 && j % 2 == 0;
        terms.power[j] = t == 0 ? (double)(j - j % 2) : (double)j - t;
    }
    return terms;
}

void series_moments(const Kernel *kernel, const RadialTerms *terms, const Cloud *first,
                    const Cloud *second, double *moments) {
    if (kernel->wavenumber > 0) {
        kernel_moments(kernel, first, second, terms->count, moments);
        return;
    }
    const Kernel plain = kernel_power(kernel->exponent);
    moments[0] = creal(kernel_pair_sum(&plain, first, second));
    if (terms->has_logarithm[0]) {
        moments[1] = 1;
    }
}

/* e^(ikr) / (4 pi r) = sum of (ik)^j r^(j-1) / (4 pi j!) */
static double complex spherical_sum(double wavenumber, size_t count, const double *moments) {
    double complex sum = 0;
    for (size_t j = count; j-- > 0;) {
        sum = moments[j] + sum * (I * (wavenumber / (double)(j + 1)));
    }
    return sum / (4 * M_PI);
}

/* (i/4) H_0(kr) = sum of (-(kr/2)^2)^j / j!^2 (i/4 - (log(kr/2) + gamma - H_j) / (2 pi)), with H_j
 * the harmonic numbers. */
static double complex hankel_sum(double wavenumber, double log_wavenumber, size_t count,
                                 const double *moments) {
    double complex sum = 0;
    double coefficient = 1;
    double constant = log_wavenumber - M_LN2 + euler_gamma;
    for (size_t j = 0; 2 * j < count; j++) {
        const double plain = moments[2 * j + 1];
        sum += coefficient * (I * (plain / 4) - (moments[2 * j] + constant * plain) / (2 * M_PI));
        const double next = (double)j + 1;
        coefficient *= -wavenumber * wavenumber / (4 * next * next);
        constant -= 1 / next;
    }
    return sum;
}

double complex series_sum(const Kernel *kernel, const RadialTerms *terms, const double *moments,
                          double size) {
    const double k = kernel->wavenumber;
    double complex sum = 0;
    switch (kernel->kind) {
    case KERNEL_HANKEL:
        sum = hankel_sum(k * size, log(k) + log(size), terms->count, moments);
        break;
    case KERNEL_SPHERICAL:
        sum = spherical_sum(k * size, terms->count, moments) / size;
        break;
    case KERNEL_LOG:
        sum = moments[0] + log(size);
        break;
    default:
        sum = moments[0] * pow(size, -kernel->exponent);
    }
    return kernel->factor * sum + kernel->offset;
}
