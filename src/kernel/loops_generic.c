/* The loops for any processor: two lanes where every model of it has them, and otherwise one. */
#define LOOPS GENERIC_LOOPS

#if defined(__SSE2__)
#include <emmintrin.h>
#define LANES 2
#define SQUARE_ROOT _mm_sqrt_pd
#elif defined(__aarch64__)
#include <arm_neon.h>
#define LANES 2
#define SQUARE_ROOT vsqrtq_f64
#else
#define LANES 1
#define SQUARE_ROOT sqrt
#endif

#if LANES == 2
#define SLEEF(name, accuracy) Sleef_##name##d2_##accuracy
#else
#define SLEEF(name, accuracy) Sleef_##name##_##accuracy
#endif
#define ANY_LANE(mask) (((mask)[0] | (mask)[LANES - 1]) != 0)

#include "kernel/vector_loops.h"
