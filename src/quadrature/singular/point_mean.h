/* The potential of a piece at one point, by splitting towards the point. */
#ifndef HBEM_QUADRATURE_SINGULAR_POINT_MEAN_H
#define HBEM_QUADRATURE_SINGULAR_POINT_MEAN_H

#include "quadrature/singular/close_means.h"

/* The point lies `height` above the placement's shift. The families of rules are prepared, and only
 * read. False if the point is on the set, to rounding, and what lies that close to it still
 * matters. */
bool point_mean(const CloseMeans *means, const SizedPair *pair, double height,
                double complex *value);

#endif
