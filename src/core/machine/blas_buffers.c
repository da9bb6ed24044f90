#include "core/machine/blas_buffers.h"

#include <cblas.h>
#include <limits.h>
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

#include "core/machine/address_space.h"
#include "core/machine/blas_build.h"

void *blas_memory_alloc(int position) __attribute__((weak));
void blas_memory_free(void *buffer) __attribute__((weak));

/* What glibc's malloc maps for each thread. */
static const double ARENA_BYTES = 64 << 20;
/* Further threads may take this much of the room. The rest is for the problem. */
static const double THREADS_SHARE = 0.5;

static atomic_int served; /* threads that have their buffers */
static atomic_bool is_limited;
static int most_asked;

/* One for each of our threads as a caller, and one for each thread that OpenBLAS has yet to start.
 */
static int buffers_for(int threads) {
    const BlasBuild build = blas_build();
    const int callers = threads < build.most_callers ? threads : build.most_callers;
    const int unstarted = build.threading == BLAS_SERIAL ? 0 : threads - openblas_get_num_threads();
    return callers + (unstarted > 0 ? unstarted : 0);
}

/* It follows `ulimit -s`, which clusters often raise. */
static double stack_bytes(void) {
    size_t bytes = 0;
    pthread_attr_t defaults;
    if (pthread_attr_init(&defaults) == 0) {
        (void)pthread_attr_getstacksize(&defaults, &bytes);
        (void)pthread_attr_destroy(&defaults);
    }
    return (double)bytes;
}

static double bytes_to_grow(int from, int to) {
    return (buffers_for(to) - buffers_for(from)) * BLAS_BUFFER_BYTES +
           (to - from) * (stack_bytes() + ARENA_BYTES);
}

/* A buffer that is given back stays mapped, so all must be held at once. */
static void map_buffers(int count) {
    if (count > 0 && blas_memory_alloc && blas_memory_free) {
        void *buffer = blas_memory_alloc(0);
        map_buffers(count - 1);
        blas_memory_free(buffer);
    }
}

int blas_buffers_reserve(int threads) {
    const double room = address_space_room().bytes;
    is_limited = isfinite(room);
    if (!is_limited) {
        served = 1;
        most_asked = 0;
        return threads;
    }
    const double first = served > 0 ? 0 : BLAS_BUFFER_BYTES;
    if (first > room) {
        return 0;
    }
    /* Asking again for the same gains nothing, or each call would take half of what is left. */
    if (threads > most_asked) {
        most_asked = threads;
        const int from = served > 0 ? served : 1;
        int to = from;
        while (to < threads && bytes_to_grow(from, to + 1) <= THREADS_SHARE * (room - first) &&
               buffers_for(to + 1) * BLAS_BUFFER_BYTES <= room) {
            to++;
        }
        if (to > served) {
            map_buffers(buffers_for(to));
            served = to;
        }
    }
    return threads < served ? threads : served;
}

int blas_buffers_threads(void) {
    return is_limited && served > 0 ? served : INT_MAX;
}
