/* What a method of solution brings. The solver knows no method but through this, and
 * solver/choice picks among them.
 *
 * A method builds Systems, which answer waves with charges and evaluate them (system.h). On a given
 * mesh it builds one. For the limit h -> 0 it builds ever better ones, whose differences estimate
 * the error. */
#ifndef HBEM_SOLVER_METHOD_H
#define HBEM_SOLVER_METHOD_H

#include <complex.h>
#include <stdbool.h>

#include "solver/combination.h"
#include "solver/work.h"

struct hbem_solver;

typedef struct {
    const char *name;      /* as results give it */
    hbem_solver_kind kind; /* the nearest of the released kinds */
    bool has_exact_entries;
    /* Its systems serve points and sources down to some distance, and closer ones need new systems.
     */
    bool adapts_to_points;

    bool (*applies)(const struct hbem_solver *solver);
    /* Predicts the cost without building anything, and refuses what cannot fit. */
    Status (*plan)(Context *context, const struct hbem_solver *solver, Cost *cost);

    /* These two add systems with solver_push, or GIVE_UP. `start` may leave state in the solver, of
     * `state_size` bytes, which the solver zeroes and frees. */
    size_t state_size;
    Status (*start)(Context *context, struct hbem_solver *solver);
    /* Given the present error. NULL on a given mesh. */
    Status (*refine)(Context *context, struct hbem_solver *solver, double error);

    /* Evaluates the limit from the systems' results, of which signatures[j] is a sample for system
     * j. NULL to take the last system's. */
    Combination (*combine)(const struct hbem_solver *solver,
                           const double complex *const *signatures, size_t length);
    /* The error that agreement of the systems cannot rule out, at this distance from the set in
     * diameters. NULL for none. */
    double (*unresolved_error)(const struct hbem_solver *solver, double closest);
} Method;

#endif
