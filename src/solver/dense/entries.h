/* The entries of small blocks, by either rule. */
#ifndef HBEM_SOLVER_DENSE_ENTRIES_H
#define HBEM_SOLVER_DENSE_ENTRIES_H

#include "solver/dense/stencil.h"
#include "solver/elements.h"

typedef struct {
    const Piece *rows, *columns;
    size_t row, column; /* where it starts */
    bool is_diagonal;
    Placement placement; /* of the columns' piece, in the frame of the rows' */
} Block;

/* A zeroed Entries is empty and may be freed. */
typedef struct {
    Elements *elements;
    Patch *patches[2]; /* by role and piece, for the barycentre rule */
    size_t most_nodes;
    Stencils stencils;
    Pool pool;
} Entries;

Status entries_create(Context *context, Elements *elements, Entries *entries);
void entries_free(Entries *entries);

/* Whether a block is small enough to compute, rather than to split in search of repeats. */
bool entries_is_tile(const Entries *entries, const Block *block);

Status entries_compute(Context *context, Entries *entries, size_t count, const Block *tiles,
                       const Matrix *matrix);

#endif
