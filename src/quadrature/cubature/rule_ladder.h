/* Rules of rising degree for each attractor, with a model of their error on radial kernels.
 *
 * Take a piece of radius r, a source at `reach` radii from its centre, and phase = k r. The terms
 * of order m in the kernel's Taylor series are, relative to its value, about
 *     T_m = sum over j <= m of reach^(j - m) phase^j / j!.
 * A rule of degree m - 1 errs by at most C T_m, where C is measured when the rule is built. */
#ifndef HBEM_QUADRATURE_CUBATURE_RULE_LADDER_H
#define HBEM_QUADRATURE_CUBATURE_RULE_LADDER_H

#include "geometry/pairs/class_graph.h"
#include "quadrature/cubature/cubature.h"

typedef struct {
    Cloud nodes;
    int degree;
    double constant;  /* C */
    double variation; /* the sum of |weights| */
    bool is_held_low; /* by the dimension */
} Rung;

/* Set the first two fields, and zero the rest. */
typedef struct {
    double exponent; /* t, of the kernel's singularity r^-t */
    double tolerance;

    Pool pool;
    struct Ladder **ladders; /* by the address of their shapes */
    size_t count, capacity;
} Ladders;

void ladders_free(Ladders *ladders);

/* Builds the rungs that the shape's pieces need for the tolerance, at a few radii and up to this
 * phase. The shape must outlive the ladders. All below only reads, so threads may share them. */
Status ladders_prepare(Context *context, Ladders *ladders, const Shape *shape, double phase);

/* The highest rung so far of any of the shape's attractors, by its number of nodes. */
const Rung *top_rung(const Ladders *ladders, const Shape *shape);

/* The lowest rung with a relative error within the tolerance, or else the best. NULL, with an
 * infinite error, for a union or a source too close for any rule. */
const Rung *choose_rung(const Ladders *ladders, const Shape *shape, double reach, double phase,
                        double tolerance, double *error);

typedef struct {
    const Rung *first, *second; /* the second is NULL for a point */
    double error;               /* relative to the kernel at the distance `nearest` */
    double nearest;             /* from the centre of one piece to the ball of the other */
} PairRule;

/* The wavenumber is that in the first piece's frame. An infinite error means that there is none. */
PairRule choose_pair_rule(const Ladders *ladders, const Pair *pair, double wavenumber,
                          double tolerance);

/* The number of kernel values that it takes. */
double pair_rule_work(const PairRule *rule);

typedef struct {
    double coordinates[MAX_DIMENSION * (MAX_RULE_NODES + CLOUD_PADDING)];
    double weights[MAX_RULE_NODES + CLOUD_PADDING];
} RuleBuffer;

/* The second piece's nodes, or the point, in the first piece's frame. */
Cloud place_second(const PairRule *rule, const Pair *pair, RuleBuffer *buffer);

#endif
