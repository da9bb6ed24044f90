#ifndef HBEM_TESTS_QUADRATURE_HONEST_H
#define HBEM_TESTS_QUADRATURE_HONEST_H

#include "api/handles.h"
#include "quadrature/bench.h"
#include "quadrature/estimate.h"

#define SHAPE(source) (bench_screen(source)->shape)

/* The true error is within the estimate, and the estimate within the tolerance. */
#define ASSERT_HONEST(estimate, exact, tolerance)                                                  \
    ck_assert_msg(cabs((estimate).value - (exact)) <= (estimate).error &&                          \
                      (estimate).error <= (tolerance) * (estimate).modulus,                        \
                  "error %g, estimate %g, modulus %g, tolerance %g",                               \
                  cabs((estimate).value - (exact)), (estimate).error, (estimate).modulus,          \
                  (double)(tolerance))

#endif
