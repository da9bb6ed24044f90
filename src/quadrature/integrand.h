/* The caller's integrand, and the checks on what it returns. */
#ifndef HBEM_QUADRATURE_INTEGRAND_H
#define HBEM_QUADRATURE_INTEGRAND_H

#include <complex.h>

#include "core/context.h"

typedef struct {
    hbem_integrand f;
    void *user;
    int x_n, y_n; /* coordinates of x and of y; y_n is 0 for a single integral */
} Integrand;

/* Fails if the caller cancels, or at a value that is not finite, whose node it names. */
Status integrand_values(Context *context, const Integrand *integrand, size_t count, const double *x,
                        const double *y, hbem_complex *values);

#endif
