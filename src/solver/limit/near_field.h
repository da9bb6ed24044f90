/* Near fields at more points than memory holds the values of. */
#ifndef HBEM_SOLVER_LIMIT_NEAR_FIELD_H
#define HBEM_SOLVER_LIMIT_NEAR_FIELD_H

#include "core/matrix.h"

/* Takes the fields at the points from `first` on, with a column a wave. */
typedef Status (*NearFieldSink)(Context *context, void *user, size_t first, const Matrix *scattered,
                                const Matrix *total);

/* Hands the sink each point's fields once, in order. The error is that of them all. */
Status solution_stream_near_field(Context *context, hbem_solution *solution, size_t count,
                                  const double *points, NearFieldSink sink, void *user,
                                  double *error);

#endif
