/* The SplitMix64 generator of Steele, Lea and Flood, for hashes and sketches. Unlike GSL's
 * generators it needs no allocation, and a stream can start from any index. */
#ifndef HBEM_CORE_RANDOM_H
#define HBEM_CORE_RANDOM_H

#include <stdint.h>

static inline uint64_t random_bits(uint64_t *state) {
    *state += 0x9e3779b97f4a7c15U;
    uint64_t z = *state;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

/* Uniform on [-1, 1). */
static inline double random_signed(uint64_t *state) {
    return (double)(random_bits(state) >> 11) * 0x1p-52 - 1;
}

#endif
