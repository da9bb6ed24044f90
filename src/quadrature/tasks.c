#include "quadrature/tasks.h"

#include <math.h>

Status run_tasks(Context *context, size_t count, double work, Task task, void *user) {
    const double work_between_reports = 5e8;
    const size_t batch = (size_t)ceil((double)count / fmax(work / work_between_reports, 1));
    for (size_t first = 0; first < count; first += batch) {
        if (first > 0) {
            TRY(report_progress(context, "integrals", (double)first / (double)count));
        }
        const size_t end = count - first < batch ? count : first + batch;
#pragma omp parallel for schedule(dynamic, 1 + batch / 512) if (work > 1e5)
        for (size_t index = first; index < end; index++) {
            task(user, index);
        }
    }
    return HBEM_OK;
}
