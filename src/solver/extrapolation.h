/* How to combine the results of a ladder's systems, and how to judge the combination. */
#ifndef HBEM_SOLVER_EXTRAPOLATION_H
#define HBEM_SOLVER_EXTRAPOLATION_H

#include "solver/solver.h"

enum { MAX_CHECKS = 3 };

/* Weights, by system. The error is the largest of the checks, or `cap` if that is less. */
typedef struct {
    double value[MAX_SYSTEMS];
    size_t check_count;
    double checks[MAX_CHECKS][MAX_SYSTEMS];
    double cap[MAX_SYSTEMS];
    bool has_cap;
    double least_error; /* relative */
} Combination;

/* The last system, judged by its difference from the one before, if there is one. */
Combination combine_last(size_t count);

/* For meshes that refine alike. signatures[j] holds `length` values that system j gives. */
Combination combine_sequence(size_t count, const double complex *const *signatures, size_t length);

#endif
