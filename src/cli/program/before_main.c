/* GNU OpenMP and OpenBLAS read their settings as they are loaded, before main, and some cannot be
 * changed later. No code of ours can set a variable so early. So the program has a getenv of its
 * own, which gives them our defaults while they start, and is the ordinary one afterwards. */
#include "core/machine/address_space.h"

#include <math.h>
#include <omp.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The turns that an idle thread spins before it sleeps: about as long as waking it takes. On shared
 * cores the default of 300000 takes milliseconds from the very thread that it waits for. */
static char SPIN_COUNT[] = "1000";
static char ONE_THREAD[] = "1";

/* What the libraries map as they start, besides OpenBLAS's buffers. */
static const double STARTING_BYTES = 4e6;

static bool has_started, is_limited;

static char *users_value(const char *name) {
    const size_t length = strlen(name);
    for (char **entry = environ; entry && *entry; entry++) {
        if (strncmp(*entry, name, length) == 0 && (*entry)[length] == '=') {
            return *entry + length + 1;
        }
    }
    return NULL;
}

__attribute__((visibility("default"))) char *getenv(const char *name) {
    char *value = users_value(name);
    if (has_started) {
        return value;
    }
    if (strcmp(name, "GOMP_SPINCOUNT") == 0 && !value && !users_value("OMP_WAIT_POLICY")) {
        return SPIN_COUNT;
    }
    /* OpenBLAS would map a buffer for each thread at once, and hang if they do not fit. The threads
     * are set later, with the room in view. */
    const bool counts_threads =
        strcmp(name, "OMP_NUM_THREADS") == 0 || strcmp(name, "OPENBLAS_NUM_THREADS") == 0;
    return is_limited && counts_threads ? ONE_THREAD : value;
}

static void before_libraries(void) {
    const Room room = address_space_room();
    const double needed = BLAS_BUFFER_BYTES + STARTING_BYTES;
    is_limited = isfinite(room.bytes);
    if (room.bytes < needed) {
        (void)dprintf(STDERR_FILENO,
                      "hbem: error: OpenBLAS needs %.0f MB of memory to start, but %.0f MB is "
                      "available (%s); raise the limit\n",
                      needed / 1e6, room.bytes / 1e6, room.source);
        _exit(1);
    }
}

__attribute__((section(".preinit_array"), used)) static void (*run_first)(void) = before_libraries;

__attribute__((constructor)) static void after_libraries(void) {
    has_started = true;
#ifdef KMP_VERSION_MAJOR /* LLVM's OpenMP, which spins for 200 ms */
    if (!getenv("OMP_WAIT_POLICY") && !getenv("KMP_BLOCKTIME")) {
        kmp_set_blocktime(0);
    }
#endif
}
