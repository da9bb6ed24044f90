/* A kernel as a sum of terms that keep their form under scaling: itself if it is a power or the
 * logarithm, and otherwise its series in k r. The means of the terms over a class, its moments,
 * then serve for pieces of every size. */
#ifndef HBEM_QUADRATURE_SINGULAR_KERNEL_SERIES_H
#define HBEM_QUADRATURE_SINGULAR_KERNEL_SERIES_H

#include "geometry/pairs/class_system.h"
#include "kernel/kernel.h"

/* A series stops at a term this far below the tolerance: terms are cheap, and the tail is then
 * below twice that. */
#define SERIES_TOLERANCE_FRACTION 1e-3

/* The series is used up to this k r, where cancellation costs one digit. */
#define SERIES_LIMIT 3.0

/* t, if the kernel is like r^-t near 0; 0 for a logarithm. */
double kernel_singularity(const Kernel *kernel);
/* About |kernel(distance)|, but never close to 0 by chance. */
double kernel_magnitude(const Kernel *kernel, double distance);

/* Enough terms for k r up to `phase`. The first is the singular one. */
RadialTerms series_terms(const Kernel *kernel, double phase, double tolerance);
void series_moments(const Kernel *kernel, const RadialTerms *terms, const Cloud *first,
                    const Cloud *second, double *moments);
/* The kernel's mean over a class with these moments, for a first piece of this size. */
double complex series_sum(const Kernel *kernel, const RadialTerms *terms, const double *moments,
                          double size);
/* The modulus of the first moment's coefficient in that sum. */
double series_unit(const Kernel *kernel, double size);

#endif
