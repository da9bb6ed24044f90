/* The interpolative decomposition A ~ A[:, kept] P of a real matrix, by QR with randomised block
 * pivoting (Martinsson, Quintana-Orti, Heavner and van de Geijn). The same for every run. */
#ifndef HBEM_CORE_INTERPOLATIVE_H
#define HBEM_CORE_INTERPOLATIVE_H

#include "core/matrix.h"

/* A zeroed Interpolation is empty and may be freed. */
typedef struct {
    size_t rank;
    size_t *order; /* all columns, the kept ones first */
    Matrix rest;   /* A[:, order[rank + j]] ~ sum over i of A[:, order[i]] rest[i, j] */
} Interpolation;

/* Keeps columns until what is left of each has a norm below the threshold. Overwrites A:
 * its first `rank` rows become those of R, with the columns in their new order. */
Status interpolation_create(Context *context, const Matrix *a, double threshold,
                            Interpolation *interpolation);
void interpolation_free(Interpolation *interpolation);

/* P itself: rank rows, and a column for each of A's. */
Status interpolation_matrix(Context *context, const Interpolation *interpolation, Scalar scalar,
                            Matrix *p);

#endif
