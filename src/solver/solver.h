/* One scatterer at one wavenumber: a single system on a given mesh, or for the limit h -> 0 a
 * ladder of ever better systems, whose differences give the error. */
#ifndef HBEM_SOLVER_SOLVER_H
#define HBEM_SOLVER_SOLVER_H

#include "solver/elements.h"
#include "solver/limit/extrapolation.h"
#include "solver/scatterer.h"
#include "solver/system.h"
#include "solver/work.h"

/* About half a minute on two cores. */
#define DEFAULT_OPERATIONS 2.4e12
#define DEFAULT_TOLERANCE 1e-4

typedef struct {
    bool has_mesh;
    Discretisation discretisation;
    hbem_solver_kind kind;
    double tolerance;
    bool is_tolerance_explicit; /* otherwise it is an aim, within DEFAULT_OPERATIONS */
} Settings;

typedef enum {
    GIVEN_MESH,
    TIGHTENING,   /* recursive limits at ever smaller tolerances */
    EXTRAPOLATING /* exact Galerkin solutions on ever finer meshes, for extended contacts */
} Strategy;

typedef struct hbem_solver {
    Scatterer *scatterer;
    Problem problem; /* of the whole screen, if no part of it scatters */
    Settings settings;
    Strategy strategy;
    hbem_solver_kind used;
    double elements, h; /* of a given mesh, in the user's units */

    Work work;
    size_t count, serial;
    System *systems[MAX_SYSTEMS];       /* the latest, the best last */
    double closest;                     /* the distance from the set that they serve */
    bool is_exhausted;                  /* no better system can be had */
    char obstacle[MESSAGE_CAPACITY];    /* why not */
    double rung_tolerance;              /* of the last system, when tightening */
    double rung_operations[2];          /* of the last two */
    int first_level, level_step, level; /* of the meshes, when extrapolating */
    Trend trend;                        /* of those meshes */
    bool has_warned;                    /* of a resonance */
} Solver;

/* Checks and chooses, but builds nothing. */
Status solver_plan(Context *context, Scatterer *scatterer, const Settings *settings,
                   double wavenumber, Solver *solver, double *operations, double *bytes);
/* After solver_plan. Builds the system of a given mesh; a ladder waits until it is looked at. */
Status solver_start(Context *context, Solver *solver);
void solver_clear(Solver *solver);

/* Makes sure of enough systems, that serve points and sources this close, in diameters. */
Status solver_prepare(Context *context, Solver *solver, double closest);
/* Adds a better system, given the present error, or finds the solver exhausted. */
Status solver_refine(Context *context, Solver *solver, double error);

/* Appends a system, and drops the oldest beyond `keep`. */
void solver_push(Context *context, Solver *solver, System *system, size_t keep);
/* Takes the context's message as the reason. */
void solver_exhaust(const Context *context, Solver *solver);

#endif
