/* One solve by Galerkin's method in multiscale bases. */
#ifndef HBEM_SOLVER_MULTISCALE_MULTISCALE_H
#define HBEM_SOLVER_MULTISCALE_MULTISCALE_H

#include "core/factor.h"
#include "solver/multiscale/hierarchy.h"
#include "solver/multiscale/layout.h"
#include "solver/system.h"

typedef struct {
    const TopNode *node;
    Kind *kind;
    size_t first_unknown, first_emitter;
} TopElement;

typedef struct {
    System system;
    Hierarchy hierarchy;
    TopMesh mesh;
    TopElement *elements; /* and one more for the end */
    Factor factor;
    double peak_bytes;
    Cloud **turned; /* the skeletons, by level and symmetry, once a tree has needed them */
    Pool pool;
} Multiscale;

/* May take over the layout's mesh. The types must outlive the system. */
Status multiscale_create(Context *context, const Problem *problem, TypeTable *types, Layout *layout,
                         Work *work, System **system);

#endif
