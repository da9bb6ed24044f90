#ifndef HBEM_CORE_COMPLEX_NUMBER_H
#define HBEM_CORE_COMPLEX_NUMBER_H

#include <complex.h>

/* glibc 2.36 hides this macro of C11 from clang. */
#ifndef CMPLX
#define CMPLX(re, im) __builtin_complex((double)(re), (double)(im))
#endif

#endif
