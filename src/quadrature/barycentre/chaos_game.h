/* The chaos game (Gibbs, Hewett and Moiola, numerical experiments): the mean of the integrand along
 * the orbit x_j = s_m(x_{j-1}) from the barycentre, each m drawn with probability p_m. */
#ifndef HBEM_QUADRATURE_BARYCENTRE_CHAOS_GAME_H
#define HBEM_QUADRATURE_BARYCENTRE_CHAOS_GAME_H

#include "geometry/shape.h"
#include "quadrature/integrand.h"

typedef struct {
    const Shape *x_shape;
    const Shape *y_shape; /* NULL for a single integral; its orbit is independent */
    uint64_t samples, seed;
} ChaosGame;

/* The standard error is NaN for fewer than four samples. */
Status chaos_game_integral(Context *context, const ChaosGame *game, const Integrand *integrand,
                           double complex *value, double *standard_error);

#endif
