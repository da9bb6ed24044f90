/* The charges that some waves induce in each of a solver's systems. */
#ifndef HBEM_SOLVER_SOLUTION_H
#define HBEM_SOLVER_SOLUTION_H

#include "solver/solver.h"

/* In diameters. The kernels square distances. */
#define FARTHEST_DISTANCE 1e100
/* Rounding hides anything closer. */
#define LEAST_DISTANCE 1e-15

typedef struct {
    size_t serial;                /* of its system; 0 if empty */
    Matrix charges, coefficients; /* one allocation */
    Matrix signature;             /* the far field in a few directions, for the limit */
    double *scattering;           /* cross-sections, once asked for */
} Answer;

typedef struct hbem_solution {
    Solver *solver;
    Waves waves;
    Wave *own_waves;          /* their items, which it owns */
    double closest, farthest; /* of its sources, in diameters */
    bool has_own_field;       /* for the limit, from the first evaluation on */
    bool has_jump;
    double singularity;    /* the least distance of an own field's, in diameters */
    double plane_far_mean; /* that of a plane wave, once asked for */
    /* The serial of the system with which a far field or cross-section last met the tolerance. */
    size_t settled;
    bool has_missed;
    Answer answers[MAX_SYSTEMS];
    Pool pool;
} Solution;

/* The root mean square of a wave's far field in the signature's directions. */
double answer_sampled_mean(const Answer *answer, size_t wave);

/* Refuses a source on the set. */
Status waves_check(Context *context, const Solver *solver, const Waves *waves, double *closest,
                   double *farthest);

/* Clear it even after a failure. */
Status solution_start(Context *context, Solver *solver, const Waves *waves, Solution *solution);
void solution_clear(Solution *solution);

/* Whether the solver still has that system, or better ones that were refined from it. */
bool solution_is_settled(const Solution *solution);

/* The points may be NULL. */
Focus solution_focus(const Solution *solution, const FieldPoints *points);

/* Gives the solver systems that serve its waves and these points, and has an answer for each. */
Status solution_update(Context *context, Solution *solution, const FieldPoints *points);

/* Asks the solver for a better system, given the present error, and has an answer for it. It serves
 * the same points, so the solver never starts afresh here. */
Status solution_refine(Context *context, Solution *solution, const FieldPoints *points,
                       double error);

/* A copy for evaluating fields, with the memory that the systems and answers leave. */
Context solution_spare_memory(const Context *context, const Solution *solution);

/* By wave, for one system. They live until the solver drops it. */
Status solution_scattering(Context *context, Solution *solution, size_t system,
                           const double **sections);
/* The root mean square of a wave's far field over all directions, in the last system. */
Status solution_far_mean(Context *context, Solution *solution, size_t wave, double *mean);
/* The same for a plane wave that falls straight down. */
Status solution_plane_far_mean(Context *context, Solution *solution, double *mean);
Status solution_tree(Context *context, Solution *solution, size_t system, size_t point_count,
                     ChargeTree *tree);

#endif
