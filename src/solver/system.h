/* One discretisation of a problem, factored and ready for incident waves. */
#ifndef HBEM_SOLVER_SYSTEM_H
#define HBEM_SOLVER_SYSTEM_H

#include "field/charge_tree.h"
#include "field/emitters.h"
#include "field/wave.h"
#include "solver/error_estimate.h"
#include "solver/resonance.h"

typedef struct System {
    Problem problem;
    Emitters emitters;
    size_t coefficient_count; /* of its own unknowns, if those are not the emitters' charges */
    /* With media: Im(m) for each coefficient, or if there are none for each charge. */
    const double *losses;
    size_t serial; /* tells a solver's systems apart */
    double bytes;
    double assembly_operations; /* of the high-order rule */
    double largest_element;     /* or static piece, in diameters */
    ErrorEstimate error;        /* the parts that comparing two systems may miss */
    double mesh_error;          /* relative, of its elements, which comparing systems does show */
    double sampling_error;      /* of a caller's own field, relative to its modulus */
    double asymmetry;           /* how far the symmetries that it uses move the maps */
    Resonance resonance;
    /* Fills in the emitters' charges and below them the coefficients, a column a wave. */
    Status (*solve)(Context *context, struct System *system, const Waves *waves,
                    const Matrix *charges);
    /* Completes a tree whose root holds those charges and coefficients, and whose data are the
     * waves. It will be looked at from `point_count` points. */
    Status (*attach_tree)(Context *context, struct System *system, size_t point_count,
                          ChargeTree *tree);
    /* How many emitters lie in this child of the shape. They follow each other, child by child.
     * NULL if the system's shared errors are too small for cancellation to matter. */
    size_t (*child_emitters)(const struct System *system, size_t child);
    /* The largest total charge that a wave's coefficients could put on the media in that child, if
     * none of it cancelled, as far as its errors follow that. NULL if the system takes no media, or
     * with the above. */
    double (*medium_charge)(const struct System *system, size_t child,
                            const double complex *coefficients);
    void (*destroy)(struct System *system);
} System;

#endif
