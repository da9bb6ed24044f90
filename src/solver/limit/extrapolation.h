/* Richardson extrapolation over a sequence of meshes, and the judging of its result. */
#ifndef HBEM_SOLVER_LIMIT_EXTRAPOLATION_H
#define HBEM_SOLVER_LIMIT_EXTRAPOLATION_H

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

#include "solver/combination.h"

/* What is known beforehand of a sequence of meshes that refine alike. */
typedef struct {
    double width_ratio;   /* of one mesh to the one before */
    double error_ratio;   /* the least that the leading error can have */
    double slowest_ratio; /* the same for the slowest part of a union */
    bool is_polygonal;    /* then the leading error has just that ratio */
    double width;         /* of the last mesh, relative to what it meshes */
    double smooth_length; /* likewise, the distance of the closest source or point, up to 1 */
} Trend;

/* For two such meshes or more. signatures[j] holds `length` values that system j gives. */
Combination combine_sequence(const Trend *trend, size_t count,
                             const double complex *const *signatures, size_t length);

#endif
