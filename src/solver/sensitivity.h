/* How much the pieces of each size matter to a result. */
#ifndef HBEM_SOLVER_SENSITIVITY_H
#define HBEM_SOLVER_SENSITIVITY_H

#include "field/problem.h"

/* Distances from the set, in diameters. Either may be INFINITY. */
typedef struct {
    double closest; /* the least of a field point or a source */
    double paired;  /* the least within which there is one of each, or an own field is singular */
} Nearness;

/* How much a relative error within all pieces of this size changes the solution: from 0 to 1. The
 * wavenumber is the frame's. */
double error_sensitivity(const Problem *problem, double wavenumber, Nearness nearness, double size);

#endif
