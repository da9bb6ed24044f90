/* Directions as angles in degrees: (cos theta, sin theta) in the plane, and (sin theta cos phi,
 * sin theta sin phi, cos theta) in space. */
#ifndef HBEM_CLI_SOLVE_PROBLEM_ANGLES_H
#define HBEM_CLI_SOLVE_PROBLEM_ANGLES_H

#include "cli/options/arguments.h"
#include "io/table/list.h"

typedef struct {
    double theta, phi;
} Angles;

/* As option_list, with a note if they look like radians. */
Status option_angles(Context *context, const Arguments *arguments, const char *name, Pool *pool,
                     NumberList *angles);

/* Refuses an option that gives azimuths, if the waves are in the plane. */
Status require_space(Context *context, const Arguments *arguments, int ambient,
                     const char *azimuths, const char *instead);

void direction_at(int ambient, Angles angles, double *vector);
Angles angles_of(int ambient, const double *vector);
/* From 0 up to 360 degrees; in space, theta is at most 180. */
Angles opposite_angles(int ambient, Angles angles);

#endif
