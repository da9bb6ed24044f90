/* What can be asked of a solution. Points, lengths and charges are in the user's units. Matrices
 * have a column a wave. */
#ifndef HBEM_SOLVER_LIMIT_QUANTITIES_H
#define HBEM_SOLVER_LIMIT_QUANTITIES_H

#include "solver/solution.h"

/* For unit directions. */
Status solution_far_field(Context *context, Solution *solution, const double *directions,
                          const Matrix *values, double *error);

/* One row: each wave in its own unit direction. */
Status solution_far_field_by_wave(Context *context, Solution *solution, const double *directions,
                                  const Matrix *values, double *error);

/* `total` may be NULL. */
Status solution_near_field(Context *context, Solution *solution, const double *points,
                           const Matrix *scattered, const Matrix *total, double *error);

/* Either may be NULL. */
Status solution_cross_sections(Context *context, Solution *solution, double *scattering,
                               double *extinction);

/* One a wave: 0 without media. */
Status solution_absorption(Context *context, Solution *solution, double *absorption);

/* On a mesh of the shape that scatters. */
Status solution_charges(Context *context, Solution *solution, const Mesh *mesh,
                        const Matrix *charges);

/* For k = 0 and the wave 1. */
Status solution_capacity(Context *context, Solution *solution, double closest, double *capacity,
                         double *error);

#endif
