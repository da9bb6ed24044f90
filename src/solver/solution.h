/* The charges that some waves induce in each of a solver's systems. */
#ifndef HBEM_SOLVER_SOLUTION_H
#define HBEM_SOLVER_SOLUTION_H

#include "solver/solver.h"

/* In diameters. The kernels square distances. */
#define FARTHEST_DISTANCE 1e100

/* Of the last quantity that was held to the tolerance. */
typedef enum { NOT_EVALUATED, TOLERANCE_MET, TOLERANCE_MISSED } Outcome;

typedef struct {
    size_t serial; /* of its system; 0 if empty */
    Matrix charges;
    Matrix signature;   /* the far field in a few directions, when extrapolating */
    double *scattering; /* cross-sections, once asked for */
} Answer;

typedef struct hbem_solution {
    Solver *solver;
    Waves waves;
    double closest, farthest; /* of its sources, in diameters */
    Outcome outcome;
    Answer answers[MAX_SYSTEMS];
    Pool pool;
} Solution;

/* Refuses a source on the set. */
Status waves_check(Context *context, const Solver *solver, const Waves *waves, double *closest,
                   double *farthest);

/* Clear it even after a failure. */
Status solution_start(Context *context, Solver *solver, const Waves *waves, Solution *solution);
void solution_clear(Solution *solution);

/* Gives the solver systems that serve points this close, and has an answer for each. */
Status solution_update(Context *context, Solution *solution, double closest);

/* By wave, for one system. They live until the solver drops it. */
Status solution_scattering(Context *context, Solution *solution, size_t system,
                           const double **sections);
Status solution_tree(Context *context, Solution *solution, size_t system, size_t point_count,
                     ChargeTree *tree);

#endif
