#include "solver/recursive/side_by_side.h"

#include <omp.h>
#include <stdatomic.h>
#include <stdbool.h>

int usable_threads(void) {
    return omp_in_parallel() ? 1 : omp_get_max_threads();
}

static int is_abandoned(void *user, const char *stage, double fraction) {
    (void)stage;
    (void)fraction;
    return *(atomic_bool *)user;
}

Status run_side_by_side(Context *context, SideTask first, SideTask second) {
    atomic_bool has_failed = false;
    Context beside = without_callbacks(context);
    beside.progress = is_abandoned;
    beside.progress_user = &has_failed;
    Status statuses[2] = {HBEM_OK, HBEM_OK};
#pragma omp parallel num_threads(2)
    {
        omp_set_num_threads(1);
        if (omp_get_thread_num() == 0) {
            statuses[0] = first.run(context, first.user);
            has_failed = statuses[0] != HBEM_OK;
        }
        if (omp_get_thread_num() == omp_get_num_threads() - 1 && !has_failed) {
            statuses[1] = second.run(&beside, second.user);
        }
    }
    return statuses[0] != HBEM_OK ? statuses[0] : adopt_status(context, &beside, statuses[1]);
}
