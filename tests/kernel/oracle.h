/* Plain, slow kernels to test the vector ones against, and a way to run each instruction set. */
#ifndef HBEM_TESTS_KERNEL_ORACLE_H
#define HBEM_TESTS_KERNEL_ORACLE_H

#include "kernel/kernel.h"
#include "support/harness.h"

enum { KERNEL_KINDS = KERNEL_SPHERICAL_REST + 1 };

/* A kernel of that kind, by the public constructors. KERNEL_POWER has t = 0.7. */
Kernel sample_kernel(int kind, double wavenumber);

/* kernel(r) from the C library's long double functions. The product kr is rounded to a double
 * unless it underflows, since the kernels promise their accuracy for a given argument. */
double complex plain_kernel(const Kernel *kernel, double r);

/* A suite that runs each test once for each instruction set that the processor has. */
#define SUITE_ON_EACH_SET(name, ...)                                                               \
    suite_on_each_set(name, (const TTest *const[]){__VA_ARGS__, NULL})
Suite *suite_on_each_set(const char *name, const TTest *const *tests);

#endif
