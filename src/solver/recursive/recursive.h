/* The recursive solver: one small solve for each kind of piece, whatever the number of elements. */
#ifndef HBEM_SOLVER_RECURSIVE_RECURSIVE_H
#define HBEM_SOLVER_RECURSIVE_RECURSIVE_H

#include "solver/elements.h"
#include "solver/recursive/compression.h"
#include "solver/scatterer.h"
#include "solver/system.h"

/* The barycentre rule's system on a mesh of two elements or more. */
Status recursive_on_mesh(Context *context, Scatterer *scatterer, const Problem *problem,
                         const Discretisation *discretisation, const Demand *demand, Work *work,
                         System **system);

/* The limit h -> 0: pieces far below the wavelength take the static response. All such pieces are
 * smaller than `static_below`. */
Status recursive_limit(Context *context, Scatterer *scatterer, const Problem *problem,
                       const Demand *demand, double static_below, Work *work, System **system);

/* Two of those side by side, each in half of the memory. The second has smaller static pieces. */
Status recursive_limit_pair(Context *context, Scatterer *scatterer, const Problem *problem,
                            const Demand demands[2], Work *work, double operations[2],
                            System *systems[2]);

#endif
