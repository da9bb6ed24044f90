/* The points at which the near field is evaluated. */
#ifndef HBEM_CLI_SOLVE_PROBLEM_FIELD_POINTS_H
#define HBEM_CLI_SOLVE_PROBLEM_FIELD_POINTS_H

#include "cli/options/arguments.h"
#include "io/table/list.h"

/* From --grid or --points; with neither, the outputs are left alone. The caller frees the points'
 * coordinates. */
Status field_points_read(Context *context, const Arguments *arguments, Pool *pool, int ambient,
                         Grid *grid, PointList *points);

#endif
