#include "solver/multiscale/schedule.h"

#include <math.h>

#include "solver/multiscale/tuning.h"
#include "solver/scatterer.h"

Schedule schedule_create(const Problem *problem, double tolerance) {
    const Shape *whole = problem->shape;
    double unit = fmin(whole->largest_ratio, unit_phase / problem_frame_wavenumber(problem));
    double exponent = 2 * potential_exponent(whole, problem->ambient);
    for (size_t p = 0; whole->is_union && p < whole->child_count; p++) {
        unit = fmin(unit, whole->maps[p].ratio);
        exponent = fmin(exponent, 2 * potential_exponent(whole->children[p], problem->ambient));
    }
    return (Schedule){
        .tolerance = tolerance,
        .peak = pow(fmax(1, problem_frame_wavenumber(problem) / directive_phase),
                    (problem->ambient - 1) / 2.0),
        .unit = unit,
        .energy_exponent =
            fmin(exponent, problem->ambient == 2 ? plane_energy_exponent : space_energy_exponent),
        .potential_exponent = exponent / 2 * (problem->ambient == 3 ? corner_exponent : 1),
        .source = INFINITY,
        .point = INFINITY,
        .descent = INFINITY};
}

static double fading(double size, double from, double exponent) {
    return size < from ? pow(size / from, exponent) : 1;
}

/* How much a relative error in the energy of all pieces of this size changes the result. Down to a
 * source it counts in full, and down to a field point like the potential. */
static double sensitivity(const Schedule *schedule, double size) {
    const double full = fmin(schedule->unit, schedule->source);
    const double seen = fmin(full, fmax(size, schedule->point));
    return fading(seen, full, schedule->potential_exponent) *
           fading(size, seen, schedule->energy_exponent);
}

void schedule_leaves(Schedule *schedule, double below) {
    const double search_step = 0.95;
    double size = schedule->unit * search_step;
    while (leaf_error * sensitivity(schedule, size) > schedule->tolerance || size >= below) {
        size *= search_step;
    }
    schedule->leaf_size = size;
}

/* It grows more slowly than the sensitivity falls, so that the errors of all levels have a sum. */
static double level_tolerance(const Schedule *schedule, double size) {
    return schedule->tolerance / pow(sensitivity(schedule, size), tolerance_growth);
}

double schedule_threshold(const Schedule *schedule, double size) {
    /* Galerkin's method squares the error, but not at a point within a piece's reach. */
    const double squared = threshold_scale * sqrt(level_tolerance(schedule, size) / schedule->peak);
    double plain = INFINITY;
    if (isfinite(schedule->descent)) {
        const double full = fmin(schedule->unit, schedule->source);
        plain = descent_threshold * schedule->tolerance /
                (fading(fmax(size, schedule->descent), full, schedule->potential_exponent) *
                 fading(size, schedule->descent, descent_fading));
    }
    return fmin(fmin(squared, plain), loosest_threshold);
}

double schedule_block_tolerance(const Schedule *schedule, double size, Precision precision) {
    double tolerance = fmin(rough_tolerance * schedule_threshold(schedule, size), loosest_block);
    if (precision == FINE) {
        tolerance = fmin(tolerance, fine_tolerance * level_tolerance(schedule, size));
    }
    /* Down to a power of 4, so that sizes share their skeletons. */
    return exp2(2 * floor(log2(tolerance) / 2));
}
