#ifndef HBEM_SOLVER_RECURSIVE_DEMAND_H
#define HBEM_SOLVER_RECURSIVE_DEMAND_H

#include "field/problem.h"

/* Distances from the set, in diameters. Either may be INFINITY. */
typedef struct {
    double closest; /* the least of a field point or a source */
    double paired;  /* the least within which there is one of each, or an own field is singular */
} Nearness;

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

/* How much a relative error within all pieces of this size changes the solution: from 0 to 1. */
double error_sensitivity(const Problem *problem, const Demand *demand, double size);

#endif
