#include "kernel/oracle.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

Kernel sample_kernel(int kind, double wavenumber) {
    const Kernel kernels[KERNEL_KINDS] = {
        [KERNEL_LOG] = kernel_power(0),
        [KERNEL_INVERSE] = kernel_power(1),
        [KERNEL_POWER] = kernel_power(0.7),
        [KERNEL_HANKEL] = kernel_green(2, wavenumber),
        [KERNEL_SPHERICAL] = kernel_green(3, wavenumber),
        [KERNEL_HANKEL_REST] = kernel_remainder(2, wavenumber),
        [KERNEL_SPHERICAL_REST] = kernel_remainder(3, wavenumber),
    };
    return kernels[kind];
}

static long double complex plain_radial(const Kernel *kernel, long double r) {
    const long double pi = acosl(-1);
    const double rounded = kernel->wavenumber * (double)r;
    const long double z = rounded < DBL_MIN ? kernel->wavenumber * r : rounded;
    switch (kernel->kind) {
    case KERNEL_LOG:
        return logl(r);
    case KERNEL_INVERSE:
        return 1 / r;
    case KERNEL_POWER:
        return powl(r, -kernel->exponent);
    case KERNEL_HANKEL:
        return (I * j0l(z) - y0l(z)) / 4;
    case KERNEL_HANKEL_REST:
        return (I * j0l(z) - y0l(z)) / 4 + logl(r) / (2 * pi);
    case KERNEL_SPHERICAL:
        return cexpl(I * z) / (4 * pi * r);
    default:
        return (I * sinl(z) - sinl(z) * tanl(z / 2)) / (4 * pi * r);
    }
}

double complex plain_kernel(const Kernel *kernel, double r) {
    return (double complex)(kernel->factor * plain_radial(kernel, r) + kernel->offset);
}

static void use_generic(void) {
    setenv("HBEM_ISA", "generic", 1);
}

static void use_avx2(void) {
    setenv("HBEM_ISA", "avx2", 1);
}

static void use_avx512(void) {
    setenv("HBEM_ISA", "avx512", 1);
}

Suite *suite_on_each_set(const char *name, const TTest *const *tests) {
    const SFun setups[] = {use_generic, use_avx2, use_avx512};
    Suite *suite = suite_create(name);
    for (size_t set = 0; set < sizeof setups / sizeof *setups; set++) {
        Context context = {0};
        setups[set]();
        if (kernel_check_instruction_set(&context) != HBEM_OK) {
            continue;
        }
        TCase *test_case = tcase_create(kernel_instruction_set());
        tcase_add_checked_fixture(test_case, setups[set], NULL);
        for (const TTest *const *test = tests; *test != NULL; test++) {
            tcase_add_test(test_case, *test);
        }
        suite_add_tcase(suite, test_case);
    }
    return suite;
}
