/* How much a result changes with the maps, which rounding has moved. Each function gives the
 * relative change for a shift of one diameter, beyond the usual change of about 1. */
#ifndef HBEM_SOLVER_STEEPNESS_H
#define HBEM_SOLVER_STEEPNESS_H

#include "solver/scatterer.h"

/* From the force between pieces that lie close: tiny parts of a union, or the tips of a sparse set.
 * The problem must have its media and charge exponents. */
Status contact_steepness(Context *context, Scatterer *scatterer, const Problem *problem,
                         double *steepness);

/* In diameters from the set. */
typedef struct {
    double source, point;
    double soft_point; /* from the sound-soft parts */
} Distances;

/* From the field's slope at the closest source and point. It is 0 from a diameter on. */
double field_steepness(const Problem *problem, Distances closest);

/* From the ratios: near d = D - 2 a field is proportional to sum ratio^(D-2) - 1. */
double threshold_steepness(const Problem *problem);

#endif
