/* Means over pairs that are close, touching or equal, and small against the wavelength.
 *
 * Close classes are split until all that is left is far enough apart for cubature. Touching classes
 * recur instead, and their moments solve the linear system of the class graph. Errors go through
 * the same system. */
#ifndef HBEM_QUADRATURE_SINGULAR_CLOSE_MEANS_H
#define HBEM_QUADRATURE_SINGULAR_CLOSE_MEANS_H

#include <float.h>

#include "quadrature/cubature/rule_family.h"
#include "quadrature/singular/kernel_series.h"

/* However little a piece matters, its rule gets one digit: the model of errors needs that. */
#define LOOSEST_TOLERANCE 0.1
/* The relative rounding of a short weighted sum of means or moments. */
#define SUM_ROUNDING (4 * DBL_EPSILON)

typedef struct {
    Pair pair;
    double size; /* of the first piece */
} SizedPair;

typedef struct {
    double complex value;
    double error;     /* of cubature, and of cutting off classes that do not close */
    double rounding;  /* of the arithmetic and of the maps */
    double magnitude; /* what the tolerance is relative to */
} Mean;

typedef struct {
    Kernel kernel;
    RuleFamilies families;
    const Symmetries *symmetries; /* as for a ClassGraph; NULL at the start */
    double phase;                 /* the k r up to which the terms hold */
    RadialTerms terms;
    PairTable solved;
    double *records; /* for each solved class: its moments, error and rounding */
    size_t record_capacity;
    double nodes;       /* kernel values so far */
    double operations;  /* all work so far, as what a factorisation does in the same time */
    bool was_limited;   /* the budget has left some class less accurate than the tolerance asks */
    bool lacked_memory; /* and that budget was smaller for it */
    /* Once classes have been cut off, finer work than this would be wasted on the others. */
    double least_importance, least_error;
} CloseMeans;

/* For a kernel_power or a kernel_green. */
CloseMeans close_means_start(const Kernel *kernel, double tolerance);
void close_means_free(CloseMeans *means);

/* Counts a graph and these values of the kernel, and charges them to the context's meter. */
Status close_means_charge(Context *context, CloseMeans *means, const ClassGraph *graph,
                          double nodes);

/* k times the largest distance within the pair. */
double pair_phase(const Kernel *kernel, const SizedPair *pair);

/* For a pair_phase up to SERIES_LIMIT. HBEM_INVALID_INPUT if an integral diverges. */
Status close_means_compute(Context *context, CloseMeans *means, size_t count,
                           const SizedPair *pairs, Mean *results);

/* The rounding error of a separated pair's mean, relative to the kernel at rule->nearest. */
double pair_rule_rounding(const PairRule *rule, const Pair *pair, const Kernel *kernel);

#endif
