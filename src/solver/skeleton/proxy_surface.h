/* A circle or sphere of points round a piece. The field on it decides the field beyond. */
#ifndef HBEM_SOLVER_SKELETON_PROXY_SURFACE_H
#define HBEM_SOLVER_SKELETON_PROXY_SURFACE_H

#include "field/problem.h"

/* The harmonics that matter to so many digits, `reach` radii from a piece of radius r. */
double proxy_degree(double kr, double digits, double reach);

/* For a piece with n coordinates. A flat one looks the same from both sides, so half will do. */
size_t proxy_count(int n, int ambient, double degree);
Location proxy_location(int n, int ambient, double radius, size_t i, size_t count);

/* The weight that brings the Green's function at this distance to about 1. */
double proxy_weight(int ambient, double wavenumber, double distance);

#endif
