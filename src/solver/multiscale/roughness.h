/* A caller's own field must be smooth on each element of the top mesh. */
#ifndef HBEM_SOLVER_MULTISCALE_ROUGHNESS_H
#define HBEM_SOLVER_MULTISCALE_ROUGHNESS_H

#include "field/wave.h"
#include "solver/multiscale/top_mesh.h"

/* Splits the elements that fail, or gives up if they are too many. `roughest` is the least size
 * that was split, or INFINITY. */
Status refine_where_rough(Context *context, const Problem *problem, TypeTable *types,
                          const Waves *waves, double tolerance, TopMesh *mesh, double *roughest);

Status is_smooth_on(Context *context, const Problem *problem, const Waves *waves, double tolerance,
                    const TopMesh *mesh, bool *is_smooth);

#endif
