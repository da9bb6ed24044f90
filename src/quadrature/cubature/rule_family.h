/* A family of rules of rising degree for each attractor, with a model of their error on radial
 * kernels.
 *
 * Take a piece of radius r, a source at `reach` radii from its centre, and phase = k r. The terms
 * of order m in the kernel's Taylor series are, relative to its value, about
 *     T_m = sum over j <= m of reach^(j - m) phase^j / j!.
 * A rule of degree m - 1 errs by at most C T_m, where C is measured when the rule is built. */
#ifndef HBEM_QUADRATURE_CUBATURE_RULE_FAMILY_H
#define HBEM_QUADRATURE_CUBATURE_RULE_FAMILY_H

#include "geometry/pairs/class_graph.h"
#include "quadrature/cubature/cubature.h"

typedef struct {
    Cloud nodes;
    int degree;
    double constant;       /* C */
    double close_constant; /* C for a source within two radii */
    double variation;      /* the sum of |weights| */
    bool is_held_low;      /* by the dimension */
} FamilyRule;

/* Set the first two fields, and zero the rest. */
typedef struct {
    double exponent; /* t, of the kernel's singularity r^-t */
    double tolerance;

    Pool pool;
    struct RuleFamily **by_shape; /* in the order of their shapes' addresses */
    size_t count, capacity;
} RuleFamilies;

void rule_families_free(RuleFamilies *families);

/* Builds the rules that the shape's pieces need for the tolerance, at a few radii and up to this
 * phase. The shape must outlive the families. All below only reads, so threads may share them. */
Status rule_families_prepare(Context *context, RuleFamilies *families, const Shape *shape,
                             double phase);

/* The highest rule so far of any of the shape's attractors, by its number of nodes. */
const FamilyRule *highest_rule(const RuleFamilies *families, const Shape *shape);

/* The lowest rule with a relative error within the tolerance, or else the best. NULL, with an
 * infinite error, for a union or a source too close for any rule. */
const FamilyRule *choose_rule(const RuleFamilies *families, const Shape *shape, double reach,
                              double phase, double tolerance, double *error);

typedef struct {
    const FamilyRule *first, *second; /* the second is NULL for a point */
    double error;                     /* relative to the kernel at the distance `nearest` */
    double nearest;                   /* from the centre of one piece to the ball of the other */
} PairRule;

/* The wavenumber is that in the first piece's frame. An infinite error means that there is none. */
PairRule choose_pair_rule(const RuleFamilies *families, const Pair *pair, double wavenumber,
                          double tolerance);

/* The number of kernel values that it takes. */
double pair_rule_work(const PairRule *rule);

/* The second piece's nodes, or the point, in the first piece's frame. */
Cloud place_second(const PairRule *rule, const Pair *pair, RuleBuffer *buffer);

#endif
