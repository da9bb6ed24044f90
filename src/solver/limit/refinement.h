/* Refining a solver until some quantity meets the tolerance. */
#ifndef HBEM_SOLVER_LIMIT_REFINEMENT_H
#define HBEM_SOLVER_LIMIT_REFINEMENT_H

#include "solver/solution.h"

/* Something linear in the charges, or nearly so, with one column a wave. */
typedef struct Quantity {
    Status (*evaluate)(Context *context, const struct Quantity *quantity, Solution *solution,
                       size_t system, const Matrix *values);
    /* Raises the scale, by wave, that errors are relative to, from the largest value. May be NULL.
     */
    Status (*widen_scales)(Context *context, const struct Quantity *quantity, Solution *solution,
                           double *scales);
    const void *data;
    const FieldPoints *points; /* may be NULL */
    const char *name;          /* NULL if it is not to be held to the tolerance */
    hbem_stage stage;
    double farthest;        /* of those points from the set, in diameters */
    double closest_to_soft; /* parts, likewise; 0 if there are no points */
    bool is_implied;        /* its miss needs no note if another quantity has missed already */
} Quantity;

/* Combines the systems, and refines the solver until the values meet its tolerance. */
Status solution_evaluate(Context *context, Solution *solution, const Quantity *quantity,
                         const Matrix *values, double *error);

#endif
