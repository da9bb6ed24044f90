#include <omp.h>
#include <stdlib.h>

#include "core/machine/blas_build.h"
#include "core/machine/blas_kernels.h"
#include "core/memory.h"
#include "core/readiness.h"
#include "kernel/kernel.h"

const char *hbem_version(void) {
    return HBEM_VERSION;
}

const char *hbem_instruction_set(void) {
    return kernel_instruction_set();
}

const char *hbem_blas(void) {
    return blas_description();
}

const char *hbem_blas_kernels(void) {
    return blas_kernels();
}

hbem_status hbem_context_create(hbem_context **context) {
    if (!context) {
        return HBEM_INVALID_INPUT;
    }
    *context = allocate(NULL, 1, sizeof **context);
    return *context ? HBEM_OK : HBEM_OUT_OF_MEMORY;
}

void hbem_context_free(hbem_context *context) {
    free(context);
}

const char *hbem_context_message(const hbem_context *context) {
    return context ? context->message : "there is no context";
}

hbem_status hbem_context_set_progress(hbem_context *context, hbem_progress_callback callback,
                                      void *user) {
    if (!context) {
        return HBEM_INVALID_INPUT;
    }
    context->progress = callback;
    context->progress_user = user;
    return HBEM_OK;
}

hbem_status hbem_context_set_notes(hbem_context *context, hbem_note_callback callback, void *user) {
    if (!context) {
        return HBEM_INVALID_INPUT;
    }
    context->note = callback;
    context->note_user = user;
    return HBEM_OK;
}

hbem_status hbem_context_set_trace(hbem_context *context, hbem_note_callback callback, void *user) {
    if (!context) {
        return HBEM_INVALID_INPUT;
    }
    context->trace = callback;
    context->trace_user = user;
    return HBEM_OK;
}

hbem_status hbem_context_set_max_memory(hbem_context *context, double bytes) {
    if (!context || !(bytes > 0)) {
        return FAIL(context, HBEM_INVALID_INPUT, "the memory limit must be positive, not %g",
                    bytes);
    }
    context->max_memory = bytes;
    return HBEM_OK;
}

hbem_status hbem_choose_blas_kernels(hbem_context *context) {
    return context ? choose_blas_kernels(context) : HBEM_INVALID_INPUT;
}

hbem_status hbem_set_threads(hbem_context *context, int threads) {
    if (!context || threads < 0) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the number of threads must be positive, or 0 for the default, not %d",
                    threads);
    }
    (void)use_threads(context, threads);
    return HBEM_OK;
}

int hbem_threads(void) {
    return threads_within_limits((ThreadCount){.count = omp_get_max_threads()}).count;
}
