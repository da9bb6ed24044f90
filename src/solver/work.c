#include "solver/work.h"

#include <stdio.h>

#include "core/budget.h"
#include "core/terms.h"

/* Asking the system takes longer than allocating this much. */
static const double negligible_bytes = 3e7;

void work_clock(Work *work, hbem_stage stage, double *start) {
    const double now = wall_seconds();
    work->seconds[stage] += now - *start;
    *start = now;
}

Status work_afford(Context *context, const Work *work, double operations, double bytes) {
    if (work->operations + operations > work->operation_limit) {
        return GIVE_UP(context, STOP_BUDGET, "the budget of %.2g operations is spent",
                       work->operation_limit);
    }
    bytes += work->bytes;
    if (bytes < negligible_bytes && (context->max_memory == 0 || bytes < context->max_memory)) {
        return HBEM_OK;
    }
    char what[PHRASE_CAPACITY];
    char advice[PHRASE_CAPACITY];
    (void)snprintf(what, sizeof what, "the %s solver", work->method);
    (void)snprintf(advice, sizeof advice, "use a lower %s, a larger %s or a coarser mesh",
                   term(context, TERM_WAVENUMBER), term(context, TERM_TOLERANCE));
    return memory_require(context, bytes, what, advice);
}
