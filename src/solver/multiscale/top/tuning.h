/* The tuning of the top system's iteration. Costs are the operations of a large factorisation that
 * take as long. */
#ifndef HBEM_SOLVER_MULTISCALE_TOP_TUNING_H
#define HBEM_SOLVER_MULTISCALE_TOP_TUNING_H

#include <math.h>

#include "solver/multiscale/schedule.h"

/* ---- Accuracy ---- */

/* The parts of a solve's tolerance that the grid and the residual may take. */
static const double grid_tolerance = 0.03, residual_tolerance = 0.05;
/* Rounding allows no less, in the grid and relative to the right-hand side. */
static const double least_grid_tolerance = 1e-14, least_residual = 1e-15;
/* In the search for resonances: over the part of a random side that lies in one mode. One side
 * in 400 has less of it than this. */
static const double rough_residual = 0.05;

static inline double grid_tolerance_of(const Schedule *schedule) {
    return fmax(grid_tolerance * schedule->tolerance, least_grid_tolerance);
}

/* ---- GMRES ---- */

/* Larger groups take fewer steps. They may cost this part of the products with the matrix, and need
 * not have fewer unknowns than the second. */
static const double group_cost = 1.5, least_group = 300;
/* The steps between restarts, as memory allows, and all steps for one wave. */
enum { LEAST_CYCLE = 20, MOST_CYCLE = 500, MOST_STEPS = 3000 };

/* ---- Costs ---- */

/* Of a real entry times a complex one in a thin product, and of a value of the smooth kernel. */
static const double entry_operations = 8, smooth_kernel_operations = 200;

/* For predictions. Below this phase across the set the top is small, and its imaginary part would
 * be lost in the grid's error. */
static const double least_iterated_phase = 10;
/* The gaps that are tried: each this much wider than the last. */
static const double gap_step = 1.3;
enum { GAP_COUNT = 16 };
/* Steps for one wave on a flat screen; and where waves are trapped, with more for each radian. */
static const double flat_steps = 20, trapped_steps = 50, steps_per_radian = 0.05;
/* And more for each radian by which a medium delays a wave. */
static const double steps_per_delay = 2;
/* An element's skeleton over its basis, and the pair classes for each place of a neighbour. */
static const double points_per_function = 2, classes_per_site = 20;

#endif
