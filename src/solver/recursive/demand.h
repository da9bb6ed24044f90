#ifndef HBEM_SOLVER_RECURSIVE_DEMAND_H
#define HBEM_SOLVER_RECURSIVE_DEMAND_H

#include "field/problem.h"

/* How accurate a solution must be, and how closely it is looked at. */
typedef struct {
    double tolerance;
    double closest; /* the least distance of a field point or a source; may be INFINITY */
} Demand;

/* How much a relative error within all pieces of this size changes the solution: from 0 to 1. */
double error_sensitivity(const Problem *problem, const Demand *demand, double size);

#endif
