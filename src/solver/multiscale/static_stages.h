/* The first stages of a hierarchy, where the kernel is static for every wavenumber of a band. They
 * are computed for the band's highest, so that all its solves can share them. */
#ifndef HBEM_SOLVER_MULTISCALE_STATIC_STAGES_H
#define HBEM_SOLVER_MULTISCALE_STATIC_STAGES_H

#include "solver/multiscale/static_store.h"

/* 0 for a medium, whose mass depends on k at every size, and for k = 0. */
Index static_stage_count(const Hierarchy *hierarchy);

/* Of the whole plan, since that orders them and fixes the rounding of their classes. */
Digest static_digest(const Hierarchy *hierarchy, Index stage_count);

/* The constant by which the real part of the kernel exceeds the static one, at r = 0. */
double static_offset(const Problem *problem, double frame_wavenumber);

#endif
