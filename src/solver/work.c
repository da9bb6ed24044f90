#include "solver/work.h"

#include <stdio.h>

#include "core/budget.h"
#include "core/terms.h"

void work_clock(Work *work, hbem_stage stage, double *start) {
    const double now = wall_seconds();
    work->seconds[stage] += now - *start;
    *start = now;
}

Status work_give_up(Context *context, const Work *work) {
    return work->is_tolerance_explicit || work->has_mesh
               ? GIVE_UP(context, STOP_BUDGET, "the budget of %.2g operations is spent",
                         work->operation_limit)
               : GIVE_UP(context, STOP_BUDGET, "the default budget is spent; giving a %s lifts it",
                         term(context, TERM_TOLERANCE));
}

Status work_afford(Context *context, const Work *work, double operations, double bytes) {
    if (work->operations + operations > work->operation_limit) {
        return work_give_up(context, work);
    }
    bytes += work->bytes;
    if (memory_is_negligible(context, bytes)) {
        return HBEM_OK;
    }
    char what[PHRASE_CAPACITY];
    char advice[PHRASE_CAPACITY];
    (void)snprintf(what, sizeof what, "the %s solver", work->method);
    (void)snprintf(
        advice, sizeof advice, "use %s%s%s%s", work->has_mesh ? "a coarser mesh" : "a larger ",
        work->has_mesh ? "" : term(context, TERM_TOLERANCE), work->has_waves ? " or a lower " : "",
        work->has_waves ? term(context, TERM_WAVENUMBER) : "");
    return memory_require_so_far(context, bytes, what, advice);
}
