/* A solve's errors are relative to the charges of each piece. Where those cancel, as in media of
 * opposite contrast, the field is smaller than the pieces' own, and its errors are not. */
#ifndef HBEM_SOLVER_LIMIT_CANCELLATION_H
#define HBEM_SOLVER_LIMIT_CANCELLATION_H

#include "solver/solution.h"

/* The far field that the shape's children would give if they did not cancel, over the one that they
 * do give: the largest of any wave in the last system, and at least 1. A caller's own field may
 * cancel within any piece, so the first is then at least that of a plane wave of its amplitude. */
Status cancellation_gain(Context *context, Solution *solution, double *gain);

/* Errors do not vanish in the nulls of a field. This is the field's usual size near the points over
 * `scales`, its largest at them by wave: again the largest, and at least 1. */
Status null_gain(Context *context, Solution *solution, const FieldPoints *points,
                 const double *scales, double *gain);

#endif
