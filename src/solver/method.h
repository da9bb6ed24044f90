/* What a method of solution brings. The solver knows no method but through this, and
 * solver/choice picks among them.
 *
 * A method builds Systems, which answer waves with charges and evaluate them (system.h). On a given
 * mesh it builds one. For the limit h -> 0 it builds ever better ones, whose differences estimate
 * the error. */
#ifndef HBEM_SOLVER_METHOD_H
#define HBEM_SOLVER_METHOD_H

#include <complex.h>
#include <math.h>
#include <stdbool.h>

#include "field/wave.h"
#include "solver/combination.h"
#include "solver/sensitivity.h"
#include "solver/work.h"

struct hbem_solver;

/* Where a solution is looked at, off the set. Distances are from the set, in diameters. */
typedef struct {
    size_t count;
    const double *coordinates; /* the user's */
    double closest;            /* with no points: how finely the charges are looked at */
} FieldPoints;

/* What the systems must serve in the evaluation at hand. */
typedef struct {
    Waves waves;
    double closest_source;
    double closest_singularity; /* of a caller's own field, which counts as a source too */
    FieldPoints points;
    bool has_jump; /* a caller's own field does, on the set */
} Focus;

/* Of all sources and points, in diameters. */
static inline double focus_closest(const Focus *focus) {
    return fmin(focus->points.closest, focus->closest_source);
}

static inline Nearness focus_nearness(const Focus *focus) {
    const double paired = fmax(focus->closest_source, focus->points.closest);
    return (Nearness){focus_closest(focus), fmin(paired, focus->closest_singularity)};
}

typedef struct {
    double operations, bytes;
    double wave_bytes; /* of one wave's charges in all systems, beside those */
} Prediction;

typedef struct Method {
    const char *name;      /* as results give it */
    hbem_solver_kind kind; /* the nearest of the released kinds */
    bool has_exact_entries;

    /* For the choice among methods. NULL if that never asks. */
    bool (*applies)(const struct hbem_solver *solver);
    /* Predicts the cost without building anything, and refuses what cannot fit. */
    Status (*plan)(Context *context, const struct hbem_solver *solver, Prediction *cost);

    /* These two add systems with solver_push, or GIVE_UP. `start` may leave state in the solver, of
     * `state_size` bytes, which the solver zeroes and frees. */
    size_t state_size;
    Status (*start)(Context *context, struct hbem_solver *solver, const Focus *focus);
    /* Given the present error. NULL on a given mesh. */
    Status (*refine)(Context *context, struct hbem_solver *solver, const Focus *focus,
                     double error);
    /* Frees what the state holds. May be NULL. */
    void (*free_state)(void *state);
    /* Whether its systems serve a new focus; if not, it starts afresh. NULL if they always do. */
    Status (*serves)(Context *context, const struct hbem_solver *solver, const Focus *focus,
                     bool *serves);

    /* Evaluates the limit from the systems' results, of which signatures[j] is a sample for system
     * j, and judges it for sources and points so close. NULL to take the last system's. */
    Combination (*combine)(const struct hbem_solver *solver, double closest,
                           const double complex *const *signatures, size_t length);
    /* The error that agreement of the systems cannot rule out. NULL for none. */
    double (*unresolved_error)(const struct hbem_solver *solver, const Focus *focus);
} Method;

#endif
