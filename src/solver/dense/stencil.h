/* Tiles that differ only by a shift have the same differences between their nodes, and on a lattice
 * most of those differences repeat. A stencil lists each once. */
#ifndef HBEM_SOLVER_DENSE_STENCIL_H
#define HBEM_SOLVER_DENSE_STENCIL_H

#include "core/matrix.h"
#include "geometry/pairs/pair_class.h"
#include "kernel/kernel.h"

/* Neighbouring elements with their nodes, in the frame of the piece that they make up. */
typedef struct {
    Cloud nodes;
    size_t count;
    size_t *first_nodes; /* of each element, and the end of the last; NULL if there is no patch */
} Patch;

typedef struct Stencil Stencil;

/* A zeroed Stencils is empty and may be freed. */
typedef struct {
    PairTable kinds;
    Stencil *items;
    int credit; /* stencils that were worth building, less those that were not */
    Pool pool;
} Stencils;

/* NULL until a kind of tile has proved common, and where it would save little. */
Status stencils_find(Context *context, Stencils *stencils, const Patch *rows, const Patch *columns,
                     const Similarity *placement, const Stencil **stencil);
void stencils_free(Stencils *stencils);

/* Fills in a tile with this shift. `values` has room for a value for each pair of nodes. */
void stencil_apply(const Stencil *stencil, const Kernel *kernel, const double *shift,
                   double complex *values, const Matrix *tile);

#endif
