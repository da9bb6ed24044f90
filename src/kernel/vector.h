/* Vectors of LANES doubles. The including file defines LANES, SLEEF, SQUARE_ROOT and ANY_LANE. */
#ifndef HBEM_KERNEL_VECTOR_H
#define HBEM_KERNEL_VECTOR_H

#include <complex.h>
#include <math.h>
#include <sleef.h>
#include <stdint.h>
#include <string.h>

/* Inlining is what specialises a loop: its constant arguments then fold away. */
#define INLINE static inline __attribute__((always_inline))

typedef double Vector __attribute__((vector_size(8 * LANES)));
typedef int64_t Mask __attribute__((vector_size(8 * LANES))); /* each lane all ones or all zeros */

typedef struct {
    Vector re, im;
} ComplexVector;

/* A vector as SLEEF takes it. */
#if LANES == 1
#define NATIVE(vector) (vector)[0]
#else
#define NATIVE(vector) (vector)
#endif

/* Also passes a vector through unchanged. Subtracting zero costs nothing, unlike adding it. */
#define BROADCAST(value) ((value) - (Vector){0})

INLINE Vector vector_load(const double *from) {
    Vector vector;
    memcpy(&vector, from, sizeof vector);
    return vector;
}

INLINE Vector vector_select(Mask mask, Vector if_set, Vector if_clear) {
    return (Vector)((mask & (Mask)if_set) | (~mask & (Mask)if_clear));
}

INLINE Mask first_lanes(size_t count) {
    static const double INDICES[] = {0, 1, 2, 3, 4, 5, 6, 7};
    return (Mask)(vector_load(INDICES) < (double)count);
}

/* The first `count` doubles, and `filler` in the other lanes. It reads a whole vector. */
INLINE Vector vector_load_first(const double *from, size_t count, double filler) {
    const Vector vector = vector_load(from);
    return count == LANES ? vector : vector_select(first_lanes(count), vector, BROADCAST(filler));
}

INLINE void vector_store(Vector vector, size_t count, double *to) {
    if (count == LANES) {
        memcpy(to, &vector, sizeof vector);
        return;
    }
    for (size_t lane = 0; lane < count; lane++) {
        to[lane] = vector[lane];
    }
}

/* Half the lanes of two vectors, alternately, in a form that compiles to a shuffle. */
#define ZIP_2(a, b, from) (a)[from], (b)[from]
#define ZIP_4(a, b, from) ZIP_2(a, b, from), ZIP_2(a, b, (from) + 1)
#define ZIP_8(a, b, from) ZIP_4(a, b, from), ZIP_4(a, b, (from) + 2)
#define ZIP_OF(lanes) ZIP_##lanes
#define ZIP(lanes) ZIP_OF(lanes)

INLINE void vector_store_complex(ComplexVector vector, size_t count, double complex *to) {
#if LANES == 1
    const Vector low = vector.re, high = vector.im;
#else
    const Vector low = {ZIP(LANES)(vector.re, vector.im, 0)};
    const Vector high = {ZIP(LANES)(vector.re, vector.im, LANES / 2)};
#endif
    const size_t in_low = 2 * count < LANES ? 2 * count : LANES;
    vector_store(low, in_low, (double *)to);
    vector_store(high, 2 * count - in_low, (double *)to + in_low);
}

INLINE double vector_sum(Vector vector) {
    double sum = 0;
#pragma GCC unroll 8
    for (int lane = 0; lane < LANES; lane++) {
        sum += vector[lane];
    }
    return sum;
}

INLINE Vector vector_abs(Vector x) {
    return (Vector)((Mask)x & INT64_MAX);
}

INLINE Vector vector_sqrt(Vector x) {
    return BROADCAST(SQUARE_ROOT(NATIVE(x)));
}

INLINE Vector vector_log(Vector x) {
#if LANES == 8
    /* On an AMD EPYC, SLEEF 3.5's less accurate AVX-512 logarithm is 25 times slower than this. */
    return SLEEF(log, u10)(x);
#else
    return BROADCAST(SLEEF(log, u35)(NATIVE(x)));
#endif
}

INLINE Vector vector_pow(Vector x, double exponent) {
    return BROADCAST(SLEEF(pow, u10)(NATIVE(x), NATIVE(BROADCAST(exponent))));
}

/* e^(ix) */
INLINE ComplexVector vector_phase(Vector x) {
    const __auto_type sine_and_cosine = SLEEF(sincos, u35)(NATIVE(x));
    return (ComplexVector){BROADCAST(sine_and_cosine.y), BROADCAST(sine_and_cosine.x)};
}

#define POLYNOMIAL(coefficients, x)                                                                \
    vector_horner(coefficients, sizeof(coefficients) / sizeof(coefficients)[0], x)

INLINE Vector vector_horner(const double *coefficients, int count, Vector x) {
    Vector sum = BROADCAST(coefficients[count - 1]);
#pragma GCC unroll 32
    for (int power = count - 2; power >= 0; power--) {
        sum = sum * x + coefficients[power];
    }
    return sum;
}

#endif
