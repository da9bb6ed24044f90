/* The values of Galerkin blocks. */
#ifndef HBEM_SOLVER_MULTISCALE_BLOCKS_H
#define HBEM_SOLVER_MULTISCALE_BLOCKS_H

#include "solver/multiscale/hierarchy.h"

/* Whether the static kernel is good to the tolerance, out to this distance in the level's frame. */
bool level_is_static(const Level *level, double wavenumber, double distance, double tolerance);
/* Whether it needs no other, beyond what its parts need. */
bool block_is_static(const Hierarchy *hierarchy, const Block *block, double wavenumber);

/* The real part of Phi in the frame of a level, but in the whole screen's units, good to the
 * tolerance out to this distance in that frame. */
Kernel level_kernel(const Hierarchy *hierarchy, const Level *level, double distance,
                    double tolerance);

size_t total_width(size_t count, Kind *const *kinds);

/* Copies computed blocks into the matrix of the first `count` rows of a pairing. Of a symmetric
 * pairing, so many columns are filled too, in the lower triangle alone if asked. With `widths`,
 * only so many functions of each of its pieces are taken. */
void gather_blocks(const Hierarchy *hierarchy, const Pairing *pairing, size_t count,
                   const size_t *widths, const Index *blocks, bool is_lower, const Matrix *matrix);

/* Once its kinds have been computed. Sizes are in doubles. */
size_t block_size(const Hierarchy *hierarchy, const Block *block);
size_t block_scratch_size(const Block *block);
double block_operations(const Block *block);

/* A thread's room. It keeps the kernel matrix of the last block, which the next of that class can
 * use again. */
typedef struct {
    double *data;
    const Block *last;
} BlockScratch;

void block_compute(const Hierarchy *hierarchy, const Block *block, BlockScratch *scratch);
/* Adds a constant to the kernel of a computed block. */
void block_add_constant(const Block *block, double constant);

#endif
