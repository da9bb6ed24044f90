#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "core/machine/blas_build.h"
#include "core/machine/blas_kernels.h"
#include "support/harness.h"

static const struct {
    const char *kernels;
    bool are_right;
    Vectors processor;
    const char *replacements;
} DECISIONS[] = {
    {"Prescott", true, VECTORS_AVX512, "SkylakeX Haswell Sandybridge "},
    {"Prescott", true, VECTORS_AVX2, "Haswell Sandybridge "},
    {"Barcelona", true, VECTORS_AVX512, "SkylakeX Haswell Sandybridge "},
    {"NEHALEM", true, VECTORS_AVX, "Sandybridge "},
    {"Zen", true, VECTORS_AVX512, "SkylakeX "},
    {"Zen", true, VECTORS_AVX2, ""},
    {"Piledriver", true, VECTORS_AVX, ""},
    {"Cooperlake", true, VECTORS_AVX512, ""},
    {"Atom", true, VECTORS_SSE, ""},
    {"SomeFutureLake", true, VECTORS_AVX512, ""},
    {"neoversen1", true, VECTORS_UNKNOWN, ""},
    {"Cooperlake", false, VECTORS_AVX512, "SkylakeX Haswell Sandybridge Prescott "},
    {"SkylakeX", false, VECTORS_AVX512, "Haswell Sandybridge Prescott "},
    {"Zen", false, VECTORS_AVX2, "Haswell Sandybridge Prescott "},
    {"Prescott", false, VECTORS_SSE, ""},
    {"neoversen1", false, VECTORS_UNKNOWN, ""},
};

START_TEST(replacements_follow_from_the_name_and_the_processor) {
    for (size_t d = 0; d < sizeof DECISIONS / sizeof *DECISIONS; d++) {
        char list[256] = "";
        const char *next = NULL;
        for (size_t i = 0; (next = replacement_kernels(DECISIONS[d].kernels, DECISIONS[d].are_right,
                                                       DECISIONS[d].processor, i));
             i++) {
            (void)snprintf(list + strlen(list), sizeof list - strlen(list), "%s ", next);
        }
        ck_assert_msg(strcmp(list, DECISIONS[d].replacements) == 0, "row %zu gives '%s'", d, list);
    }
}
END_TEST

START_TEST(a_build_is_read_from_its_description) {
    const BlasBuild threaded = blas_build_described(
        BLAS_OPENMP, "OpenBLAS 0.3.21 DYNAMIC_ARCH USE_OPENMP Haswell MAX_THREADS=128");
    ck_assert_int_eq(threaded.most_threads, 128);
    ck_assert_int_eq(threaded.most_callers, 128);
    const BlasBuild serial = blas_build_described(BLAS_SERIAL, "OpenBLAS 0.3.21 SINGLE_THREADED");
    ck_assert_int_eq(serial.most_threads, INT_MAX);
    ck_assert_int_eq(serial.most_callers, 1);
    ck_assert_int_gt(blas_build_described(BLAS_SERIAL, "OpenBLAS USE_LOCKING").most_callers, 1);
    ck_assert_int_gt(blas_build_described(BLAS_PTHREADS, "").most_threads, 0);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("BLAS kernels", replacements_follow_from_the_name_and_the_processor,
                    a_build_is_read_from_its_description);
}
