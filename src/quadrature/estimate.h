/* The result of a rule that works to a tolerance. */
#ifndef HBEM_QUADRATURE_ESTIMATE_H
#define HBEM_QUADRATURE_ESTIMATE_H

#include <complex.h>

typedef struct {
    double complex value;
    double error;   /* absolute, and meant never to be below the true error */
    double modulus; /* of the integrand, integrated: the goal is error <= tolerance * modulus */
    double nodes;   /* values of the integrand taken */
} Estimate;

#endif
