/* The top mesh and the schedule of a solve, from what it must serve.
 *
 * The mesh is graded towards every source. The field at a close point comes from descending through
 * the bases, which must then be finer, since Galerkin's method does not square their error there.
 * For sets in space that is dear, so the mesh is graded towards the points too while they are few.
 */
#ifndef HBEM_SOLVER_MULTISCALE_LAYOUT_H
#define HBEM_SOLVER_MULTISCALE_LAYOUT_H

#include "solver/method.h"
#include "solver/multiscale/schedule.h"
#include "solver/multiscale/survey.h"
#include "solver/multiscale/top_mesh.h"

typedef struct {
    Schedule schedule;
    TopMesh mesh;
} Layout;

typedef struct {
    double tolerance;
    double last_leaf_size; /* INFINITY for a first solve */
    const Survey *survey;
} LayoutRequest;

/* Free the mesh even on failure. */
Status layout_create(Context *context, const Problem *problem, TypeTable *types, const Focus *focus,
                     const LayoutRequest *request, Layout *layout);

Status layout_serves(Context *context, const Problem *problem, const Schedule *schedule,
                     const TopMesh *mesh, const Focus *focus, bool *serves);

/* The largest size of an element. */
double layout_top_size(const Problem *problem, const Schedule *schedule);

#endif
