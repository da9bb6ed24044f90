#include "solver/recursive/demand.h"

#include <math.h>

#include "solver/scatterer.h"

double error_sensitivity(const Problem *problem, const Demand *demand, double size) {
    const Shape *whole = problem->shape;
    double unit = 1 / fmax(1, problem_frame_wavenumber(problem));
    double exponent = potential_exponent(whole, problem->ambient);
    for (size_t p = 0; whole->is_union && p < whole->child_count; p++) {
        unit = fmin(unit, whole->maps[p].ratio);
        exponent = fmin(exponent, potential_exponent(whole->children[p], problem->ambient));
    }
    /* Down to the closest point it is the potential that counts, and below that the energy. */
    const double seen = fmin(unit, fmax(size, demand->closest));
    return pow(fmin(1, size / seen), 2 * exponent) * pow(seen / unit, exponent);
}
