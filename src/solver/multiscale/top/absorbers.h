/* A sound-soft solid has no charge and no total field in its interior. Yet to an iteration that is
 * a closed cavity, in which waves run round for ever. So its elements lose their bases, and those
 * well inside become points that absorb. The exact solution does not notice them. */
#ifndef HBEM_SOLVER_MULTISCALE_TOP_ABSORBERS_H
#define HBEM_SOLVER_MULTISCALE_TOP_ABSORBERS_H

#include "field/grid/smooth_kernel.h"
#include "solver/multiscale/top/top.h"

bool is_shielded(const Problem *problem, const TopNode *node);

/* Gives a shielded element its kind: one point charge, or none if a basis is within the gap. */
Status absorber_kind(Context *context, Multiscale *top, const TopNode *node, Kind **kind);

/* The diagonal term of an element that keeps its basis. A shielded one absorbs. */
double complex element_mass(const Problem *problem, const TopElement *element);

/* The diagonal term at which it absorbs most. */
double complex absorber_mass(const SmoothKernel *kernel);

#endif
