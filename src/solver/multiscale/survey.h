/* How many types a screen has, which decides whether multiscale bases suit it. */
#ifndef HBEM_SOLVER_MULTISCALE_SURVEY_H
#define HBEM_SOLVER_MULTISCALE_SURVEY_H

#include "geometry/pairs/types.h"
#include "solver/multiscale/schedule.h"
#include "solver/scatterer.h"

typedef struct {
    bool closes; /* its types are few; if not, the figures are those of the first few */
    bool resolves_outlines;
    double type_count;
    double squares, cubes; /* the sums of those powers of the numbers of pieces in the patches */
    /* If no piece has a neighbour: how far all else is from a piece's centre, in its radii. Else 0.
     */
    double clearance;
    Stacking stacking;
    const Index *layers; /* as in cover.h; they last as long as the scatterer */
    /* The widest gap under a part that lies on another, and the size down to which pieces are
     * neighbours across it. Both are 0 just if there is no such part. */
    double cover_gap, cover_size;
} Survey;

/* Made once for each scatterer. */
Status survey_screen(Context *context, Scatterer *scatterer, Survey *survey);

/* Gives the schedule what it takes from the survey. Set its leaves afterwards. */
void survey_inform(const Survey *survey, Schedule *schedule);

Status survey_types(Context *context, const Shape *shape, const Survey *survey, TypeTable *types);

#endif
