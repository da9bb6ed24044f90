/* The estimate of a result's relative error, by its parts. */
#ifndef HBEM_SOLVER_ERROR_ESTIMATE_H
#define HBEM_SOLVER_ERROR_ESTIMATE_H

#include <math.h>

typedef struct {
    double difference;   /* between successive solves, or of an extrapolation's corrections */
    double compression;  /* of skeletons or of quadrature, which successive solves may share */
    double truncation;   /* of the recursion towards h = 0, which they may share too */
    double residual;     /* of an iteration */
    double rounding;     /* of phases and maps, which no refinement lessens */
    double resonance;    /* what a resonance adds by magnifying the four above */
    double cancellation; /* what pieces add likewise, if their fields cancel */
    double unresolved;   /* a floor, while the solves are too coarse for a difference to count */
} ErrorEstimate;

static inline double error_shared(const ErrorEstimate *error) {
    return error->compression + error->truncation + error->residual + error->rounding;
}

static inline double error_total(const ErrorEstimate *error) {
    return fmax(error->difference + error_shared(error) + error->resonance + error->cancellation,
                error->unresolved);
}

#endif
