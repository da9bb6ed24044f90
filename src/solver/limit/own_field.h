/* What the error estimate must know of a caller's own field, found by sampling it. */
#ifndef HBEM_SOLVER_LIMIT_OWN_FIELD_H
#define HBEM_SOLVER_LIMIT_OWN_FIELD_H

#include "solver/skeleton/field_probe.h"
#include "solver/solution.h"

typedef struct {
    /* From the sound-soft parts to its closest singularity, in diameters. INFINITY for none, and
     * for a field with a jump on the set: no mesh gets below that. */
    double distance;
    /* Its mean modulus, as a plane wave's charges would weigh it at most. */
    double amplitude;
    bool has_jump; /* on the set */
} OwnField;

Status own_field_survey(Context *context, Probes *probes, const Wave *wave, OwnField *field);

/* solution_update, for an evaluation. For the limit, the first one surveys the own fields. */
Status survey_and_update(Context *context, Solution *solution, const FieldPoints *points);

#endif
