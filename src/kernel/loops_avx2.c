/* The loops for AVX2 with FMA. The Makefile gives this file alone the flags for it. */
#include "kernel/loops.h"

#ifdef __x86_64__
#include <immintrin.h>

#define LOOPS AVX2_LOOPS
#define LANES 4
#define SLEEF(name, accuracy) Sleef_##name##d4_##accuracy##avx2
#define SQUARE_ROOT _mm256_sqrt_pd
#define ANY_LANE(mask) (_mm256_movemask_pd((__m256d)(mask)) != 0)

#include "kernel/vector_loops.h"
#endif
