/* Far fields and cross-sections of given charges: a row an emitter, and a column a wave. */
#ifndef HBEM_FIELD_FAR_FIELD_H
#define HBEM_FIELD_FAR_FIELD_H

#include "field/emitters.h"
#include "field/wave.h"

/* C below, for charges in the shape's frame. */
double complex far_constant(const Problem *problem);

/* values[j, wave] = C sum q e^(-ik direction_j . y), for unit directions. C is -e^(i pi/4) /
 * sqrt(8 pi k) for D = 2, and -1 / (4 pi) for D = 3. */
Status far_field(Context *context, const Problem *problem, const Emitters *emitters,
                 const Matrix *charges, const double *directions, const Matrix *values);

/* Its cost, as the operations of a large factorisation that take as long. It sums directly, or for
 * many emitters and directions by Fourier transforms. */
double far_field_operations(const Context *context, const Problem *problem,
                            const Emitters *emitters, double directions, size_t waves);
static const double phase_operations = 150;

/* values[0, wave] = the far field of that wave alone, in its own unit direction. */
Status far_field_by_wave(Context *context, const Problem *problem, const Emitters *emitters,
                         const Matrix *charges, const double *directions, const Matrix *values);

/* The integral of |far field|^2 over all directions. */
Status scattering_cross_sections(Context *context, const Problem *problem, const Emitters *emitters,
                                 const Matrix *charges, double *sections);

/* One plane wave's forward far field, scaled so that its imaginary part is the extinction. */
Status forward_cross_section(Context *context, const Problem *problem, const Emitters *emitters,
                             const Matrix *charges, const double *direction,
                             double complex *section);

#endif
