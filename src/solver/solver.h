/* One scatterer at one wavenumber, with the method chosen for it and that method's systems. */
#ifndef HBEM_SOLVER_SOLVER_H
#define HBEM_SOLVER_SOLVER_H

#include "solver/elements.h"
#include "solver/method.h"
#include "solver/scatterer.h"
#include "solver/system.h"

/* About half a minute on two cores. */
#define DEFAULT_OPERATIONS 2.4e12
/* The part of it that a first pair of solves may take, where a rougher method could take over. */
#define FIRST_PAIR_SHARE 0.6
#define DEFAULT_TOLERANCE 1e-4

#define FALLBACK_NOTE "the %s solver gives way to a less accurate method: %s"

typedef struct {
    bool has_mesh;
    Discretisation discretisation;
    hbem_solver_kind kind;
    const Method *method;        /* for tests and benchmarks: in place of the choice; or NULL */
    const struct TopSolver *top; /* likewise, for the multiscale method */
    bool has_index;              /* the default for parts without their own */
    double complex index;
    double tolerance;
    bool is_tolerance_explicit; /* otherwise it is an aim, within DEFAULT_OPERATIONS */
} Settings;

typedef struct hbem_solver {
    Scatterer *scatterer;
    Problem problem; /* of the whole screen, if no part of it scatters */
    Settings settings;
    double contact_steepness, stack_offset; /* for the limit, as in solver/steepness.h */
    double elements, h;                     /* of a given mesh, in the user's units */
    double largest_element;                 /* of that mesh, in diameters */

    const Method *method;
    const Method *fallback;    /* takes over if the method gives up at its start; may be NULL */
    const Method *last_resort; /* takes over from the fallback, or in its place; may be NULL */
    double trial_operations;   /* the most that the method may take at its start, if there is one */
    void *state;               /* the method's */
    double wave_bytes;         /* as the method predicts them */

    Work work;
    size_t count, serial;
    System *systems[MAX_SYSTEMS]; /* the latest, the best last */
    size_t serial_at_start;       /* of the method, or its last restart */
    double memory_at_stop;        /* what was available then */
    Stop stop;                    /* why no better system can be had */
    bool has_warned;              /* of a resonance */
} Solver;

/* Checks the problem. The solver still needs a method, from solver_choose. */
Status solver_init(Context *context, Scatterer *scatterer, const Settings *settings,
                   double wavenumber, Solver *solver);
/* If not, every result is exactly zero, and no system is built. */
bool solver_scatters(const Solver *solver);
/* Builds the system of a given mesh. A limit waits until something is asked of it. */
Status solver_start(Context *context, Solver *solver);
void solver_clear(Solver *solver);

/* Makes sure of enough systems, that serve this focus. */
Status solver_prepare(Context *context, Solver *solver, const Focus *focus);
/* Adds a better system, given the present error, or else sets the solver's stop. */
Status solver_refine(Context *context, Solver *solver, const Focus *focus, double error);

/* The default budget, less what other methods spent before they gave way. */
double solver_budget(const Solver *solver);

/* For methods. Appends a system, and drops the oldest beyond `keep`. */
void solver_push(Context *context, Solver *solver, System *system, size_t keep);
/* Drops all systems, and the operations that they took. */
void solver_drop_systems(Solver *solver);

#endif
