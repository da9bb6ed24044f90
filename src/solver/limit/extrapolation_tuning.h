/* The tuning of the sequence of meshes and of its extrapolation. */
#ifndef HBEM_SOLVER_LIMIT_EXTRAPOLATION_TUNING_H
#define HBEM_SOLVER_LIMIT_EXTRAPOLATION_TUNING_H

/* Far below any error that extrapolation reaches. */
static const double entry_tolerance = 1e-7;

/* One step shrinks elements by the least ratio of the maps, held within these: a gentler step
 * leaves differences too alike, and a harsher one too few meshes. */
static const double gentlest_step = 0.6, harshest_step = 0.33;
/* In levels, so that a ratio which is all but a power of the largest costs no further level. */
static const double step_allowance = 0.1;

/* Elements that touch are no smaller than so many resolutions. */
static const double contact_resolutions = 100;

/* The last mesh may take this much of the default budget; the coarser ones take the rest. */
static const double last_mesh_budget = 0.8;
/* So many elements of a radian each leave the budget room for finer meshes. */
static const double resolving_elements = 500;
/* The coarser meshes stay in memory beside the last, and so do their charges. */
static const double sequence_bytes = 1.2, sequence_charges = 2;

/* The second term falls like h^2 where the density is smooth, and like this power at corners. */
static const double corner_order = 4.0 / 3;
/* An observed leading ratio lies between the least that theory allows and this power of it. */
static const double slowest_observed_power = 0.4;
/* The ratio is tried at a second value too: the least if the observed one lies above its first
 * power here, and otherwise the second power. */
static const double near_least_power = 0.85, alternative_power = 0.7;

/* Two meshes give one correction, whose error is taken as this many times its size. */
static const double lone_correction_safety = 3;
/* The second correction is taken as at least this much of what the step before predicts. */
static const double predicted_correction = 0.8;
/* Its natural size is the first times the width times this, with four meshes or with three. At a
 * fractal outline the width counts to the last power. `make bench-estimates SCAN=1` calibrates
 * them. */
static const double natural_correction = 1.5, early_natural_correction = 4, settling_order = 0.5;
/* Elements that stay whole cause up to this times (k h)^tau, for each factor e in their range of
 * sizes. The same scan calibrates it. */
static const double unsplit_element_error = 1;

/* Next to a corner the field errs by corner_error h^(1/4). That fades with the cube of the
 * distance, beyond corner_reach elements. */
static const double corner_error = 0.8, corner_reach = 1.5;
/* A source's image charge is about as wide as twice its distance, and so within one element at this
 * part of the element's width. */
static const double reflection_reach = 0.5;

#endif
