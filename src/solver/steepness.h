/* How much a result changes with the maps, which rounding has moved. Each function gives the
 * relative change for a shift of one diameter, beyond the usual change of about 1. */
#ifndef HBEM_SOLVER_STEEPNESS_H
#define HBEM_SOLVER_STEEPNESS_H

#include "solver/scatterer.h"
#include "solver/sensitivity.h"

/* From the force between pieces that lie close: tiny parts of a union, or the tips of a sparse set.
 * The problem must have its media and charge exponents. */
Status contact_steepness(Context *context, Scatterer *scatterer, const Problem *problem,
                         double *steepness);

/* The most that pieces of diameter h have, where parts come within reach of each other and one has
 * a sharp tip or is no larger. It is relative, and 0 if there is no such place. */
double contact_energy(const Problem *problem, double h, double reach);

/* The least offset of any stacked pieces, in diameters; see geometry/pairs/stack.h. */
Status narrowest_stack(Context *context, Scatterer *scatterer, double *offset);
/* From the force across a stack with that offset. */
double stack_steepness(const Problem *problem, Nearness nearness, double offset);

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
