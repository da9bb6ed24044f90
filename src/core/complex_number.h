#ifndef HBEM_CORE_COMPLEX_NUMBER_H
#define HBEM_CORE_COMPLEX_NUMBER_H

#include <complex.h>

/* glibc 2.36 hides this macro of C11 from clang. */
#ifndef CMPLX
#define CMPLX(re, im) __builtin_complex((double)(re), (double)(im))
#endif

/* Without the checks for infinities that C's product makes. */
static inline double complex complex_product(double complex a, double complex b) {
    return CMPLX(creal(a) * creal(b) - cimag(a) * cimag(b),
                 creal(a) * cimag(b) + cimag(a) * creal(b));
}

#endif
