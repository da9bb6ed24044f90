#include "solver/recursive/demand.h"

#include <math.h>

#include "solver/recursive/tuning.h"

/* The fields of one wavenumber span all smooth functions on a flat set, and so those of any lower
 * one. On an obstacle they do not. */
static bool has_bands(const Problem *problem) {
    return problem->shape->n < problem->ambient && problem->wavenumber > 0;
}

Demand demand_of(const Problem *problem, double tolerance, Nearness nearness) {
    const double wavenumber = problem_frame_wavenumber(problem);
    return (Demand){tolerance, nearness,
                    has_bands(problem) ? exp2(ceil(log2(wavenumber))) : wavenumber};
}

double demand_band(const Problem *problem, const Demand *demand, double size) {
    const double band = demand->wavenumber * size;
    return has_bands(problem) && band <= widest_band ? band : 0;
}

double demand_sensitivity(const Problem *problem, const Demand *demand, double size) {
    return error_sensitivity(problem, demand->wavenumber, demand->nearness, size);
}
