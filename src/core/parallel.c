#include "core/parallel.h"

#include <stdatomic.h>

#include "core/machine/blas_gate.h"

Status run_parallel(Context *context, size_t count, size_t chunk, ParallelTask task, void *user) {
    if (count == 0) {
        return HBEM_OK;
    }
    const Context silent = without_callbacks(context);
    _Atomic Status outcome = HBEM_OK;
#pragma omp parallel
    {
        Context own = silent;
#pragma omp for schedule(dynamic)
        for (size_t first = 0; first < count; first += chunk) {
            Status status = HBEM_OK;
            blas_enter(); /* once, for many small products */
            for (size_t index = first;
                 index < first + chunk && index < count && status == HBEM_OK && outcome == HBEM_OK;
                 index++) {
                status = task(&own, user, index);
            }
            blas_leave();
            Status expected = HBEM_OK;
            if (status != HBEM_OK && atomic_compare_exchange_strong(&outcome, &expected, status)) {
                (void)adopt_status(context, &own, status);
            }
        }
    }
    return outcome;
}
