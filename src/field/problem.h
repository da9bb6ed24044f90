/* A scatterer at one wavenumber.
 *
 * All work is done in the shape's frame, where its diameter is 1. Charges there are the user's
 * divided by diameter^(D-2), so that u_s = -sum q kernel(r) holds in both. */
#ifndef HBEM_FIELD_PROBLEM_H
#define HBEM_FIELD_PROBLEM_H

#include "quadrature/singular/pair_means.h"

/* What is penetrable. A part has its own refractive index, or else the default, or is sound-soft.
 */
typedef struct {
    bool has_default;
    double complex index;
    const double *volumes; /* by part, in its own frame; NULL if all are sound-soft */
    double volume_error;   /* relative */
} Media;

typedef struct {
    /* From the children's shares of the charge; and the lower of that and what their own children
     * show, since within a child the charge leans away from its siblings. */
    double first, least;
    double sharpest; /* the least power of its ratio that any child's own potential has */
} ChargeExponent;

typedef struct {
    const Shape *shape;
    int ambient;
    double wavenumber; /* in the user's units; 0 for the Laplace problem */
    Kernel kernel;     /* the Green's function in the shape's frame */
    Media media;
    const ChargeExponent
        *charge_exponents; /* by part, as in solver/equilibrium.h; NULL if not known */
} Problem;

/* A point as a shape sees it: within its space, and the distance from that space. */
typedef struct {
    double position[MAX_AMBIENT];
    double height;
} Location;

Problem problem_create(const Shape *shape, int ambient, double wavenumber);

static inline bool problem_has_media(const Problem *problem) {
    return problem->media.volumes != NULL;
}

/* An attractor is its own one part. */
static inline size_t part_count(const Shape *whole) {
    return whole->is_union ? whole->child_count : 1;
}

/* Equal parts share their shape. */
size_t first_equal_part(const Shape *whole, size_t part);

/* Of the maps of all parts. */
double least_map_ratio(const Shape *whole);

/* False for a sound-soft part. */
bool problem_index(const Problem *problem, const Shape *part, double complex *index);

bool problem_has_soft_part(const Problem *problem);

/* How much shorter than outside the shortest wave is: the largest Re N, and at least 1. */
double problem_largest_index(const Problem *problem);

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
/* The same from its sound-soft parts, if it has any. Only their densities peak near a source. */
double problem_soft_distance(const Problem *problem, const double *point);
/* For a point at distance 0: whether it lies on a sound-soft part. */
bool problem_is_soft_at(const Problem *problem, const double *point);

#endif
