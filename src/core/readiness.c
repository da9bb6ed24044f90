#include "core/readiness.h"

#include <omp.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>
#include <strings.h>

#include "core/machine/address_space.h"
#include "core/machine/blas_buffers.h"
#include "core/machine/blas_check.h"
#include "core/machine/blas_gate.h"
#include "core/machine/blas_kernels.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct {
    const char *checked; /* the kernels that `are_right` is about */
    bool are_right, has_switched, has_noted;
} process;

/* GNU OpenMP's child would wait for ever for the parent's idle threads. So they are ended here, and
 * each process starts new ones when it needs them. */
static void before_fork(void) {
    pthread_mutex_lock(&lock);
    (void)omp_pause_resource_all(omp_pause_soft);
}

static void unlock_process(void) {
    pthread_mutex_unlock(&lock);
}

static void in_forked_child(void) {
    blas_gate_reset();
    unlock_process();
}

static void watch_for_forks(void) {
    (void)pthread_atfork(before_fork, unlock_process, in_forked_child);
}

static void lock_process(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, watch_for_forks);
    pthread_mutex_lock(&lock);
}

static Status reserve_buffers(Context *context, int threads) {
    if (blas_buffers_reserve(threads_within_limits((ThreadCount){.count = threads}).count) > 0) {
        return HBEM_OK;
    }
    const Room room = address_space_room();
    return FAIL(context, HBEM_OUT_OF_MEMORY,
                "OpenBLAS needs %.3g MB of memory for a buffer, but %.3g MB is available (%s); "
                "raise the limit",
                BLAS_BUFFER_BYTES / 1e6, room.bytes / 1e6, room.source);
}

static bool products_are_right(void) {
    if (process.checked != blas_kernels()) {
        process.checked = blas_kernels();
        process.are_right = blas_multiplies_rightly();
    }
    return process.are_right;
}

static Status require_right_products(Context *context) {
    if (!products_are_right()) {
        const char *other = replacement_kernels(blas_kernels(), false, processor_vectors(), 0);
        return FAIL(context, HBEM_SINGULAR,
                    "OpenBLAS multiplies wrongly with its %s kernels; update it, or start with "
                    "%s=%s",
                    blas_kernels(), BLAS_KERNELS_VARIABLE, other ? other : "other kernels");
    }
    return HBEM_OK;
}

static bool are_the_users_kernels(void) {
    const char *named = getenv(BLAS_KERNELS_VARIABLE);
    return named && strcasecmp(named, blas_kernels()) == 0;
}

/* Only kernels without AVX are slow enough to be worth a note. */
static const char *kernels_to_suggest(void) {
    if (kernels_vectors(blas_kernels()) != VECTORS_SSE || are_the_users_kernels()) {
        return NULL;
    }
    return replacement_kernels(blas_kernels(), true, processor_vectors(), 0);
}

Status ensure_ready(Context *context) {
    lock_process();
    Status status = reserve_buffers(context, omp_get_max_threads());
    if (status == HBEM_OK) {
        status = require_right_products(context);
    }
    const bool may_note = status == HBEM_OK && context->note && !process.has_noted;
    const char *faster = may_note ? kernels_to_suggest() : NULL;
    process.has_noted |= faster != NULL;
    unlock_process();
    if (faster) {
        add_note(context,
                 "OpenBLAS is using its %s kernels, which are several times slower than this "
                 "processor allows; update it, or start with %s=%s",
                 blas_kernels(), BLAS_KERNELS_VARIABLE, faster);
    }
    return status;
}

/* A build that lacks the kernels asked for gives others, so each result is judged afresh. */
static void replace_kernels(void) {
    const bool are_right = products_are_right();
    const char *original = blas_kernels();
    const char *next = NULL;
    for (size_t i = 0; (next = replacement_kernels(original, are_right, processor_vectors(), i)) &&
                       blas_switch_kernels(next);
         i++) {
        if ((!are_right || kernels_vectors(blas_kernels()) > kernels_vectors(original)) &&
            products_are_right()) {
            process.has_switched = true;
            return;
        }
    }
    if (blas_kernels() != original) {
        (void)blas_switch_kernels(process.has_switched ? original : NULL);
    }
}

Status choose_blas_kernels(Context *context) {
    lock_process();
    Status status = reserve_buffers(context, 1);
    if (status == HBEM_OK) {
        replace_kernels();
        status = require_right_products(context);
    }
    unlock_process();
    return status;
}

const char *blas_kernels_source(void) {
    if (getenv(BLAS_KERNELS_VARIABLE)) {
        return are_the_users_kernels() ? BLAS_KERNELS_VARIABLE
                                       : "what OpenBLAS makes of " BLAS_KERNELS_VARIABLE;
    }
    return process.has_switched ? "hbem's choice for this processor" : "OpenBLAS's choice";
}

ThreadCount use_threads(Context *context, int threads) {
    const ThreadCount wanted = threads > 0
                                   ? (ThreadCount){threads, "the caller's choice"}
                                   : threads_by_default(context->core_sharers, context->sharers);
    const ThreadCount allowed = threads_within_limits(wanted);
    lock_process();
    const int buffered = blas_buffers_reserve(allowed.count);
    unlock_process();
    const ThreadCount given = threads_at_most(allowed, buffered, address_space_room().source);
    omp_set_num_threads(given.count);
    if (buffered > 0 && (given.count < threads || given.count < allowed.count)) {
        add_note(context, "using %d of %d threads, because of %s", given.count, wanted.count,
                 given.source);
    }
    return given;
}
