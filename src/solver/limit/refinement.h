#ifndef HBEM_SOLVER_LIMIT_REFINEMENT_H
#define HBEM_SOLVER_LIMIT_REFINEMENT_H

#include "solver/solution.h"

/* Something linear in the charges, or nearly so, with one column a wave. */
typedef struct Observable {
    Status (*evaluate)(Context *context, const struct Observable *observable, Solution *solution,
                       size_t system, const Matrix *values);
    /* Raises the scale, by wave, that errors are relative to, from the largest value. May be NULL.
     */
    Status (*widen_scales)(Context *context, const struct Observable *observable,
                           Solution *solution, double *scales);
    const void *data;
    double closest;   /* distance from the set that it looks at, in diameters */
    const char *name; /* NULL if it is not to be held to the tolerance */
    hbem_stage stage;
    double farthest; /* in diameters too */
} Observable;

/* Combines the systems, and refines the solver until the values meet its tolerance. */
Status solution_observe(Context *context, Solution *solution, const Observable *observable,
                        const Matrix *values, double *error);

#endif
