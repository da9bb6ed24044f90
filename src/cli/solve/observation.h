/* Where the fields are evaluated: far-field directions and near-field points. */
#ifndef HBEM_CLI_SOLVE_OBSERVATION_H
#define HBEM_CLI_SOLVE_OBSERVATION_H

#include "cli/arguments.h"
#include "io/table/list.h"

typedef struct {
    NumberList theta, phi; /* in degrees; phi is empty for D = 2 */
    size_t direction_count;
    double *directions; /* phi varies fastest */
    Grid grid;          /* without axes unless the points are a grid */
    PointList points;   /* empty for no near field; the caller frees the coordinates */
} Observation;

/* `size` is the largest k times the screen's diameter, which sets the default angles. */
Status observation_read(Context *context, const Arguments *arguments, Pool *pool, int ambient,
                        double size, Observation *observation);

#endif
