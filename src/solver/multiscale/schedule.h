/* How accurate the pieces of each size must be, for one solve to meet its tolerance. */
#ifndef HBEM_SOLVER_MULTISCALE_SCHEDULE_H
#define HBEM_SOLVER_MULTISCALE_SCHEDULE_H

#include "field/problem.h"
#include "solver/multiscale/stacking.h"
#include "solver/multiscale/tuning.h"

/* Lengths are in diameters of the screen. */
typedef struct {
    double tolerance;
    Balance balance;
    double peak;    /* of the far field, over its mean */
    double delay;   /* the most that a medium shifts a wave's phase, and at least 1 */
    double unit;    /* from this size up, pieces count in full */
    double octaves; /* of sizes that count in full only because the set is thin, and 1 more */
    /* The energy of a smooth density on a sound-soft piece over the sum of its children's own, as
     * far as that exceeds what is usual: 1, unless many children lie in a row. */
    double crowding;
    /* Below the unit, the solution's energy within pieces of size s falls like s^energy_exponent,
     * and the potential of the most charged piece like s^potential_exponent. */
    double energy_exponent, potential_exponent;
    /* The least distances of a source, of a field point, and of a field point that the top mesh
     * does not resolve. INFINITY if there is none. */
    double source, point, descent;
    double rough; /* the incident field makes pieces down to this size count in full, or INFINITY */
    double leaf_size;
    double leaf_step; /* of the modelled error, so that the true one falls by least_leaf_step */
    Stacking stacking;
    double clearance, cover_gap, cover_size; /* as in Survey */
    double decay;                            /* the largest k Im N: the skin depths in a diameter */
    double peak_exponent;      /* within s of a source, its field has an L^2 norm of s to this */
    double variation_exponent; /* of the density in a medium */
} Schedule;

/* The frame's wavenumber, rounded up to that which stands for its band. A medium has its own. */
double schedule_band(const Problem *problem);

/* Set the distances afterwards, and then the leaves. */
Schedule schedule_create(const Problem *problem, double tolerance);
/* They also err much less than those of the last solve's `leaf_size`, unless that is INFINITY. */
void schedule_leaves(Schedule *schedule, const Shape *whole, double last);

/* What no refinement lessens: the error of taking a part to touch another that it lies close on. */
double schedule_cover_error(const Schedule *schedule);

/* How much finer than the tolerance a medium's bases are, because their errors delay its waves. */
double schedule_delay_factor(const Schedule *schedule);

/* Where the singular values of a basis are cut. */
double schedule_threshold(const Schedule *schedule, double size, bool is_medium);

/* How much a medium's density varies over a piece of this size, against its mean: by its slope, and
 * by all else. Each is at most 1. */
typedef struct {
    double slope, rest;
} Variation;

Variation schedule_variation(const Schedule *schedule, double size);

/* Whether a medium's pieces of this size need only linear functions, whatever their neighbours. */
bool schedule_is_linear(const Schedule *schedule, double size);

/* The kernel between a medium's pieces of this size, against their mass: up to 1. */
double schedule_coupling(const Schedule *schedule, double size);

/* For predictions: the tolerance whose digits their models count. */
double schedule_fitted_tolerance(const Schedule *schedule);
/* For predictions: the functions in a basis below the wavelength. */
double schedule_width(const Schedule *schedule, int ambient);

/* Blocks that feed the top system are FINE. Those that only help to choose a basis are ROUGH. */
typedef enum { FINE, ROUGH, PRECISION_COUNT } Precision;

double schedule_block_tolerance(const Schedule *schedule, double size, bool is_medium,
                                Precision precision);

#endif
