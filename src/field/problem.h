/* A scatterer at one wavenumber.
 *
 * All work is done in the shape's frame, where its diameter is 1. Charges there are the user's
 * divided by diameter^(D-2), so that u_s = -sum q kernel(r) holds in both. */
#ifndef HBEM_FIELD_PROBLEM_H
#define HBEM_FIELD_PROBLEM_H

#include "quadrature/singular/pair_means.h"

typedef struct {
    const Shape *shape;
    int ambient;
    double wavenumber; /* in the user's units; 0 for the Laplace problem */
    Kernel kernel;     /* the Green's function in the shape's frame */
} Problem;

/* A point as a shape sees it: within its space, and the distance from that space. */
typedef struct {
    double position[MAX_AMBIENT];
    double height;
} Location;

Problem problem_create(const Shape *shape, int ambient, double wavenumber);

/* k times the diameter. */
double problem_frame_wavenumber(const Problem *problem);

/* Only a set that fills its space's coordinates can enclose a cavity. */
static inline bool problem_can_resonate(const Problem *problem) {
    return problem->shape->n == problem->ambient && problem->wavenumber > 0;
}

/* scale^(D-2): what charges gain on leaving the frame of a piece of that size. */
static inline double charge_scale(int ambient, double scale) {
    return ambient == 3 ? scale : 1;
}

/* From the user's coordinates to the shape's frame. */
Location problem_locate(const Problem *problem, const double *point);
Location location_within(const Similarity *frame, const Location *location);
double location_radius(int n, const Location *location);

/* A piece of this size and a point in its frame, known to within the slack. */
void point_pair(const Shape *shape, double size, const Location *location, double slack,
                PiecePair *pair);

/* Of a point in the user's coordinates from the scatterer, in diameters; see shape_distance. */
double problem_distance(const Problem *problem, const double *point);

#endif
