/* An opening in a rigid plane, from the sound-soft screen of the same shape, by Babinet's
 * principle. With u_s the screen's field, the total field is u_i + its mirror image + u_s on the
 * side that the wave comes from, and -u_s beyond. */
#ifndef HBEM_API_APERTURE_H
#define HBEM_API_APERTURE_H

#include "api/scattering.h"

/* What the public handles point to. */
typedef struct {
    Solver solver;
    bool is_aperture;
} SolverHandle;

typedef struct {
    Solution solution;
    int *sides; /* for an aperture, the sign of the last coordinate where each wave comes from */
} SolutionHandle;

static inline bool solver_is_aperture(const hbem_solver *solver) {
    return ((const SolverHandle *)solver)->is_aperture;
}

/* NULL for a screen. */
static inline const int *solution_sides(const hbem_solution *solution) {
    return ((const SolutionHandle *)solution)->sides;
}

Status aperture_check_screen(Context *context, const hbem_screen *screen, int ambient);

/* Refuses a wave that has no side. `sides` may be NULL. */
Status aperture_find_sides(Context *context, const hbem_waves *waves, int *sides);

/* These turn a screen's fields into the aperture's, if the solution is one. A field has a row for
 * each point or direction, and a column for each wave. */
void aperture_diffract(const hbem_solution *solution, const double *points, const Matrix *field);
Status aperture_total_field(Context *context, const hbem_solution *solution, const double *points,
                            const Matrix *diffracted, const Matrix *total);

#endif
