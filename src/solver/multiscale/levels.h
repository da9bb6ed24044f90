/* What all pieces of one shape and size share: accuracies, skeletons, and the self-term of a leaf.
 */
#ifndef HBEM_SOLVER_MULTISCALE_LEVELS_H
#define HBEM_SOLVER_MULTISCALE_LEVELS_H

#include "solver/multiscale/hierarchy.h"

Status level_find(Context *context, Hierarchy *hierarchy, const Form *form, double size,
                  Level **level);
Status level_want_skeleton(Context *context, Hierarchy *hierarchy, Level *level,
                           Precision precision, size_t reach);

/* Computes what has been asked for. */
Status levels_build(Context *context, Hierarchy *hierarchy);

#endif
