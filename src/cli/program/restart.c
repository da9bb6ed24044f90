#include "cli/program/restart.h"

#include "core/machine/address_space.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/auxv.h>
#include <sys/stat.h>
#include <unistd.h>

/* Marks the second start. It holds the user's OMP_NUM_THREADS, or is empty. */
#define RESTARTED "HBEM_RESTARTED"

/* How long an idle thread spins before it sleeps. The runtimes' own milliseconds are taken from the
 * thread that it waits for, whenever the cores are shared. These last about as long as waking a
 * thread does. GNU counts turns of a loop, and LLVM whole milliseconds. */
static const char *const SHORT_WAITS[][2] = {{"GOMP_SPINCOUNT", "1000"}, {"KMP_BLOCKTIME", "0"}};

/* What the libraries map as they start, besides OpenBLAS's buffers. */
static const double STARTING_BYTES = 4e6;

static bool user_sets_waits(void) {
    return getenv("OMP_WAIT_POLICY") || getenv(SHORT_WAITS[0][0]) || getenv(SHORT_WAITS[1][0]);
}

/* NULL under valgrind, an emulator or an explicit ld.so, which executing it would escape. */
static const char *own_path(void) {
    const char *path = (const char *)getauxval(AT_EXECFN); // NOLINT(performance-no-int-to-ptr)
    struct stat named, running;
    return path && stat(path, &named) == 0 && stat("/proc/self/exe", &running) == 0 &&
                   named.st_dev == running.st_dev && named.st_ino == running.st_ino
               ? path
               : NULL;
}

static void require_first_buffer(Room room) {
    if (room.bytes < BLAS_BUFFER_BYTES + STARTING_BYTES) {
        (void)dprintf(STDERR_FILENO,
                      "hbem: error: OpenBLAS needs %.0f MB of memory to start, but %.0f MB is "
                      "available (%s); raise the limit\n",
                      (BLAS_BUFFER_BYTES + STARTING_BYTES) / 1e6, room.bytes / 1e6, room.source);
        _exit(1);
    }
}

static void restart(const char *path, char **argv, bool is_limited) {
    const char *threads = getenv("OMP_NUM_THREADS");
    /* This makes a copy of the environment, which is dropped if the restart fails. */
    if (setenv(RESTARTED, threads ? threads : "", 1) != 0) {
        return;
    }
    if (!user_sets_waits()) {
        (void)setenv(SHORT_WAITS[0][0], SHORT_WAITS[0][1], 1);
        (void)setenv(SHORT_WAITS[1][0], SHORT_WAITS[1][1], 1);
    }
    /* OpenBLAS would map a buffer for every core as it starts, and hang if they do not fit. */
    if (is_limited) {
        (void)setenv("OMP_NUM_THREADS", "1", 1);
        (void)setenv("OPENBLAS_NUM_THREADS", "1", 1);
    }
    execv(path, argv);
}

static void before_libraries(int argc, char **argv, char **environment) {
    (void)argc;
    environ = environment; /* the C library has not started either */
    const Room room = address_space_room();
    require_first_buffer(room);
    const bool is_limited = isfinite(room.bytes);
    const char *path = own_path();
    if (path && !getenv(RESTARTED) && (is_limited || !user_sets_waits())) {
        restart(path, argv, is_limited);
    }
    environ = environment;
}

/* Only glibc passes these arguments. */
#ifdef __GLIBC__
__attribute__((section(".preinit_array")))
#endif
__attribute__((used)) static void (*const run_first)(int, char **, char **) = before_libraries;

void finish_restart(void) {
    const char *threads = getenv(RESTARTED);
    if (threads) {
        (void)(*threads ? setenv("OMP_NUM_THREADS", threads, 1) : unsetenv("OMP_NUM_THREADS"));
        (void)unsetenv(RESTARTED);
    }
}
