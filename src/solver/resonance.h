/* Near a resonance a system has one small eigenvalue lambda, whose imaginary part is the width
 * gamma by which its mode radiates. The mode adds about gamma / lambda to the field. A solve's
 * errors shift lambda, so two rough solves can both miss the peak, and agree. */
#ifndef HBEM_SOLVER_RESONANCE_H
#define HBEM_SOLVER_RESONANCE_H

#include "core/factor.h"
#include "field/emitters.h"

typedef struct {
    double
        amplification; /* 1 / |lambda|, against a typical eigenvalue; 0 if nothing can resonate */
    double width;      /* gamma, likewise; INFINITY if it is not known */
    bool is_entered;   /* by a source or a point, which may lie within a sound-soft cavity */
} Resonance;

/* A system's matrix, by what its inverse does. */
typedef struct {
    size_t order;
    Solve solve;
    void *data;
    double unit; /* a typical eigenvalue */
    /* Fills in the emitters' charges from the unknowns. NULL if they are the same. */
    void (*radiate)(void *data, const Matrix *unknowns, const Matrix *charges);
    bool is_dear; /* to apply, as an iteration is */
} Inverse;

/* Whether the set could hold a cavity, and is large enough for one to ring. */
bool resonance_is_possible(const Problem *problem);

Status resonance_measure(Context *context, const Problem *problem, const Emitters *emitters,
                         const Inverse *inverse, Resonance *resonance);

/* How much it magnifies a relative error of the system in the fields: 1 or more. */
double resonance_gain(const Resonance *resonance);

/* Whether a system with this relative error could be on the wrong side of a peak. */
bool resonance_is_unresolved(const Resonance *resonance, double error);

#endif
