#include "solver/work.h"

#include "core/budget.h"

/* Asking the system takes longer than allocating this much. */
static const double negligible_bytes = 3e7;

void work_clock(Work *work, hbem_stage stage, double *start) {
    const double now = wall_seconds();
    work->seconds[stage] += now - *start;
    *start = now;
}

Status work_afford(Context *context, const Work *work, double operations, double bytes) {
    if (work->operations + operations > work->operation_limit) {
        return FAIL(context, HBEM_OUT_OF_MEMORY, "the budget of %.2g operations is spent",
                    work->operation_limit);
    }
    bytes += work->bytes;
    if (bytes < negligible_bytes && (context->max_memory == 0 || bytes < context->max_memory)) {
        return HBEM_OK;
    }
    return memory_require(context, bytes, "the recursive solver",
                          "use a lower -k, a larger --tol or a coarser mesh");
}
