#include "solver/sensitivity.h"

#include <math.h>

#include "solver/scatterer.h"

double error_sensitivity(const Problem *problem, double wavenumber, Nearness nearness,
                         double size) {
    const Shape *whole = problem->shape;
    /* A source and a point see the pieces between them in full. */
    double unit = fmin(1 / fmax(1, wavenumber), nearness.paired);
    double exponent = INFINITY;
    for (size_t p = 0; p < part_count(whole); p++) {
        unit = fmin(unit, whole->is_union ? whole->maps[p].ratio : 1);
        exponent = fmin(exponent, part_potential_exponent(problem, p));
    }
    /* Down to the closest point it is the potential that counts, and below that the energy. */
    const double seen = fmin(unit, fmax(size, nearness.closest));
    return pow(fmin(1, size / seen), 2 * exponent) * pow(seen / unit, exponent);
}
