#include "quadrature/ordered_sum.h"

#include <math.h>
#include <omp.h>

enum { MAX_BATCH = 2048 };

/* In values of the integrand: the least that is worth threads, and a thread's share of a batch.
 * Progress is reported between batches. */
static const double threaded_work = 4096;
static const double batch_work = 4e6;

typedef struct {
    double sum, lost;
} Compensated;

/* Neumaier's form of Kahan's summation. */
static void add(Compensated *total, double term) {
    const double sum = total->sum + term;
    total->lost +=
        fabs(total->sum) >= fabs(term) ? (total->sum - sum) + term : (term - sum) + total->sum;
    total->sum = sum;
}

static Status compute_batch(Context *context, const Series *series, size_t first, size_t count,
                            double complex *values) {
    const double work = series->work * (double)count / (double)series->count;
    size_t failed = count;
    Status status = HBEM_OK;
#pragma omp parallel if (count > 1 && work >= threaded_work)
    {
        Context own = {0};
#pragma omp for schedule(dynamic)
        for (size_t i = 0; i < count; i++) {
            size_t known = 0;
#pragma omp atomic read
            known = failed;
            const Status result =
                i < known ? series->term(&own, series->task, first + i, &values[i]) : HBEM_OK;
            if (result != HBEM_OK) {
#pragma omp critical(hbem_ordered_sum)
                if (i < failed) {
#pragma omp atomic write
                    failed = i;
                    status = FAIL(context, result, "%s", own.message);
                }
            }
        }
    }
    return status;
}

Status ordered_sum(Context *context, const Series *series, size_t first, size_t count,
                   double complex *sum) {
    const double share = ceil(batch_work * (double)series->count / fmax(series->work, 1));
    const size_t batch = (size_t)fmin(share * omp_get_max_threads(), MAX_BATCH);
    Compensated re = {0};
    Compensated im = {0};
    for (size_t done = 0; done < count; done += batch) {
        double complex values[MAX_BATCH];
        const size_t size = count - done < batch ? count - done : batch;
        TRY(compute_batch(context, series, first + done, size, values));
        for (size_t i = 0; i < size; i++) {
            add(&re, creal(values[i]));
            add(&im, cimag(values[i]));
        }
        if (series->count > batch) {
            TRY(report_progress(context, "quadrature",
                                (double)(first + done + size) / (double)series->count));
        }
    }
    *sum = CMPLX(re.sum + re.lost, im.sum + im.lost);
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
