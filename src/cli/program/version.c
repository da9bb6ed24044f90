#include "cli/program/version.h"

#include "cli/streams/console.h"
#include "cli/streams/json.h"
#include "core/budget.h"
#include "core/readiness.h"

#include <stdio.h>

Status print_version(Context *context, bool json) {
    /* What would stop a run is only a note here, since the version is wanted most of all then. */
    if (hbem_choose_blas_kernels(context) != HBEM_OK) {
        console_note(NULL, context->message);
    }
    const ThreadCount threads = use_threads(context, 0);
    const Room memory = memory_room(context);
    if (json) {
        return print_json(context,
                          json_pack("{ss ss ss ss ss si ss sI ss}", "version", hbem_version(),
                                    "instruction_set", hbem_instruction_set(), "blas", hbem_blas(),
                                    "blas_kernels", hbem_blas_kernels(), "blas_kernels_source",
                                    blas_kernels_source(), "threads", threads.count,
                                    "threads_source", threads.source, "memory_bytes",
                                    (json_int_t)memory.bytes, "memory_source", memory.source));
    }
    printf("hbem %s\ninstruction set: %s\nBLAS: %s\n", hbem_version(), hbem_instruction_set(),
           hbem_blas());
    printf("BLAS kernels: %s (%s)\n", hbem_blas_kernels(), blas_kernels_source());
    printf("threads: %d (%s)\n", threads.count, threads.source);
    printf("memory: %.3g GB (%s)\n", memory.bytes / 1e9, memory.source);
    return HBEM_OK;
}
