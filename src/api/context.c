#include <stdlib.h>

#include "core/matrix.h"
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
