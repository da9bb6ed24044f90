/* Near a resonance a system has one small eigenvalue lambda, whose imaginary part is the width
 * gamma by which its mode radiates. The mode adds about gamma / lambda to the field. A solve's
 * errors shift lambda, so two rough solves can both miss the peak, and agree. */
#ifndef HBEM_SOLVER_RESONANCE_H
#define HBEM_SOLVER_RESONANCE_H

#include <float.h>

#include "field/problem.h"

/* A narrower peak lies within the rounding of k: the cavity is sealed. */
static const double sealed_width = DBL_EPSILON;

typedef struct {
    double
        amplification; /* 1 / |lambda|, against a typical eigenvalue; 0 if nothing can resonate */
    double width;      /* gamma, likewise; INFINITY if it is not known */
    bool is_entered;   /* by a source or a point, which may lie within a sound-soft cavity */
    /* A mode that hardly radiates may have the smallest lambda, and hide those that do. These are
     * their largest 1 / |lambda|, and the far field's relative derivative by lambda; or 0. */
    double open_amplification, open_gain;
    bool needs_answers;  /* a search for them is too dear, so the waves' own answers must tell */
    double crossed_gain; /* where a wave rings one mode and the result feels another */
} Resonance;

/* Whether the set could hold a cavity, and is large enough for one to ring. */
bool resonance_is_possible(const Problem *problem);

/* Counts in a piece's own amplification, by a mode of unknown width. */
void resonance_add_piece(Resonance *resonance, double amplification);

/* q^H Im(Phi) q in the frame, for charges with this scattering cross-section. */
double radiated_power(const Problem *problem, double section);

/* What an amplification has beyond that of well-posed systems: 0 or more. */
double resonance_excess(double amplification);

/* How much it magnifies a relative error of the system in the fields: 1 or more. */
double resonance_gain(const Resonance *resonance);

/* Whether a system with this relative error could be on the wrong side of a peak. */
bool resonance_is_unresolved(const Resonance *resonance, double error);

#endif
