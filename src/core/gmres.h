/* The generalised minimal residual method (Saad and Schultz), preconditioned from the right. */
#ifndef HBEM_CORE_GMRES_H
#define HBEM_CORE_GMRES_H

#include "core/factor.h"

typedef struct {
    /* product = A vector, for complex columns. */
    Status (*multiply)(Context *context, void *user, const Matrix *vector, const Matrix *product);
    Solve precondition;
    void *user;
} LinearOperator;

typedef struct {
    size_t steps;
    double residual; /* its norm, by the recurrence */
} Iteration;

/* Adds to x the correction for its residual, in at most so many steps, or until the residual's norm
 * is the target. Each step keeps a column. */
Status gmres(Context *context, const LinearOperator *system, const Matrix *residual, double target,
             size_t most_steps, const Matrix *x, Iteration *iteration);

#endif
