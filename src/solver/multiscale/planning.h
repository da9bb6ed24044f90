/* Adding kinds and blocks to a hierarchy, with all that they need. */
#ifndef HBEM_SOLVER_MULTISCALE_PLANNING_H
#define HBEM_SOLVER_MULTISCALE_PLANNING_H

#include "solver/multiscale/hierarchy.h"

/* These give up if the plan cannot be afforded. */
Status hierarchy_kind(Context *context, Hierarchy *hierarchy, PieceType *type, double size,
                      Kind **kind);
Status hierarchy_block(Context *context, Hierarchy *hierarchy, Kind *first, Kind *second,
                       Index placement, Precision precision, Index *index);
Status hierarchy_want_moments(Context *context, Hierarchy *hierarchy, Kind *kind,
                              Precision precision, size_t reach);

#endif
