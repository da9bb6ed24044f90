/* The loops for AVX-512. The Makefile gives this file alone the flags for it. */
#include "kernel/loops.h"

#ifdef __x86_64__
#include <immintrin.h>

#define LOOPS AVX512_LOOPS
#define LANES 8
#define SLEEF(name, accuracy) Sleef_##name##d8_##accuracy##avx512f
#define SQUARE_ROOT _mm512_sqrt_pd
#define ANY_LANE(mask) (_mm512_movepi64_mask((__m512i)(mask)) != 0)

#include "kernel/vector_loops.h"
#endif
