#include "cli/solve/store/digest.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* One step of SplitMix64. It is a bijection, so changing one word always changes the digest. */
static uint64_t absorb(uint64_t digest, uint64_t word) {
    uint64_t z = (digest ^ word) + UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ (z >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ (z >> 27)) * UINT64_C(0x94d049bb133111eb);
    return z ^ (z >> 31);
}

uint64_t digest_numbers(uint64_t digest, size_t count, const double *values) {
    for (size_t i = 0; i < count; i++) {
        uint64_t word = 0;
        if (values[i] != 0) {
            memcpy(&word, &values[i], sizeof word);
        }
        digest = absorb(digest, word);
    }
    return digest;
}

uint64_t digest_text(uint64_t digest, const char *text) {
    for (; *text; text++) {
        digest = absorb(digest, (unsigned char)*text);
    }
    return digest;
}

Hexadecimal hexadecimal(uint64_t digest) {
    Hexadecimal result;
    (void)snprintf(result.text, sizeof result.text, "%016" PRIx64, digest);
    return result;
}
