/* A multiscale System: the hierarchy, and the system of the top mesh's elements. */
#ifndef HBEM_SOLVER_MULTISCALE_TOP_TOP_H
#define HBEM_SOLVER_MULTISCALE_TOP_TOP_H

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
    const struct TopSolver *solver;
    Cost cost;
    double gap;            /* in an iteration, elements this far apart interact through a grid */
    double expected_steps; /* for all its waves */
    double most_steps;     /* for one */
    bool is_forced;        /* by the settings, and so not to be given up for a direct solve */
} TopPlan;

typedef struct {
    System system;
    Hierarchy hierarchy;
    TopMesh mesh;
    TopElement *elements; /* and one more for the end */
    TopPlan plan;
    void *state;       /* its solver's */
    double stalled_at; /* the iteration's relative residual, if it has stalled */
    Kind **absorbers;  /* by form and width, once there are any */
    double peak_bytes;
    Cloud **turned; /* the skeletons, by level and symmetry, once a tree has needed them */
    Pool pool;
} Multiscale;

/* A way to solve the top system. Its state comes zeroed. */
typedef struct TopSolver {
    size_t state_size;
    /* Gives an element its kind. */
    Status (*find_kind)(Context *context, Multiscale *top, const TopNode *node, Kind **kind);
    /* Asks the hierarchy for blocks and moments. */
    Status (*plan)(Context *context, Multiscale *top);
    /* Once they are computed and the unknowns are numbered. It drops the hierarchy's blocks. */
    Status (*build)(Context *context, Multiscale *top);
    /* Of a Multiscale. The second need only find the modes that the inverse amplifies. */
    Solve solve, solve_roughly;
    void (*free_state)(void *state);
} TopSolver;

/* The kind that has the element's basis. */
Status top_kind(Context *context, Multiscale *top, const TopNode *node, Kind **kind);

/* The block between a row's element and a column's. */
typedef struct {
    Index block;
    bool is_swapped; /* it is stored with the column's first */
} TopPair;

Status top_plan_pair(Context *context, Multiscale *top, size_t row, size_t column, TopPair *pair);

/* Gives up unless these operations can be done, and these bytes held beside the hierarchy's. */
Status top_afford(Context *context, Multiscale *top, double operations, double bytes);

#endif
