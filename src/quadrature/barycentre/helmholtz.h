/* The barycentre rule with singularity subtraction for the Green's function (Gibbs, Hewett and
 * Moiola, section 5). All is in the shape's own frame, where it has diameter 1. Wavenumber 0 gives
 * the static Green's function, and h may exceed 1. Nothing here checks that the integral is finite.
 */
#ifndef HBEM_QUADRATURE_BARYCENTRE_HELMHOLTZ_H
#define HBEM_QUADRATURE_BARYCENTRE_HELMHOLTZ_H

#include <complex.h>

#include "geometry/mesh.h"

/* 2 pi: a piece more than a wavelength across counts as oscillatory. */
#define DEFAULT_C_OSC 6.283185307179586

/* The mean over x and y: the singularity is subtracted on the whole, or where wavenumber > c_osc
 * only within pieces of diameter up to c_osc / wavenumber. */
Status barycentre_self_mean(Context *context, const Shape *attractor, int ambient,
                            double wavenumber, double h, double c_osc, double complex *mean);

/* The same for the whole of a mesh of an attractor or a union. A piece that is a single node counts
 * as not oscillatory, however large. */
Status barycentre_mesh_mean(Context *context, const Mesh *mesh, int ambient, double wavenumber,
                            double c_osc, double complex *mean);

/* The mean over x, with y the fixed point of a map, counted from 0: the singular rule for the
 * static part and the barycentre rule for the rest. */
Status barycentre_fixed_point_mean(Context *context, const Shape *attractor, int ambient,
                                   double wavenumber, double h, size_t map, double complex *mean);

#endif
