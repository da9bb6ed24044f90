/* The children of a piece, scattering together. With T their responses and K the Green's function
 * between points of different children, charges obey (I + T K) q = T u. Within a child, K holds
 * whatever that child's response left out of the Green's function. */
#ifndef HBEM_SOLVER_RECURSIVE_MERGE_H
#define HBEM_SOLVER_RECURSIVE_MERGE_H

#include "core/factor.h"
#include "solver/skeleton/skeleton.h"

/* A zeroed Merge is empty and may be freed. All is in the piece's frame. */
typedef struct {
    const Skeleton *skeleton;
    Scalar scalar;
    Cloud points;      /* the children's, one child after another */
    Matrix *responses; /* of each child */
    Factor factor;     /* of I + T K */
    Pool pool;
} Merge;

/* Free it even after a failure. */
Status merge_create(Context *context, const Skeleton *skeleton, Scalar scalar, Merge *merge);
void merge_free(Merge *merge);

/* charges += T fields */
void merge_respond(const Merge *merge, const Matrix *fields, const Matrix *charges);
/* fields -= K charges */
Status merge_subtract_coupling(Context *context, const Merge *merge, const Matrix *charges,
                               const Matrix *fields);

/* Sets a compressed skeleton's response to P (I + T K)^-1 T P^T: real if it is static or
 * standing. */
Status skeleton_merge(Context *context, Skeleton *skeleton);

/* Whether a piece below the root, whose children have been decided, can be standing. */
bool skeleton_may_stand(const Skeleton *skeleton, bool is_element);

/* The real kernel of standing pieces. On a flat set its Fourier transform is |xi^2 - k^2|^(-1/2) /
 * 2, so it is positive definite at every k. It lacks (i - 1) Im Phi, which is a regular wave. */
static inline double standing_part(double complex green) {
    return creal(green) + cimag(green);
}

/* For a static child, the constant that the parent's kernel has beyond the child's at r = 0. */
void skeleton_set_constants(Skeleton *skeleton);

/* What skeleton_merge takes, for a skeleton of this rank. */
double merge_operations(const Skeleton *skeleton, double rank);
double merge_bytes(const Skeleton *skeleton, double rank);

#endif
