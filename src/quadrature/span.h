/* The least affine subspace that holds an attractor. A flat part of a union, or a line at an angle,
 * needs polynomials in fewer variables than it has coordinates. */
#ifndef HBEM_QUADRATURE_SPAN_H
#define HBEM_QUADRATURE_SPAN_H

#include "geometry/shape.h"

typedef struct {
    int n, dimension;
    double origin[MAX_DIMENSION];              /* the barycentre */
    double axes[MAX_DIMENSION][MAX_DIMENSION]; /* orthonormal */
} Span;

Span attractor_span(const Shape *attractor);
void span_coordinates(const Span *span, const double *point, double *coordinates);
void span_point(const Span *span, const double *coordinates, double *point);

#endif
