#include "quadrature/ordered_sum.h"

#include <math.h>
#include <omp.h>

enum { MAX_BATCH = 2048 };

/* In values of the integrand: the least that is worth threads, and a thread's share of a batch.
 * Progress is reported between batches. */
static const double threaded_work = 4096;
static const double batch_work = 4e6;

static Status compute_batch(Context *context, const Terms *terms, size_t first, size_t count,
                            double complex *values) {
    const double work = terms->work * (double)count / (double)terms->count;
    size_t failed = count;
    Status status = HBEM_OK;
    omp_lock_t lock;
    omp_init_lock(&lock);
#pragma omp parallel if (count > 1 && work >= threaded_work)
    {
        Context own = {.terms = context->terms};
#pragma omp for schedule(dynamic)
        for (size_t i = 0; i < count; i++) {
            size_t known = 0;
#pragma omp atomic read
            known = failed;
            const Status result =
                i < known ? terms->term(&own, terms->task, first + i, &values[i]) : HBEM_OK;
            if (result != HBEM_OK) {
                omp_set_lock(&lock);
                if (i < failed) {
#pragma omp atomic write
                    failed = i;
                    status = FAIL(context, result, "%s", own.message);
                }
                omp_unset_lock(&lock);
            }
        }
    }
    omp_destroy_lock(&lock);
    return status;
}

Status ordered_sum(Context *context, const Terms *terms, size_t first, size_t count,
                   double complex *sum) {
    const double share = ceil(batch_work * (double)terms->count / fmax(terms->work, 1));
    const size_t batch = (size_t)fmin(share * omp_get_max_threads(), MAX_BATCH);
    Compensated total = {0};
    for (size_t done = 0; done < count; done += batch) {
        double complex values[MAX_BATCH];
        const size_t size = count - done < batch ? count - done : batch;
        TRY(compute_batch(context, terms, first + done, size, values));
        for (size_t i = 0; i < size; i++) {
            compensated_add(&total, values[i]);
        }
        if (terms->count > batch) {
            TRY(report_progress(context, "quadrature",
                                (double)(first + done + size) / (double)terms->count));
        }
    }
    *sum = compensated_value(&total);
    return HBEM_OK;
}

Status check_work(Context *context, double work, double limit, const char *advice) {
    if (!(work <= limit)) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "this sum needs %.3g values of the integrand, and the limit is %.0e; %s", work,
                    limit, advice);
    }
    return HBEM_OK;
}
