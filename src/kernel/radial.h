/* Each kind of kernel on one vector of distances. */
#ifndef HBEM_KERNEL_RADIAL_H
#define HBEM_KERNEL_RADIAL_H

#include <float.h>
#include <stdbool.h>

#include "kernel/definition.h"
#include "kernel/hankel_fit.h"
#include "kernel/vector.h"

static const double GAMMA_LESS_LOG_2 = -0.11593151565841244881; /* Euler's gamma - log 2 */

/* A kernel is factor radial(r) + offset, with the constants of its formula moved into the factor.
 */
typedef struct {
    double wavenumber, log_wavenumber, exponent;
    double factor, offset;
} Radial;

INLINE Radial radial_of(KernelKind kind, const Kernel *kernel) {
    Radial radial = {kernel->wavenumber, 0, kernel->exponent, kernel->factor, kernel->offset};
    if (kind == KERNEL_HANKEL || kind == KERNEL_HANKEL_REST) {
        radial.factor *= -1 / (2 * M_PI);
    }
    if (kind == KERNEL_HANKEL_REST) {
        radial.log_wavenumber = log(kernel->wavenumber);
    }
    if (kind == KERNEL_SPHERICAL || kind == KERNEL_SPHERICAL_REST) {
        radial.factor *= kind == KERNEL_SPHERICAL ? 1 : kernel->wavenumber;
        radial.factor /= 4 * M_PI;
    }
    return radial;
}

/* e^(ikr) / r */
INLINE ComplexVector spherical(const Radial *radial, Vector r) {
    const Vector inverse = 1 / r;
    const ComplexVector phase = vector_phase(radial->wavenumber * r);
    return (ComplexVector){phase.re * inverse, phase.im * inverse};
}

/* (e^(iz) - 1) / z = i e^(iz/2) sin(z/2) / (z/2) for z = kr, in which nothing cancels. */
INLINE ComplexVector spherical_rest(const Radial *radial, Vector r) {
    const Vector half = 0.5 * (radial->wavenumber * r);
    const ComplexVector phase = vector_phase(half);
    const Vector sinc = vector_select((Mask)(half < 1e-9), BROADCAST(1.0), phase.im / half);
    return (ComplexVector){-phase.im * sinc, phase.re * sinc};
}

/* log(kr), even where the product underflows. */
INLINE Vector log_of_product(double wavenumber, Vector r) {
    const Vector z = wavenumber * r;
    const Mask underflowed = (Mask)(z < DBL_MIN);
    if (__builtin_expect(ANY_LANE(underflowed), 0)) {
        return vector_select(underflowed, vector_log(r) + log(wavenumber), vector_log(z));
    }
    return vector_log(z);
}

/* -2 pi (i/4) H_0(z) = (pi/2) (Y_0 - i J_0) for z <= HANKEL_SPLIT. The remainder lacks log r, which
 * leaves log k + log(z) (J_0 - 1) in the place of log(z) J_0. */
INLINE ComplexVector hankel_near(bool remainder, const Radial *radial, Vector r) {
    const Vector z = radial->wavenumber * r;
    const Vector square = z * z;
    const Vector u = square * (2 / (HANKEL_SPLIT * HANKEL_SPLIT)) - 1;
    const Vector j_less_one = square * POLYNOMIAL(NEAR_J, u);
    const Vector regular = square * POLYNOMIAL(NEAR_Y, u);
    const Vector logarithm = GAMMA_LESS_LOG_2 + (remainder ? vector_log(z + DBL_MIN)
                                                           : log_of_product(radial->wavenumber, r));
    const Vector leading =
        remainder ? BROADCAST(GAMMA_LESS_LOG_2 + radial->log_wavenumber) : logarithm;
    return (ComplexVector){leading + (logarithm * j_less_one + regular),
                           -M_PI_2 * (1 + j_less_one)};
}

/* The same beyond the split: -sqrt(pi / z) (1 + i) (P + iQ) e^(iz) / 2. The turn by pi/4 is in the
 * amplitude, since z - pi/4 would be rounded. */
INLINE ComplexVector hankel_far(bool remainder, const Radial *radial, Vector r) {
    const Vector z = radial->wavenumber * r;
    const Vector inverse = 1 / z;
    const Vector v = inverse * inverse * (2 * HANKEL_SPLIT * HANKEL_SPLIT) - 1;
    const Vector p = POLYNOMIAL(FAR_P, v);
    const Vector q = POLYNOMIAL(FAR_Q, v) * inverse;
    const Vector size = vector_sqrt(inverse) * (-1 / M_2_SQRTPI);
    const Vector re = size * (p - q), im = size * (p + q);
    const ComplexVector phase = vector_phase(z);
    ComplexVector value = {re * phase.re - im * phase.im, re * phase.im + im * phase.re};
    if (remainder) {
        value.re -= vector_log(r);
    }
    return value;
}

/* Neighbouring points mostly fall on one side of the split, and the other is then skipped. */
INLINE ComplexVector hankel(bool remainder, const Radial *radial, Vector r) {
    const Mask is_far = (Mask)(radial->wavenumber * r > HANKEL_SPLIT);
    ComplexVector near = {0};
    if (ANY_LANE(~is_far)) {
        near = hankel_near(remainder, radial, r);
    }
    if (!ANY_LANE(is_far)) {
        return near;
    }
    const ComplexVector far = hankel_far(remainder, radial, r);
    return (ComplexVector){vector_select(is_far, far.re, near.re),
                           vector_select(is_far, far.im, near.im)};
}

/* Areas and volumes come from the powers 2 and 3. */
INLINE Vector inverse_power(Vector r, double exponent) {
    if (exponent != 2 && exponent != 3) {
        return vector_pow(r, -exponent);
    }
    const Vector inverse = 1 / r;
    return inverse * inverse * (exponent == 3 ? inverse : BROADCAST(1.0));
}

INLINE bool is_real(KernelKind kind) {
    return kind == KERNEL_LOG || kind == KERNEL_INVERSE || kind == KERNEL_POWER;
}

INLINE ComplexVector radial_values(KernelKind kind, const Radial *radial, Vector r) {
    switch (kind) {
    case KERNEL_LOG:
        return (ComplexVector){.re = vector_log(r)};
    case KERNEL_INVERSE:
        return (ComplexVector){.re = 1 / r};
    case KERNEL_POWER:
        return (ComplexVector){.re = inverse_power(r, radial->exponent)};
    case KERNEL_SPHERICAL:
        return spherical(radial, r);
    case KERNEL_SPHERICAL_REST:
        return spherical_rest(radial, r);
    default:
        return hankel(kind == KERNEL_HANKEL_REST, radial, r);
    }
}

/* Turns a sum of radial values, whose weights add up to `weight`, into that of the kernel's. */
INLINE ComplexVector radial_finish(const Radial *radial, ComplexVector sum, double weight) {
    return (ComplexVector){radial->factor * sum.re + radial->offset * weight,
                           radial->factor * sum.im};
}

#endif
