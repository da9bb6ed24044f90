/* Passes through a tree of skeletons, for incident waves.
 *
 * A piece's charges are T v + g, where v is the field of all other pieces and g is what the
 * incident wave alone induces. Where the skeleton can represent the wave, g = T u. Near a source it
 * cannot, and g comes up from the children. */
#ifndef HBEM_SOLVER_RECURSIVE_DESCENT_H
#define HBEM_SOLVER_RECURSIVE_DESCENT_H

#include "field/charge_tree.h"
#include "field/wave.h"
#include "solver/recursive/merge.h"
#include "solver/system.h"

/* A zeroed Descent is empty and may be freed. */
typedef struct {
    const Problem *problem;
    double sampling_error; /* as in System */
    Merge root;
    Merge *merges; /* of other pieces, factored again when first opened */
    size_t merge_count, merge_capacity;
    double merge_bytes;
    size_t opened; /* for the wave at hand, which bounds the work on a rough callback */
} Descent;

Status descent_create(Context *context, const System *system, const Skeleton *root,
                      Descent *descent);
void descent_free(Descent *descent);

/* The charges at the points of the root's children. */
Status descent_solve(Context *context, Descent *descent, const Waves *waves, const Matrix *charges);

/* Completes a tree whose root holds those charges and whose data are the waves. */
void descent_attach(Descent *descent, ChargeTree *tree);

#endif
