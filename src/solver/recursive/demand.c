#include "solver/recursive/demand.h"

#include <math.h>

#include "solver/recursive/tuning.h"
#include "solver/scatterer.h"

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

double error_sensitivity(const Problem *problem, const Demand *demand, double size) {
    const Shape *whole = problem->shape;
    /* A source and a point see the pieces between them in full. */
    double unit = fmin(1 / fmax(1, demand->wavenumber), demand->nearness.paired);
    double exponent = INFINITY;
    for (size_t p = 0; p < part_count(whole); p++) {
        unit = fmin(unit, whole->is_union ? whole->maps[p].ratio : 1);
        exponent = fmin(exponent, part_potential_exponent(problem, p));
    }
    /* Down to the closest point it is the potential that counts, and below that the energy. */
    const double seen = fmin(unit, fmax(size, demand->nearness.closest));
    return pow(fmin(1, size / seen), 2 * exponent) * pow(seen / unit, exponent);
}
