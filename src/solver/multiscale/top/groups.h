/* The inverses of the top matrix's diagonal blocks, for the nodes of the top mesh that just fit
 * into some number of unknowns. Alike nodes share theirs. One group is the direct solve. */
#ifndef HBEM_SOLVER_MULTISCALE_TOP_GROUPS_H
#define HBEM_SOLVER_MULTISCALE_TOP_GROUPS_H

#include "solver/multiscale/top/near_part.h"
#include "solver/multiscale/top/spread.h"

/* The top matrix. */
typedef struct {
    SmoothPart smooth;
    NearPart near;
    double complex *masses; /* on its diagonal, by element */
} TopMatrix;

typedef struct {
    const TopNode *node;
    size_t inverse;
} Group;

/* Zeroed Groups are empty and may be freed. */
typedef struct {
    const Multiscale *top;
    Group *items; /* those that share an inverse follow each other */
    size_t count, inverse_count;
    Factor *inverses;
    Spread *spread;          /* in their place, for one group that the ranks share */
    Cost cost;               /* of the inverses */
    double solve_operations; /* for one side */
    Pool pool;
} Groups;

/* Finds the groups and their cost. Free them even on failure. */
Status groups_create(Context *context, const TopMatrix *matrix, double most_unknowns,
                     Groups *groups);
Status groups_factor(Context *context, const TopMatrix *matrix, const Groups *groups);
void groups_free(Groups *groups);

/* Overwrites the right-hand sides. */
Status groups_solve(Context *context, const Groups *groups, const Matrix *sides);

#endif
