/* The tuning of proxies and of the interpolative decomposition. */
#ifndef HBEM_SOLVER_SKELETON_TUNING_H
#define HBEM_SOLVER_SKELETON_TUNING_H

/* The proxy surface weighs as much as this many points of a neighbour. */
static const double surface_worth = 100;
/* Harmonics of degree above kr + wave_margin (digits^2 kr)^(1/3) have decayed by those digits, as
 * in the fast multipole method; spare_degrees more cover low accuracies. */
static const double wave_margin = 1.5, spare_degrees = 3;
/* Points on a hemisphere, over the square of the degree: 1/2 is the least that resolves it. */
static const double hemisphere_oversampling = 0.7;
/* Heights go as this power, since a flat piece's field varies fastest near its plane. */
static const double height_grading = 1.5;

/* Weights fall towards a contact from this distance, in diameters, and sooner within a wavelength.
 */
static const double widest_focus = 0.1;
/* Two digits: of the coupling at every depth, and between P's error and its growth. */
static const double stability_margin = 100;

/* The norm of a column holds about a hundred entries, each of which may err by the tolerance. */
static const double column_threshold = 10;
/* The rounding of the total charge's row stays this far below the threshold. */
static const double charge_row_clearance = 1e-6;
/* The static kernel serves where (k diameter)^2 is below this part of the tolerance. */
static const double static_compression = 0.1;

/* A far skeleton is chosen among so many points for each value seen, in the plane and in space. In
 * the plane the best lie at the outline, where few of an even spread do. */
static const double plane_candidates = 5, space_candidates = 2.5;
/* On a flat piece, harmonic fields already span all smooth functions. So the static skeleton serves
 * while the phase out to the proxies is below this. */
static const double flat_static_phase = 1;

/* The rounding of its lowest moments' rows stays this far below its tolerance. */
static const double moment_row_clearance = 1e-3;
/* The rounding that QR leaves in a column of kernel values, in units of the last place, apart from
 * its phases. A point that is kept for rounding alone would make the skeleton singular. */
static const double kernel_rounding = 24;
/* Real parts alone span every regular wave while the phase out to the proxies is well below the
 * first zero of Y_0, which is 0.89. */
static const double real_rows_phase = 0.5;

/* A sketch has SKETCH_SPARE rows more than the rank expected: twice a child's, or three times above
 * oscillatory_wavenumber. It is trusted only while half as tall again as the rank found. */
enum { SKETCH_SPARE = 48, TALLEST_SKETCH_SPARE = 32 };
static const double oscillatory_wavenumber = 5;

#endif
