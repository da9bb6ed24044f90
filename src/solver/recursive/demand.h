#ifndef HBEM_SOLVER_RECURSIVE_DEMAND_H
#define HBEM_SOLVER_RECURSIVE_DEMAND_H

#include "solver/sensitivity.h"

/* How accurate a solution must be, and how closely it is looked at. */
typedef struct {
    double tolerance;
    Nearness nearness;
    /* Times the diameter: the wavenumber that the solve is planned for. On a flat screen it is the
     * top of an octave, the band, so that all wavenumbers in it get the same tree. */
    double wavenumber;
} Demand;

Demand demand_of(const Problem *problem, double tolerance, Nearness nearness);

/* The band in the frame of a piece of this size, or 0 if its skeleton serves one wavenumber. */
double demand_band(const Problem *problem, const Demand *demand, double size);

double demand_sensitivity(const Problem *problem, const Demand *demand, double size);

#endif
