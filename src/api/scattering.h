/* What the public calls for waves, solvers, solutions and capacity share. */
#ifndef HBEM_API_SCATTERING_H
#define HBEM_API_SCATTERING_H

#include "api/handles.h"
#include "solver/solution.h"

struct hbem_waves {
    int ambient;
    size_t count, capacity;
    Wave *items; /* the last coordinate of a callback's vector is its side, or 0 */
};

/* A call that misses its tolerance still fills its outputs. */
static inline bool has_result(Status status) {
    return status == HBEM_OK || status == HBEM_TOLERANCE_NOT_REACHED;
}

/* Checks a call's screen and options, and reads them. */
Status read_settings(Context *context, const hbem_screen *screen, const hbem_options *options,
                     Scatterer **scatterer, Settings *settings);

/* Refuses a vector that is zero or not finite. */
Status normalise(Context *context, int n, const double *vector, double *unit);

/* The mesh that the options name, for the charges of a shape's elements. */
Status charge_mesh(Context *context, const Shape *shape, const hbem_options *options, Mesh *mesh);

/* On that mesh of the whole screen, with zeros for the parts that do not scatter. */
Status whole_charges(Context *context, Solution *solution, const hbem_options *options,
                     double complex *charges);

#endif
