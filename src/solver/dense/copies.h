/* Copies of blocks within one matrix, gathered so that threads can share them. */
#ifndef HBEM_SOLVER_DENSE_COPIES_H
#define HBEM_SOLVER_DENSE_COPIES_H

#include <stdint.h>

#include "core/matrix.h"

typedef struct {
    size_t row, column;
} Corner;

/* Entry (i, column_targets[j]) at `to` becomes entry (row_sources[i], j) of the block at `from`, or
 * of its transpose, for j from first_column up to end_column. */
typedef struct {
    size_t depth; /* a block's parts are deeper than it, and must be in place before it is copied */
    Corner from, to;
    size_t rows, first_column, end_column;
    const uint32_t *row_sources, *column_targets; /* NULL for the order as it is */
    bool is_transposed;
    bool is_lower; /* only the lower triangle, in the order as it is */
} Copy;

static inline Corner corner_mirrored(Corner corner) {
    return (Corner){corner.column, corner.row};
}

void copy_run(const Matrix *matrix, const Copy *copy);

/* It sorts them: the deepest first, and those that read the same strip together. */
void copies_run(const Matrix *matrix, size_t count, Copy *copies);

#endif
