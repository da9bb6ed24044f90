#include "solver/steepness.h"

#include <math.h>
#include <stdlib.h>

#include "geometry/pairs/contact.h"
#include "geometry/pairs/stack.h"
#include "geometry/separation/gap.h"

/* The charge within s of a contact goes like s^power, and so the force across a gap s like
 * s^(2 power - 1). From this power on, which a segment's end has, the gap does not matter. */
static const double blunt_power = 0.5;
/* The force across a stack is up to this times the sensitivity at its offset, over that offset. */
static const double stack_force = 4;
/* Placements so many resolutions apart may fall into one class, since their slack grows with each
 * split. A stack may then lose its gap. */
static const double merged_resolutions = 64;

/* Between the children of each part, in its frame, and last between the parts. */
typedef struct {
    SharedWork shared;
    double gaps[];
} LeastGaps;

static void destroy_gaps(SharedWork *work) {
    free(work);
}

static Status find_gaps(Context *context, const Scatterer *scatterer, SharedWork *work) {
    const Shape *whole = scatterer->shape;
    const size_t count = part_count(whole);
    double *gaps = ((LeastGaps *)work)->gaps;
    for (size_t p = 0; p < count + whole->is_union; p++) {
        const Shape *shape = p < count ? whole->children[p] : whole;
        const size_t same = p < count ? first_equal_part(whole, p) : p;
        Bracket gap = {gaps[same], 0};
        if (same == p) {
            TRY(sibling_gap(context, shape, &gap));
        }
        gaps[p] = fmax(gap.lower, shape->resolution);
    }
    return HBEM_OK;
}

static double part_size(const Shape *whole, size_t part) {
    return whole->is_union ? whole->maps[part].ratio : 1;
}

static bool is_soft(const Problem *problem, size_t part) {
    double complex index = 0;
    return !problem_index(problem, problem->shape->children[part], &index);
}

/* In space, no piece holds more charge than its size allows. */
static double tip_power(const Problem *problem, size_t part) {
    return problem->ambient == 2 && is_soft(problem, part)
               ? fmin(problem->charge_exponents[part].sharpest, blunt_power)
               : blunt_power;
}

/* The root of the energy that a part can have within this reach of another. */
static double amplitude(const Problem *problem, size_t part, double reach) {
    const double size = part_size(problem->shape, part);
    return sqrt(charge_scale(problem->ambient, size / problem->shape->largest_ratio)) *
           pow(fmin(1, reach / size), tip_power(problem, part));
}

/* From their balls, and the least gap between any parts. */
static double gap_between(const Shape *whole, size_t a, size_t b, double least) {
    const Similarity *first = &whole->maps[a];
    const Similarity *second = &whole->maps[b];
    return fmax(least, vector_distance(whole->n, first->shift, second->shift) -
                           first->ratio * whole->children[a]->radius -
                           second->ratio * whole->children[b]->radius);
}

static double force_between_parts(const Problem *problem, size_t a, size_t b, double gap) {
    const double reach = gap_between(problem->shape, a, b, gap);
    return amplitude(problem, a, reach) * amplitude(problem, b, reach) / reach;
}

static bool stands_out(const Problem *problem, size_t part, double h) {
    return tip_power(problem, part) < blunt_power || part_size(problem->shape, part) < h;
}

double contact_energy(const Problem *problem, double h, double reach) {
    const Shape *whole = problem->shape;
    double energy = 0;
    for (size_t a = 0; a < part_count(whole); a++) {
        for (size_t b = 0; b < a; b++) {
            if ((stands_out(problem, a, h) || stands_out(problem, b, h)) &&
                gap_between(whole, a, b, 0) < reach) {
                energy = fmax(energy, amplitude(problem, a, h) * amplitude(problem, b, h));
            }
        }
    }
    return energy > 0 && contact_is_within(whole, reach) ? energy : 0;
}

Status contact_steepness(Context *context, Scatterer *scatterer, const Problem *problem,
                         double *steepness) {
    const Shape *whole = problem->shape;
    bool is_sharp = false;
    for (size_t p = 0; p < part_count(whole); p++) {
        is_sharp |= tip_power(problem, p) < blunt_power;
    }
    const size_t count = part_count(whole);
    const SharedWork *work = NULL;
    if (is_sharp) {
        const WorkRecipe recipe = {sizeof(LeastGaps) + (count + 1) * sizeof(double), find_gaps,
                                   destroy_gaps};
        TRY(scatterer_share(context, scatterer, &recipe, &work));
    }
    const double *gaps = work ? ((const LeastGaps *)work)->gaps : NULL;
    double force = 1;
    for (size_t p = 0; p < count; p++) {
        force = fmax(force, gaps ? pow(gaps[p], 2 * tip_power(problem, p) - 1) : 1);
        for (size_t other = 0; other < p; other++) {
            force = fmax(force, force_between_parts(problem, p, other,
                                                    gaps ? gaps[count] : whole->resolution));
        }
    }
    *steepness = force - 1;
    return HBEM_OK;
}

typedef struct {
    SharedWork shared;
    double offset;
} LeastOffset;

static void destroy_offset(SharedWork *work) {
    free(work);
}

static Status find_offset(Context *context, const Scatterer *scatterer, SharedWork *work) {
    (void)context;
    const Shape *whole = scatterer->shape;
    double least = least_stack_offset(whole);
    for (size_t p = 0; whole->is_union && p < whole->child_count; p++) {
        if (first_equal_part(whole, p) == p) {
            least = fmin(least, whole->maps[p].ratio * least_stack_offset(whole->children[p]));
        }
    }
    ((LeastOffset *)work)->offset = least;
    return HBEM_OK;
}

Status narrowest_stack(Context *context, Scatterer *scatterer, double *offset) {
    const WorkRecipe recipe = {sizeof(LeastOffset), find_offset, destroy_offset};
    const SharedWork *work = NULL;
    TRY(scatterer_share(context, scatterer, &recipe, &work));
    *offset = ((const LeastOffset *)work)->offset;
    return HBEM_OK;
}

/* All the energy of pieces below the gap depends on it, and not only that of one contact. */
double stack_steepness(const Problem *problem, Nearness nearness, double offset) {
    if (isinf(offset)) {
        return 0;
    }
    const double resolution = problem->shape->resolution;
    const double merged = merged_resolutions * resolution;
    const double energy = error_sensitivity(problem, problem_frame_wavenumber(problem), nearness,
                                            fmax(offset, merged));
    return stack_force * energy / (offset < merged ? resolution : offset);
}

/* At a distance s from the set, in its diameters, the field goes like s^power. */
static double soft_steepness(const Problem *problem, size_t part, Distances closest) {
    /* A sharp corner of a flat solid has about half the power of its edge. */
    const double corner_power = problem->ambient == 3 ? 0.25 : 0.5;
    const double usual =
        fmin(potential_exponent(problem->shape->children[part], problem->ambient), corner_power);
    const double least = fmin(usual, problem->charge_exponents[part].sharpest);
    const double distance = fmin(closest.source, closest.soft_point);
    const double size = part_size(problem->shape, part);
    const double slope = pow(fmin(1, distance / size), least) / distance;
    /* Between a close source and a close point, the field varies on their own scale. */
    return usual * fmax(fmax(slope, 1 / fmax(closest.source, closest.soft_point)) - 1, 0);
}

double field_steepness(const Problem *problem, Distances closest) {
    double steepest = 0;
    for (size_t p = 0; p < part_count(problem->shape); p++) {
        /* Round any part, the field varies on the scale of its size. */
        const double scale =
            fmax(fmin(closest.source, closest.point), part_size(problem->shape, p));
        const double at_edges = is_soft(problem, p) ? soft_steepness(problem, p, closest) : 0;
        steepest = fmax(steepest, fmax(1 / scale - 1, 0) + at_edges);
    }
    return steepest;
}

double threshold_steepness(const Problem *problem) {
    double steepest = 0;
    for (size_t p = 0; p < part_count(problem->shape); p++) {
        const Shape *part = problem->shape->children[p];
        double excess = -1;
        for (size_t m = 0; m < part->child_count; m++) {
            excess += charge_scale(problem->ambient, part->maps[m].ratio);
        }
        steepest = fmax(steepest, 1 / excess);
    }
    return steepest;
}
