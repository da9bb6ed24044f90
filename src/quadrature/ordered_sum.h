/* Long sums whose terms are computed in parallel but added in order, with compensation, so that
 * the result is the same to the last bit for any number of threads. */
#ifndef HBEM_QUADRATURE_ORDERED_SUM_H
#define HBEM_QUADRATURE_ORDERED_SUM_H

#include <complex.h>

#include "core/context.h"

/* A zeroed sum is empty. */
typedef struct {
    double complex sum, lost;
} Compensated;

/* Knuth's two-sum finds exactly what the addition rounds away. */
static inline void compensated_add(Compensated *total, double complex term) {
    const double complex sum = total->sum + term;
    const double complex kept = sum - total->sum;
    total->lost += (total->sum - (sum - kept)) + (term - kept);
    total->sum = sum;
}

static inline double complex compensated_value(const Compensated *total) {
    return total->sum + total->lost;
}

typedef struct {
    /* Called on several threads at once, each with a context of its own for the message. */
    Status (*term)(Context *context, const void *task, size_t index, double complex *value);
    const void *task;
    size_t count;
    double work; /* values of the integrand in all the terms */
} Terms;

/* Adds terms first to first + count - 1. Of those that fail, the first gives the message. */
Status ordered_sum(Context *context, const Terms *terms, size_t first, size_t count,
                   double complex *sum);

/* Each is about half a day's work for one core. */
#define MOST_NODES 1e12
#define MOST_KERNEL_VALUES 1e13
#define COARSER_MESH "use a coarser mesh, or a tolerance in place of a mesh"

/* Refuses more than `limit` values of the integrand. */
Status check_work(Context *context, double work, double limit, const char *advice);

#endif
