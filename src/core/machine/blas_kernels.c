#include "core/machine/blas_kernels.h"

#include <cblas.h>
#include <stdlib.h>
#include <strings.h>

/* Only builds with DYNAMIC_ARCH have these. */
void gotoblas_dynamic_init(void) __attribute__((weak));
void gotoblas_dynamic_quit(void) __attribute__((weak));

/* The first of each width is the one to ask for: it needs nothing else of the processor. Kernels
 * that are not listed are newer than the list or not for x86-64, and are left alone. */
static const struct {
    const char *name;
    Vectors vectors;
} KERNELS[] = {{"SkylakeX", VECTORS_AVX512},
               {"Cooperlake", VECTORS_AVX512},
               {"SapphireRapids", VECTORS_AVX512},
               {"Haswell", VECTORS_AVX2},
               {"Zen", VECTORS_AVX2},
               {"Excavator", VECTORS_AVX2},
               {"Sandybridge", VECTORS_AVX},
               {"Bulldozer", VECTORS_AVX},
               {"Piledriver", VECTORS_AVX},
               {"Steamroller", VECTORS_AVX},
               {"Prescott", VECTORS_SSE},
               {"Katmai", VECTORS_SSE},
               {"Core2", VECTORS_SSE},
               {"Penryn", VECTORS_SSE},
               {"Dunnington", VECTORS_SSE},
               {"Nehalem", VECTORS_SSE},
               {"Atom", VECTORS_SSE},
               {"Opteron", VECTORS_SSE},
               {"Opteron_SSE3", VECTORS_SSE},
               {"Barcelona", VECTORS_SSE},
               {"Bobcat", VECTORS_SSE},
               {"Nano", VECTORS_SSE}};
enum { KERNELS_COUNT = sizeof KERNELS / sizeof *KERNELS };

Vectors processor_vectors(void) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512cd") &&
        __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512bw")) {
        return VECTORS_AVX512;
    }
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        return VECTORS_AVX2;
    }
    return __builtin_cpu_supports("avx") ? VECTORS_AVX : VECTORS_SSE;
#else
    return VECTORS_UNKNOWN;
#endif
}

Vectors kernels_vectors(const char *kernels) {
    for (size_t i = 0; i < KERNELS_COUNT; i++) {
        if (strcasecmp(kernels, KERNELS[i].name) == 0) {
            return KERNELS[i].vectors;
        }
    }
    return VECTORS_UNKNOWN;
}

const char *replacement_kernels(const char *kernels, bool are_right, Vectors processor,
                                size_t index) {
    const Vectors present = kernels_vectors(kernels);
    for (size_t i = 0; i < KERNELS_COUNT; i++) {
        const Vectors vectors = KERNELS[i].vectors;
        const bool is_first = i == 0 || vectors != KERNELS[i - 1].vectors;
        const bool would_help = are_right ? present != VECTORS_UNKNOWN && vectors > present
                                          : strcasecmp(kernels, KERNELS[i].name) != 0;
        if (is_first && vectors <= processor && would_help && index-- == 0) {
            return KERNELS[i].name;
        }
    }
    return NULL;
}

const char *blas_kernels(void) {
    return openblas_get_corename();
}

bool blas_switch_kernels(const char *kernels) {
    if (!gotoblas_dynamic_quit || !gotoblas_dynamic_init || getenv(BLAS_KERNELS_VARIABLE) ||
        (kernels && setenv(BLAS_KERNELS_VARIABLE, kernels, 0) != 0)) {
        return false;
    }
    gotoblas_dynamic_quit();
    gotoblas_dynamic_init();
    (void)unsetenv(BLAS_KERNELS_VARIABLE);
    return true;
}
