/* Factorisations of square matrices. */
#ifndef HBEM_CORE_FACTOR_H
#define HBEM_CORE_FACTOR_H

#include "core/matrix.h"

/* The last two are for complex matrices, and read the lower triangle alone. POSITIVE is for a
 * matrix and right-hand sides whose imaginary parts are zero, and takes a quarter of the time. */
typedef enum { GENERAL, SYMMETRIC, POSITIVE } Symmetry;

/* A zeroed Factor is empty and may be freed. */
typedef struct {
    Matrix matrix;
    Symmetry symmetry;
    int *pivots;
    Matrix off_diagonal; /* of the block diagonal factor, if symmetric */
} Factor;

static inline double symmetric_factor_operations(double order) {
    return 4.0 / 3 * order * order * order;
}

/* Takes over the matrix, even on failure. HBEM_SINGULAR for a zero or non-finite pivot. */
Status factor_create(Context *context, Matrix *matrix, Symmetry symmetry, Factor *factor);
void factor_free(Factor *factor);

/* Overwrites the right-hand sides, of the factor's scalar type, with the solutions. */
Status factor_solve(Context *context, const Factor *factor, const Matrix *sides);

typedef Status (*Solve)(Context *context, void *system, const Matrix *sides);

/* Two steps find a mode that stands out by the root of the order, and five one that barely does. */
enum { FEW_INVERSE_STEPS = 2, MANY_INVERSE_STEPS = 5 };

/* About the norm of a complex system's inverse, from some steps of inverse iteration. They leave
 * in `mode`, a column of the system's order, the unit vector that it amplifies most. */
Status inverse_norm(Context *context, Solve solve, void *system, int steps, const Matrix *mode,
                    double *norm);
/* factor_solve, as a Solve. */
Status solve_factored(Context *context, void *factor, const Matrix *sides);

#endif
