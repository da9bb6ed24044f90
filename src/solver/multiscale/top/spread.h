/* The whole top matrix, spread over the ranks of the context's dense backend. This process computes
 * it a band of rows at a time, and so never holds more than its own part. */
#ifndef HBEM_SOLVER_MULTISCALE_TOP_SPREAD_H
#define HBEM_SOLVER_MULTISCALE_TOP_SPREAD_H

#include "solver/dense/dense_backend.h"
#include "solver/multiscale/top/top.h"

/* A zeroed Spread is empty and may be freed. */
typedef struct {
    const DenseBackend *backend;
    void *state;
} Spread;

/* 0 without a backend. */
size_t spread_ranks(const Context *context);

/* That depends on no measure of memory, and so neither do the results. */
bool is_spread(size_t ranks, double order);

/* To this process, of factoring a whole top matrix, whether that is spread or not. */
Cost whole_top_cost(size_t ranks, double order);

/* Fills the lower triangle's part in the rows of these elements. The band comes zeroed, and its
 * last column is that of its last row. */
typedef Status (*FillBand)(Context *context, const void *user, size_t first, size_t count,
                           const Matrix *band);

/* Free it even on failure. */
Status spread_factor(Context *context, const Multiscale *top, FillBand fill, const void *user,
                     Spread *spread);
void spread_free(Spread *spread);

/* Overwrites the right-hand sides. */
Status spread_solve(Context *context, const Spread *spread, const Matrix *sides);

#endif
