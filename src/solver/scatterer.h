/* What the solvers of one screen share: the set that scatters in each ambient space, and its static
 * responses. Made when first needed, under a lock. */
#ifndef HBEM_SOLVER_SCATTERER_H
#define HBEM_SOLVER_SCATTERER_H

#include <pthread.h>

#include "geometry/shape.h"

typedef struct {
    int ambient;
    const Shape *whole;   /* every part, with the Hausdorff measure */
    const Shape *shape;   /* the parts that scatter; NULL if none does */
    pthread_mutex_t lock; /* guards the rest */
    struct StaticChain *chains;
} Scatterer;

struct Scatterers;

/* The definition must outlive them. */
Status scatterers_create(Context *context, const ScreenDefinition *definition,
                         struct Scatterers **scatterers);
void scatterers_free(struct Scatterers *scatterers);

Status scatterers_get(Context *context, struct Scatterers *scatterers, int ambient,
                      Scatterer **scatterer);

/* A set of dimension d <= D - 2 has no capacity, and waves pass it untouched. */
bool attractor_scatters(const Shape *attractor, int ambient);

#endif
