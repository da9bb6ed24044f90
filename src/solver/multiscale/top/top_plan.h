/* The choice between the direct and the iterative solve of the top system, by predicted cost. */
#ifndef HBEM_SOLVER_MULTISCALE_TOP_TOP_PLAN_H
#define HBEM_SOLVER_MULTISCALE_TOP_TOP_PLAN_H

#include "solver/multiscale/layout.h"
#include "solver/multiscale/top/top.h"
#include "solver/solver.h"

/* What the costs depend on. */
typedef struct {
    double elements, shielded; /* all of them, and those in the interior of a sound-soft solid */
    double radius;             /* of the largest */
    double graded;             /* those that are smaller only for a source or a point */
    double waves;
    size_t ranks;    /* that would share a direct solve; 0 for one */
    double widening; /* the bases' widths, over those predicted */
    /* One whose bases are ready, or NULL, and what the other would spend to catch up. */
    const TopSolver *begun;
    double sunk_operations;
} TopSize;

TopSize top_size_of(const Problem *problem, const Layout *layout, size_t waves);

/* As it has turned out. */
double top_widening(const Multiscale *top, const TopSize *size);

/* Of one wave's coefficients and charges. */
double top_wave_bytes(const Problem *problem, const Schedule *schedule, const TopSize *size);

/* Of those that fit in the bytes, the quicker; or else the smaller. */
TopPlan top_plan(const Solver *solver, const Schedule *schedule, const TopSize *size, double bytes);

#endif
