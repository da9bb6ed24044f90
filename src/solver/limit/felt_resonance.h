/* The last system's resonance, as the waves and field points of one result feel it. */
#ifndef HBEM_SOLVER_LIMIT_FELT_RESONANCE_H
#define HBEM_SOLVER_LIMIT_FELT_RESONANCE_H

#include "solver/solution.h"

/* `scales` holds what each wave's errors are relative to. */
Status feel_resonance(Context *context, Solution *solution, const Focus *focus,
                      const double *scales, Resonance *resonance);

#endif
