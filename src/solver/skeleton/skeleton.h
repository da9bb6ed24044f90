/* All pieces of one shape and size scatter alike. Each kind is described, in its own frame, by a
 * few points X that stand in for all its charges, and by the response T that takes the incident
 * field at X to the charges there. X is chosen among the children's points. */
#ifndef HBEM_SOLVER_SKELETON_SKELETON_H
#define HBEM_SOLVER_SKELETON_SKELETON_H

#include "core/interpolative.h"
#include "geometry/cloud.h"
#include "geometry/shape.h"
#include "kernel/kernel.h"
#include "solver/role.h"

/* Deep meshes bring points of touching pieces within rounding of each other. Their charges are far
 * too small to matter, so the kernel is smoothed over this distance. */
#define SMOOTHING 1e-15

/* A zeroed Skeleton is empty and may be freed. */
typedef struct Skeleton {
    const Shape *shape;
    int ambient;
    Kernel kernel;                    /* the Green's function in the piece's frame */
    const struct Skeleton **children; /* NULL for a leaf */
    Cloud points;
    /* P, which takes charges at the children's points to charges at these. Empty if all are kept.
     */
    Interpolation interpolation;
    double tolerance; /* of P */
    /* If positive, P serves every wavenumber up to this one, and does not depend on the kernel's.
     * For flat pieces alone. */
    double band;
    /* Its response is real, for the kernel Re Phi + Im Phi. The rest of Phi is smooth,
     * and the first piece above that is not standing adds it at these points. */
    bool is_standing;
    Matrix response;
    double amplification; /* of its merge */
    /* For each child, in this frame: what must be added to the child's kernel to give this one. */
    double complex *constants;
    /* Up to an element: the weights at X of its trial function and of its test function. */
    Matrix functions;
    const double *test_weights; /* of the children in that test function */
    bool is_element;
    double complex self_mean; /* of an element */
    Pool pool;
} Skeleton;

/* With room for its children, if it has any. */
Status skeleton_init(Context *context, const Shape *shape, int ambient, const Kernel *kernel,
                     bool has_children, Skeleton *skeleton);
void skeleton_free(Skeleton *skeleton);

static inline bool skeleton_is_static(const Skeleton *skeleton) {
    return skeleton->kernel.kind == KERNEL_LOG || skeleton->kernel.kind == KERNEL_INVERSE;
}

/* That of its response. */
static inline Scalar skeleton_scalar(const Skeleton *skeleton) {
    return skeleton_is_static(skeleton) || skeleton->is_standing ? REAL : COMPLEX;
}

/* The highest that P must serve. */
static inline double skeleton_wavenumber(const Skeleton *skeleton) {
    return skeleton->band > 0 ? skeleton->band : skeleton->kernel.wavenumber;
}

/* The children's points, one child after another, in the piece's frame. */
size_t skeleton_candidate_count(const Skeleton *skeleton);
Status skeleton_candidates(Context *context, Pool *pool, const Skeleton *skeleton, Cloud *points);

/* gathered = P charges, and spread = P^T values, for either scalar type. */
Status skeleton_gather(Context *context, const Skeleton *skeleton, const Matrix *charges,
                       Matrix *gathered);
Status skeleton_spread(Context *context, const Skeleton *skeleton, const Matrix *values,
                       Matrix *spread);

#endif
