/* Long sums whose terms are computed in parallel but added in order, with compensation, so that
 * the result is the same to the last bit for any number of threads. */
#ifndef HBEM_QUADRATURE_ORDERED_SUM_H
#define HBEM_QUADRATURE_ORDERED_SUM_H

#include <complex.h>
#include <stdbool.h>

#include "core/context.h"

typedef struct {
    /* Called on several threads at once, each with a context of its own for the message. */
    Status (*term)(Context *context, const void *task, size_t index, double complex *value);
    const void *task;
    size_t count;
    double work; /* values of the integrand in all the terms */
} Series;

/* Adds terms first to first + count - 1. Of those that fail, the first gives the message. */
Status ordered_sum(Context *context, const Series *series, size_t first, size_t count,
                   double complex *sum);

/* Refuses more than `limit` values of the integrand. */
Status check_work(Context *context, double work, double limit, const char *advice);

#endif
