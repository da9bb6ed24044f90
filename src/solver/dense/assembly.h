/* The system's matrix, block by block. A block depends only on its pair class, so each class is
 * computed once and copied. The result is the same to the last bit for any number of threads. */
#ifndef HBEM_SOLVER_DENSE_ASSEMBLY_H
#define HBEM_SOLVER_DENSE_ASSEMBLY_H

#include "solver/elements.h"

/* One process's part of the rows, or of the columns: blocks are dealt out in turn from process 0,
 * as in ScaLAPACK. */
typedef struct {
    size_t block, processes, process;
} CyclicSlice;

typedef struct {
    Matrix matrix; /* this process's entries */
    CyclicSlice rows, columns;
    bool is_lower; /* only the lower triangle is wanted; for one process alone */
} AssemblyTarget;

/* A target that is the whole matrix. */
AssemblyTarget whole_target(const Matrix *matrix, bool is_lower);

Status assemble(Context *context, Elements *elements, const AssemblyTarget *target);

/* Galerkin's matrix whole, and symmetric to the last bit. */
Status assemble_symmetric(Context *context, Elements *elements, const Matrix *matrix);

/* Both triangles, by columns and in the user's units. */
Status assemble_whole(Context *context, const Problem *problem,
                      const Discretisation *discretisation, double complex *entries);

/* What `assemble` may allocate beside a target of this size. */
double assembly_overhead_bytes(double target_bytes);

#endif
