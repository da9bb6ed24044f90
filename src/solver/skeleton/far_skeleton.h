/* A skeleton that depends on a piece's shape alone: points of the attractor that can stand for any
 * charges on it, as seen from beyond some reach. All is in the piece's frame. */
#ifndef HBEM_SOLVER_SKELETON_FAR_SKELETON_H
#define HBEM_SOLVER_SKELETON_FAR_SKELETON_H

#include "core/matrix.h"
#include "field/problem.h"

/* What must not notice the difference. */
typedef struct {
    const Shape *shape;
    int ambient;
    double wavenumber;
    double reach; /* in radii; INFINITY for plane waves */
    double tolerance;
} Viewpoint;

/* Set the first two fields, and zero the rest. It may then be freed. */
typedef struct FarSkeleton {
    Viewpoint view;
    const struct FarSkeleton *source; /* if not NULL, the points are chosen among its */

    Cloud points;
    Matrix q, r;      /* without a source: the factors of what is seen of unit charges there */
    Matrix reduction; /* with one: takes its charges to these */
    Pool pool;
    bool is_borrowed; /* those four are another's to free */
} FarSkeleton;

/* With wavenumber 0 where the static skeleton serves as well, so that many sizes share it. */
Viewpoint viewpoint_of(const Shape *shape, int ambient, double wavenumber, double reach,
                       double tolerance);

bool same_view(const Viewpoint *a, const Viewpoint *b);

/* The number of values that describe what is seen, and of evenly spread points to choose from. */
size_t viewpoint_rows(const Viewpoint *view);
size_t viewpoint_candidates(const Viewpoint *view);

/* Fills `rows` with what is seen of a unit charge at each point. */
Status viewpoint_see(Context *context, const Viewpoint *view, const Cloud *points,
                     const Matrix *rows);

/* Whether it does not depend on the wavenumber. */
bool far_skeleton_is_static(const FarSkeleton *skeleton);

/* Bounds on what building it takes for a while, and on what it then keeps. Any source is built. */
double far_skeleton_scratch_bytes(const FarSkeleton *skeleton);
double far_skeleton_most_bytes(const FarSkeleton *skeleton);
/* What it does keep, once built. */
double far_skeleton_bytes(const FarSkeleton *skeleton);

/* The candidates are unused if there is a source, which must have been built. */
Status far_skeleton_build(Context *context, const Cloud *candidates, FarSkeleton *skeleton);
void far_skeleton_free(FarSkeleton *skeleton);

/* The charges at its points that are seen like this, with the same totals to rounding. */
void far_skeleton_fit(const FarSkeleton *skeleton, const Matrix *seen, const Matrix *charges);

#endif
