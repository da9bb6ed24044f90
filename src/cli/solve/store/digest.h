/* A 64-bit fingerprint that tells data apart and reveals damage. It is part of the stored format,
 * so it must never change. */
#ifndef HBEM_CLI_SOLVE_STORE_DIGEST_H
#define HBEM_CLI_SOLVE_STORE_DIGEST_H

#include <stddef.h>
#include <stdint.h>

/* Each continues from an earlier digest, or from 0. Zeros of either sign are alike. */
uint64_t digest_numbers(uint64_t digest, size_t count, const double *values);
uint64_t digest_text(uint64_t digest, const char *text);

typedef struct {
    char text[17];
} Hexadecimal;

Hexadecimal hexadecimal(uint64_t digest);

#endif
