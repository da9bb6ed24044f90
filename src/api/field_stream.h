/* hbem_near_field for the program, which keeps the values on disk. */
#ifndef HBEM_API_FIELD_STREAM_H
#define HBEM_API_FIELD_STREAM_H

#include "solver/limit/near_field.h"

/* The points must be finite. */
Status stream_near_field(Context *context, hbem_solution *solution, size_t count,
                         const double *points, NearFieldSink sink, void *user, double *error);

#endif
