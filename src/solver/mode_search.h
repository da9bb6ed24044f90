/* Finds the modes by which a system resonates, from a few solves with it. */
#ifndef HBEM_SOLVER_MODE_SEARCH_H
#define HBEM_SOLVER_MODE_SEARCH_H

#include "core/factor.h"
#include "solver/system.h"

/* A system's matrix, by what its inverse does. */
typedef struct {
    size_t order;
    Solve solve;
    void *data;
    double unit; /* a typical eigenvalue */
    /* Fills in the emitters' charges from the unknowns. NULL if they are the same. */
    void (*radiate)(void *data, const Matrix *unknowns, const Matrix *charges);
    bool is_dear; /* to apply, as an iteration is */
} Inverse;

/* Fills in the system's resonance. The system must be ready to solve. */
Status resonance_measure(Context *context, System *system, const Inverse *inverse);

#endif
