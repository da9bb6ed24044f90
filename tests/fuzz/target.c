/* The libFuzzer target. make/fuzz.mk builds it once for each check of io/fuzz_checks.h. */
#include "io/fuzz_checks.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#ifndef FUZZ_CHECK
#define FUZZ_CHECK check_screen_bytes
#endif

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *fault = FUZZ_CHECK((const char *)data, size);
    if (fault) {
        (void)fprintf(stderr, "broken promise: %s\n", fault);
        abort();
    }
    return 0;
}
