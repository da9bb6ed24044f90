/* How a square matrix is dealt out to a grid of processes, as ScaLAPACK expects it. */
#ifndef HBEM_SOLVER_DENSE_BLOCK_CYCLIC_H
#define HBEM_SOLVER_DENSE_BLOCK_CYCLIC_H

#include "solver/dense/assembly.h"

enum { CYCLIC_BLOCK = 64 };
/* A matrix that one rank computes is sent so many rows at a time: enough to hide the wait for a
 * message, and few beside a rank's part. */
enum { BAND_ROWS = 128 };

typedef struct {
    CyclicSlice rows, columns;
} GridPlace;

/* The grid is the most nearly square one of all the ranks, and is filled row by row. */
GridPlace grid_place(size_t ranks, size_t rank);

/* How many of `total` indices a process holds. Doubles, since a request may be of any size. */
double slice_count(const CyclicSlice *slice, double total);
size_t slice_global_index(const CyclicSlice *slice, size_t local);

/* The memory of rank 0, which holds the most. */
double block_cyclic_bytes(size_t ranks, double order);

/* Refuses a system whose local part would overflow ScaLAPACK's 32-bit indices, or not fit in this
 * process's memory, and says how many ranks would do. */
Status block_cyclic_check(Context *context, size_t ranks, double order, const char *what,
                          const char *advice);

/* The same two for a matrix that arrives in bands, and so needs no room for assembly. */
double block_cyclic_banded_bytes(size_t ranks, double order);
Status block_cyclic_banded_check(Context *context, size_t ranks, double order, const char *what,
                                 const char *advice);

#endif
