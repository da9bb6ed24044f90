/* A multiscale System: the hierarchy, and the factored matrix of the top mesh's elements. */
#ifndef HBEM_SOLVER_MULTISCALE_TOP_H
#define HBEM_SOLVER_MULTISCALE_TOP_H

#include "core/factor.h"
#include "solver/multiscale/hierarchy.h"
#include "solver/multiscale/top_mesh.h"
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

#endif
