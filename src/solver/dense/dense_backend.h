/* Where a dense system is stored and factored: by LAPACK on this machine, or spread over many. */
#ifndef HBEM_SOLVER_DENSE_DENSE_BACKEND_H
#define HBEM_SOLVER_DENSE_DENSE_BACKEND_H

#include "solver/dense/assembly.h"

/* With several processes, either all make the same calls and all get the same status, or one makes
 * them and the others serve it (service_mpi.h). */
typedef struct DenseBackend {
    void *user;
    size_t ranks;
    /* The memory that this process needs for a system of this order, and whether it can have it. */
    double (*bytes)(const struct DenseBackend *backend, double order);
    Status (*check)(Context *context, const struct DenseBackend *backend, double order,
                    const char *what, const char *advice);
    /* Makes room for the matrix. Destroy the state even after a failure. */
    Status (*create)(Context *context, const struct DenseBackend *backend, size_t order,
                     bool is_symmetric, void **state, AssemblyTarget *target);
    /* In place of assembly into the target: rows of a symmetric matrix, up to the column of the
     * last of them. What lies above the diagonal is not read. NULL for one rank. */
    Status (*take_band)(Context *context, void *state, const Matrix *band);
    /* `assembled` is how this process's assembly went, and is returned if it failed. */
    Status (*factor)(Context *context, void *state, Status assembled);
    /* Overwrites the right-hand sides, which every process holds whole, with the solutions. */
    Status (*solve)(Context *context, void *state, const Matrix *sides);
    void (*destroy)(void *state);
} DenseBackend;

const DenseBackend *local_backend(void);
/* The same for Galerkin systems at k = 0, which are real and positive definite. */
const DenseBackend *static_backend(void);

#endif
