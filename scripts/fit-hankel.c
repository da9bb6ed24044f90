/* Prints src/kernel/hankel_fit.h; run it with `make hankel-fit`. Each function is computed in long
 * double, expanded in Chebyshev polynomials, cut where its terms cease to matter, and printed as a
 * plain polynomial on [-1, 1]. The formulas are DLMF 10.2.2, 10.8.2 and Hankel's integral. */
#include <complex.h>
#include <float.h>
#include <math.h>
#include <stdio.h>

_Static_assert(LDBL_MANT_DIG >= 64, "the fits need more precision than double has");

typedef long double Real;

enum { SAMPLES = 64, SERIES_TERMS = 40, TRAPEZIUM_NODES = 64 };
static const Real SPLIT = 6;

/* The sum over m >= 1 of c_m (-z^2/4)^m / (m! m! z^2), with c_m = plain + harmonic H_m. */
static Real ascending_series(Real u, Real plain, Real harmonic) {
    const Real z_squared = SPLIT * SPLIT * (u + 1) / 2;
    Real term = -0.25L, harmonic_number = 0, sum = 0;
    for (int m = 1; m <= SERIES_TERMS; m++) {
        harmonic_number += 1.0L / m;
        sum += (plain + harmonic * harmonic_number) * term;
        term *= -z_squared / (4 * (m + 1) * (m + 1));
    }
    return sum;
}

static Real near_j(Real u) {
    return ascending_series(u, 1, 0);
}

static Real near_y(Real u) {
    return ascending_series(u, 0, -1);
}

static Real far_argument(Real v) {
    return SPLIT / sqrtl((v + 1) / 2);
}

/* P + iQ is the integral over the real line of e^(-s^2) (1 + i s^2 / (2z))^(-1/2) / sqrt(pi). The
 * integrand is analytic for |Im s| < sqrt(z), so the trapezium rule converges geometrically. */
static long double complex amplitude(Real z) {
    const Real step = 0.125L;
    long double complex sum = 0;
    for (int node = TRAPEZIUM_NODES; node > 0; node--) {
        const Real s = step * node;
        sum += 2 * expl(-s * s) / csqrtl(1 + I * s * s / (2 * z));
    }
    return (sum + 1) * step / sqrtl(acosl(-1));
}

static Real far_p(Real v) {
    return creall(amplitude(far_argument(v)));
}

static Real far_q(Real v) {
    return far_argument(v) * cimagl(amplitude(far_argument(v)));
}

static Real chebyshev_coefficient(Real (*function)(Real), int degree) {
    Real sum = 0;
    for (int node = 0; node < SAMPLES; node++) {
        const Real angle = acosl(-1) * (node + 0.5L) / (Real)SAMPLES;
        sum += function(cosl(angle)) * cosl(degree * angle);
    }
    return sum * (degree == 0 ? 1 : 2) / (Real)SAMPLES;
}

static void print_fit(const char *name, Real (*function)(Real), Real negligible) {
    /* chebyshev[d][p + 1] is the coefficient of x^p in T_d. */
    Real chebyshev[SAMPLES][SAMPLES + 1] = {{0, 1}, {0, 0, 1}};
    Real powers[SAMPLES] = {0};
    int terms = 0;
    for (; terms < SAMPLES; terms++) {
        const Real coefficient = chebyshev_coefficient(function, terms);
        if (fabsl(coefficient) < negligible) {
            break;
        }
        for (int p = 0; p <= terms; p++) {
            if (terms >= 2) {
                chebyshev[terms][p + 1] = 2 * chebyshev[terms - 1][p] - chebyshev[terms - 2][p + 1];
            }
            powers[p] += coefficient * chebyshev[terms][p + 1];
        }
    }
    printf("\nstatic const double %s[] = {\n", name);
    for (int p = 0; p < terms; p++) {
        printf("    %.17g,\n", (double)powers[p]);
    }
    printf("};\n");
}

int main(void) {
    printf("/* Written by scripts/fit-hankel.c. Coefficients are in ascending order.\n"
           " *\n"
           " * For z <= HANKEL_SPLIT, with u = 2 (z / HANKEL_SPLIT)^2 - 1:\n"
           " *     J_0(z) = 1 + z^2 NEAR_J(u),\n"
           " *     (pi/2) Y_0(z) = (log(z/2) + gamma) J_0(z) + z^2 NEAR_Y(u).\n"
           " * Beyond it, with v = 2 (HANKEL_SPLIT / z)^2 - 1:\n"
           " *     H_0(z) = sqrt(2 / (pi z)) (FAR_P(v) + i FAR_Q(v) / z) e^(i (z - pi/4)). */\n"
           "#ifndef HBEM_KERNEL_HANKEL_FIT_H\n#define HBEM_KERNEL_HANKEL_FIT_H\n\n"
           "static const double HANKEL_SPLIT = %g;\n",
           (double)SPLIT);
    /* Each fit may change the function by this much, once multiplied by its power of z. */
    const Real error = 2e-16L;
    print_fit("NEAR_J", near_j, error / (SPLIT * SPLIT));
    print_fit("NEAR_Y", near_y, error / (SPLIT * SPLIT));
    print_fit("FAR_P", far_p, error);
    print_fit("FAR_Q", far_q, error * SPLIT);
    printf("\n#endif\n");
    return 0;
}
