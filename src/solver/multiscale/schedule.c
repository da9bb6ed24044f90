#include "solver/multiscale/schedule.h"

#include <math.h>

#include "solver/scatterer.h"

double schedule_band(const Problem *problem) {
    const double wavenumber = problem_frame_wavenumber(problem);
    return problem_has_media(problem)
               ? wavenumber
               : exp2(ceil(log2(wavenumber) * bands_an_octave) / bands_an_octave);
}

/* The sum of ratio^max(d - 1, D - 2): the children along an outline, or all if those are fewer. */
static double children_in_a_row(const Shape *part, int ambient) {
    double sum = 0;
    for (size_t m = 0; m < part->child_count; m++) {
        sum += pow(part->maps[m].ratio, fmax(part->dimension - 1, ambient - 2));
    }
    return sum;
}

/* In a medium the density is the field itself, which is smooth: errors fall like s^2, from a size
 * that the wavelength within it sets. Next to a sound-soft part it is as rough as the potential. */
Schedule schedule_create(const Problem *problem, double tolerance) {
    const Shape *whole = problem->shape;
    const double wavenumber = schedule_band(problem);
    Schedule schedule = {.tolerance = tolerance,
                         .balance = balance_in(problem->ambient),
                         .peak = far_field_peak(problem->ambient, wavenumber / directive_phase),
                         .peak_exponent = (4 - problem->ambient) / 2.0,
                         .delay = 1,
                         .crowding = 1,
                         .unit = whole->largest_ratio,
                         .energy_exponent = 2,
                         .potential_exponent = 2,
                         .source = INFINITY,
                         .point = INFINITY,
                         .rough = INFINITY,
                         .descent = INFINITY};
    double breadth = INFINITY;
    double slowest = INFINITY;
    for (size_t p = 0; p < part_count(whole); p++) {
        const Shape *part = whole->children[p];
        schedule.unit = fmin(schedule.unit, whole->is_union ? whole->maps[p].ratio : 1);
        double complex index = 0;
        if (problem_index(problem, part, &index)) {
            schedule.unit =
                fmin(schedule.unit, medium_unit_phase / (wavenumber * fmax(1, cabs(index))));
            schedule.delay = fmax(schedule.delay, wavenumber * fabs(creal(index) - 1));
            schedule.decay = fmax(schedule.decay, wavenumber * cimag(index));
            continue;
        }
        const double exponent = part_potential_exponent(problem, p);
        const bool is_plane = problem->ambient == 2;
        slowest =
            problem->charge_exponents ? fmin(slowest, problem->charge_exponents[p].least) : slowest;
        schedule.unit = fmin(schedule.unit, unit_phase / wavenumber);
        schedule.crowding =
            fmax(schedule.crowding, children_in_a_row(part, problem->ambient) / usual_row);
        if (!is_plane) {
            const double size = whole->is_union ? whole->maps[p].ratio : whole->largest_ratio;
            breadth = fmin(breadth, size * shape_breadth(part) / square_breadth);
        }
        schedule.energy_exponent = fmin(fmin(schedule.energy_exponent, 2 * exponent),
                                        is_plane ? plane_energy_exponent : space_energy_exponent);
        schedule.potential_exponent =
            fmin(schedule.potential_exponent, exponent * (is_plane ? 1 : corner_exponent));
    }
    /* A needle in space has the same energy in each octave of sizes, down to its breadth. Those
     * octaves share the tolerance. */
    schedule.octaves = 1 + log2(fmax(1, schedule.unit / breadth));
    schedule.unit = fmin(schedule.unit, breadth);
    schedule.leaf_step = pow(least_leaf_step, fmax(1, schedule.energy_exponent / slowest));
    schedule.variation_exponent = fmin(schedule.potential_exponent, 1);
    return schedule;
}

/* The size down to which pieces count in full, as those between a source and a point do. Neither
 * makes a medium's pieces count more. */
static double full_size(const Schedule *schedule) {
    const double paired = fmax(schedule->source, schedule->point);
    return schedule->variation_exponent < 1 ? fmin(schedule->unit, fmin(schedule->rough, paired))
                                            : schedule->unit;
}

static double fading(double size, double from, double exponent) {
    return size < from ? pow(size / from, exponent) : 1;
}

/* How much a relative error in the energy of all pieces of this size changes the result. Down to a
 * field point it counts like the potential, and by reciprocity down to a source too. */
static double sensitivity(const Schedule *schedule, double size) {
    const double full = full_size(schedule);
    const double closest = schedule->variation_exponent < 1
                               ? fmin(schedule->source, schedule->point)
                               : schedule->point;
    const double seen = fmin(full, fmax(size, closest));
    return fading(seen, full, schedule->potential_exponent) *
           fading(size, seen, schedule->energy_exponent);
}

/* A source's peak in a medium is tested with the field of the result's own source, which is smooth
 * unless that is a close point. So both must be closer than this. */
static double peak_size(const Schedule *schedule) {
    return fmin(schedule->unit, fmax(schedule->source, schedule->point));
}

/* In a smooth medium a leaf only misses the slope. */
static double leaf_share(const Schedule *schedule, double size) {
    if (schedule->variation_exponent < 1) {
        return stack_height(&schedule->stacking, size) > 1 || schedule->cover_gap > 0
                   ? stacked_leaf_error / schedule->energy_exponent
                   : 1;
    }
    const double least = fmin(schedule->source, schedule->point) < size ? uneven_leaf_error
                         : peak_size(schedule) < schedule->unit         ? 1
                                                                        : medium_leaf_error;
    return fmax(least, delay_leaf_error * schedule->delay);
}

/* The leaves that hold the charge may have any size from the last bound down to the least ratio
 * times that. Only whole steps of that ratio are sure to shrink them as much as the bound. */
static double finer_leaves(const Schedule *schedule, const Shape *whole, double last) {
    /* The absorption tests a source's peak with itself. */
    const double peak = schedule->decay > 0 ? schedule->source : peak_size(schedule);
    const double widest =
        schedule->variation_exponent >= 1 && peak < last ? peak_leaf_step * last : last;
    const double most = schedule->leaf_step * sensitivity(schedule, last);
    double finer = last;
    for (size_t p = 0; p < part_count(whole); p++) {
        double size = last;
        while (size > widest || sensitivity(schedule, size) > most) {
            size *= whole->children[p]->least_ratio;
        }
        finer = fmin(finer, size);
    }
    return finer;
}

void schedule_leaves(Schedule *schedule, const Shape *whole, double last) {
    const double search_step = 0.95;
    double size = schedule->unit * search_step;
    while (schedule->balance.leaf_error * leaf_share(schedule, size) * sensitivity(schedule, size) >
           schedule->tolerance) {
        size *= search_step;
    }
    schedule->leaf_size = isfinite(last) ? fmin(size, finer_leaves(schedule, whole, last)) : size;
}

double schedule_cover_error(const Schedule *schedule) {
    return schedule->cover_size > 0 ? cover_error * sensitivity(schedule, schedule->cover_size) : 0;
}

/* It grows more slowly than the sensitivity falls, so that the errors of all levels have a sum. */
static double level_tolerance(const Schedule *schedule, double size) {
    return schedule->tolerance /
           (schedule->octaves * pow(sensitivity(schedule, size), tolerance_growth));
}

/* The field has a bounded Laplacian, so it is linear to second order, even at an interface. */
Variation schedule_variation(const Schedule *schedule, double size) {
    if (schedule->variation_exponent < 1) {
        const double rough = fading(size, full_size(schedule), schedule->variation_exponent);
        return (Variation){rough, rough};
    }
    const double slope = fading(size, peak_size(schedule), 1);
    /* The absorption tests a source's peak with itself, as far as that lies in such pieces. */
    const double seen = fmax(size, schedule->source);
    const double peak = schedule->decay > 0 && seen < schedule->unit
                            ? fading(seen, schedule->unit, schedule->peak_exponent) * size / seen
                            : 0;
    return (Variation){fmax(slope, peak), fmax(slope * slope, peak_curvature * peak * size / seen)};
}

double schedule_delay_factor(const Schedule *schedule) {
    return fmax(1, schedule->delay / medium_delay);
}

double schedule_threshold(const Schedule *schedule, double size, bool is_medium) {
    /* The L^2 norm does not fall with depth, so in a medium every level has the same cut. */
    const double tolerance = is_medium ? schedule->tolerance / schedule_delay_factor(schedule)
                                       : level_tolerance(schedule, size);
    /* Galerkin's method squares the error, but not at a point within a piece's reach. */
    const double scale = is_medium ? medium_threshold_scale : schedule->balance.threshold_scale;
    const double squared = scale * sqrt(tolerance / schedule->peak);
    double plain = INFINITY;
    if (isfinite(schedule->descent)) {
        const double full = full_size(schedule);
        plain = schedule->balance.descent_threshold * schedule->tolerance /
                (fading(fmax(size, schedule->descent), full, schedule->potential_exponent) *
                 fading(size, schedule->descent, descent_fading));
        plain /= fmax(1, is_medium ? pow(schedule->decay * size / opaque_depths, 2) : 0);
    }
    /* The pieces of a stack share one density, and what their bases leave out adds up. */
    return fmin(fmin(squared, plain), loosest_threshold) / stack_height(&schedule->stacking, size);
}

bool schedule_is_linear(const Schedule *schedule, double size) {
    return nonlinear_part * schedule_variation(schedule, size).rest <
           schedule_threshold(schedule, size, true);
}

double schedule_coupling(const Schedule *schedule, double size) {
    return fmin(1, medium_coupling * pow(size / schedule->unit, 2));
}

double schedule_block_tolerance(const Schedule *schedule, double size, bool is_medium,
                                Precision precision) {
    const double weight = is_medium ? schedule_coupling(schedule, size) : 1;
    double tolerance = fmin(
        rough_tolerance * schedule_threshold(schedule, size, is_medium) / weight, loosest_block);
    /* Their errors are relative to the smooth densities, but fall on the rough ones too. */
    tolerance /= is_medium ? 1 : schedule->crowding;
    if (precision == FINE) {
        tolerance = fmin(tolerance, fine_tolerance * level_tolerance(schedule, size));
    }
    /* Down to a power of 4, so that sizes share their skeletons. */
    return exp2(2 * floor(log2(tolerance) / 2));
}

double schedule_fitted_tolerance(const Schedule *schedule) {
    return schedule->tolerance * pow(schedule->balance.threshold_scale / width_threshold_scale, 2);
}

double schedule_width(const Schedule *schedule, int ambient) {
    const double digits = -log10(schedule_fitted_tolerance(schedule));
    return ambient == 2
               ? plane_width * digits
               : space_width * pow(digits, 1.5) * (schedule->clearance > 0 ? lone_width : 1);
}
