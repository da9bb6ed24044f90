/* A problem on a given mesh: its elements, and the rule that integrates over them. */
#ifndef HBEM_SOLVER_ELEMENTS_H
#define HBEM_SOLVER_ELEMENTS_H

#include "field/emitters.h"
#include "field/wave.h"
#include "geometry/mesh.h"
#include "solver/role.h"

typedef struct {
    MeshWidths widths;
    hbem_rule rule;
    double tolerance; /* of the high-order rule */
    bool is_collocation;
    size_t collocation_map; /* from 0 */
} Discretisation;

/* A zeroed Elements is empty and may be freed. */
typedef struct {
    Problem problem;
    Discretisation discretisation;
    Mesh mesh;
    PairMeans *means; /* for the high-order rule */
    Pool pool;
} Elements;

/* Refuses a mesh that the discretisation does not suit, and gives its largest h. */
Status check_mesh(Context *context, const Discretisation *discretisation, const Mesh *mesh,
                  double *h);

Status elements_create(Context *context, const Problem *problem,
                       const Discretisation *discretisation, Elements *elements);
void elements_free(Elements *elements);

/* The nodes of every kind of element, in its own frame, by the index of its Piece. High-order nodes
 * serve for fields whose sources lie `reach` radii away or more. */
Status elements_nodes(Context *context, Pool *pool, Elements *elements, Role role, double reach,
                      Cloud **nodes);

/* The barycentre rule's diagonal entry, in the element's own frame. */
Status elements_self_mean(Context *context, const Elements *elements, const Piece *element,
                          double complex *mean);

Status elements_emitters(Context *context, Elements *elements, Role role, Emitters *emitters);

#endif
