/* How to combine the results of a ladder's systems, and how to judge the combination. */
#ifndef HBEM_SOLVER_LIMIT_EXTRAPOLATION_H
#define HBEM_SOLVER_LIMIT_EXTRAPOLATION_H

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

enum { MAX_SYSTEMS = 4, CHECK_COUNT = 3 };

/* A weighted sum of results, by system. */
typedef struct {
    double of[MAX_SYSTEMS];
} Weights;

/* The error of the value is the largest of the checks, plus the doubt. */
typedef struct {
    Weights value, checks[CHECK_COUNT], doubt;
} Combination;

/* The last of two systems or more, judged by its difference from the one before. */
Combination combine_last(size_t count);

/* What is known beforehand of a sequence of meshes that refine alike. */
typedef struct {
    double width_ratio;   /* of one mesh to the one before */
    double error_ratio;   /* the least that the leading error can have */
    double slowest_ratio; /* the same for the slowest part of a union */
    bool is_polygonal;    /* then the leading error has just that ratio */
    double width;         /* of the last mesh, relative to what it meshes */
} Trend;

/* For two such meshes or more. signatures[j] holds `length` values that system j gives. */
Combination combine_sequence(const Trend *trend, size_t count,
                             const double complex *const *signatures, size_t length);

#endif
