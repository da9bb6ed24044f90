/* The tuning of the multiscale method. Lengths are in diameters of a piece, and a phase is the
 * wavenumber times a length. `make bench-estimates` holds the errors that result against the truth.
 */
#ifndef HBEM_SOLVER_MULTISCALE_TUNING_H
#define HBEM_SOLVER_MULTISCALE_TUNING_H

/* ---- The balance of errors ---- */

/* The leaves' error falls evenly from solve to solve, and so shows in their difference. That of a
 * basis or block falls in steps, and two solves may share it. So the leaves are to make most of the
 * error. In the plane that costs little; in space a basis widens quickly as its cut falls. */
typedef struct {
    /* The first solve's tolerance over the user's, such that the first pair seldom misses. */
    double first_solve;
    /* The leaves' error over their sensitivity, with room to spare. */
    double leaf_error;
    /* The norm of what a sound-soft basis leaves out, over the root of its level's tolerance. */
    double threshold_scale;
    /* For a descent, over the tolerance itself. */
    double descent_threshold;
    /* Solves err by more than this part of their tolerance only where their difference shows it. */
    double shared_error;
} Balance;

static inline Balance balance_in(int ambient) {
    const Balance plane = {.first_solve = 4,
                           .leaf_error = 0.8,
                           .threshold_scale = 0.09,
                           .descent_threshold = 0.05,
                           .shared_error = 0.08};
    const Balance space = {.first_solve = 6.5,
                           .leaf_error = 1.2,
                           .threshold_scale = 0.2,
                           .descent_threshold = 0.1,
                           .shared_error = 0.15};
    return ambient == 2 ? plane : space;
}

/* ---- Types ---- */

/* Sets this close are neighbours. Anything nearer would be too sharp a load for the patch's sources
 * to stand for. It is no round number, so that no lattice has a gap of just this. */
static const double neighbour_gap = 0.27;
/* Resolving the outlines of patches gives better bases, but is given up beyond MOST_OUTLINE_TYPES.
 * Beyond MOST_RECURRING_TYPES, or this many pairs in their patches, types count as multiplying. */
enum { MOST_OUTLINE_TYPES = 48, MOST_RECURRING_TYPES = 400 };
static const double most_surveyed_pairs = 1e7;
/* Where pieces have no neighbours, their clearance is found from balls so many levels down, and
 * counts up to this many radii. A source may come as close as REACH. */
enum { CLEARANCE_DEPTH = 3 };
static const double most_clearance = 2.2;
/* The gap under a part may be this much wider than at the points where it was measured. */
static const double unseen_widening = 2;
/* A patch holds about nine times as many pieces as there are maps, and is solved densely. */
enum { MOST_MAPS = 256 };
/* It splits the largest child down to the size of the least, by a recursion that fills the stack.
 */
enum { MOST_SPANNED_LEVELS = 1000 };

/* ---- The schedule ---- */

/* Pieces count in full from this phase up. */
static const double unit_phase = 4;
/* The same for a medium, with the wavenumber within it. */
static const double medium_unit_phase = 1;
/* Its levels' errors add up undiminished. So each leaves out this times the root of the whole
 * tolerance, in the plane and in space alike. */
static const double medium_threshold_scale = 0.12;
/* They shift the wavenumber, and so grow with a wave's delay, from this many radians. */
static const double medium_delay = 5;
/* At the unit phase, the kernel on a piece is about this part of its mass, and the second is the
 * part of its density that no linear function holds. Both fall like the square of the size. */
static const double medium_coupling = 0.1, nonlinear_part = 0.1;
/* Round a source, the top's elements have this much of the latter in the source's own field. */
static const double peak_curvature = 0.4;
/* The energy within pieces of size s falls like s at a straight edge, and a little more slowly at a
 * fractal one: by about these powers at the worst, in the plane and in space. */
static const double plane_energy_exponent = 0.85, space_energy_exponent = 0.8;
/* No set is broader by its second moments. The tuning is for such sets. */
static const double square_breadth = 0.7071;
/* The tuning is also for up to about so many children in a row. */
static const double usual_row = 3;
/* The potential near a corner of a screen has about half the power that it has near an edge. */
static const double corner_exponent = 0.5;
/* A level's tolerance grows like this power of the inverse of its sensitivity. */
static const double tolerance_growth = 0.8;
/* A medium's leaves have this part of the usual error. They also shift the wavenumber, which gives
 * the second for each radian of the waves' delay. */
static const double medium_leaf_error = 0.3, delay_leaf_error = 0.12;
/* At a source or field point among them it depends on the place in the leaf, and two solves may
 * agree by chance. So it must lie within their shared error, and counts this many times. */
static const double uneven_leaf_error = 2;
/* Stacked leaves cannot see the gap between them. Their error changes its sign on the way down to
 * that gap, so it too must lie within the shared error. It is a part of all the energy below them,
 * and so counts this many times over the energy's exponent. Nor can leaves see how far a covered
 * part overhangs. */
static const double stacked_leaf_error = 4;
/* Closing the gap under a part errs by this times the sensitivity at the cover's size. The worst is
 * the field at the tip of an overhang that goes with the gap, with half of this. */
static const double cover_error = 1.5;
/* Leaves come in whole levels. Each solve's err by at most this part of the last one's, so that the
 * difference is twice the error that is left. */
static const double least_leaf_step = 1.0 / 3;
/* Where a source and a field point may share a medium's leaf, its error depends on their places in
 * it, and in space falls only like its size. So the next solve's leaves are at least this much
 * smaller, for the difference to exceed the error that is left. */
static const double peak_leaf_step = 0.4;
/* A segment's own shell has the radius exp(-3/2). An endless row of them has its exact energy with
 * 1 / (2 pi), which is this part of that. The need fades within the second of dimension 1. */
static const double row_shell = 0.7133, row_dimensions = 0.3;
/* However little a level matters, its bases leave out no more than this. */
static const double loosest_threshold = 0.05;
/* From about this phase across the screen, its far field has a peak. */
static const double directive_phase = 10;
/* Below the closest point, a descent's cut grows by this power of the size, since the point then
 * sees only low moments. */
static const double descent_fading = 2;
/* Within a metal even smooth functions are small, and so are cut. From this many skin depths across
 * a piece, their field exceeds their own norm, by the square of the size. */
static const double opaque_depths = 3;
/* Blocks are good to this part of the level's tolerance, or of its threshold if they are rough. A
 * patch passes the latter errors on to its basis, up to three times as large. */
static const double fine_tolerance = 0.02, rough_tolerance = 0.35;
/* Looser blocks would cost no less, and spoil the patches. */
static const double loosest_block = 4e-3;
/* The static kernel serves while the square of the phase is below this part of the tolerance. */
static const double static_block = 0.1;
/* No tolerance asks for leaves below the first. Those below the second would underflow when
 * squared.
 */
static const double least_leaf = 1e-120, underflowing_leaf = 1e-150;

/* The wavenumbers of a band share their schedule, and so their static stages. A screen keeps the
 * latest of those, each up to so many bytes. */
static const double bands_an_octave = 2;
enum { MOST_STORED_STAGES = 6 };
static const double most_stored_bytes = 5e7;
/* They outlive the solves that count them, and so do static skeletons. So either must fit this many
 * times into half of the memory. */
static const double stored_share = 10;

/* ---- Patches ---- */

/* The sources lie on a sphere of this many patch radii. The rest of the screen is closer, so the
 * weights of their solutions are raised to the second. */
static const double load_radius = 1.5, load_flattening = 0.6;
/* Up to this phase from the centre to the sources, their real parts serve. At 2.197, the first zero
 * of Y_1, those would have no wave of order 1. */
static const double real_loads_phase = 1.5;
/* The waves of order 0 and 1 are given these sizes, so that pivoting takes them first. */
static const double leading_load = 300, linear_load = 20;
/* On the piece itself, each further degree of those sources is this much weaker. */
static const double load_decay = 6;
/* Solutions are kept down to this part of the weight that the threshold would cut. */
static const double snapshot_margin = 1e-2;
/* A member whose ball lies this many times farther than touching the piece's keeps only the
 * functions above this power of its threshold. */
static const double outer_member = 1.1, outer_threshold = 0.65;
/* Up to this phase the real kernel is positive definite, and close to the static one. */
static const double definite_phase = 1;
/* Up to MOST_MODES directions that a patch amplifies this much count as its resonances. */
enum { MOST_MODES = 12 };
static const double resonant_mode = 30;
/* A coordinate that varies less than this over a piece's children is taken as constant. */
static const double least_slope = 1e-4;
/* Operations on a patch of order n with m loads: n^3 times one of the first two to factor it, n^2 m
 * times the third to solve, and n m^2 times the last for the QRs and the SVD. */
static const double cholesky_operations = 1.0 / 3, lu_operations = 2.0 / 3;
static const double solve_operations = 2, decomposition_operations = 20;
/* Added to the energy norm, so that the blocks' errors cannot make it indefinite. */
static const double norm_shift = 0.01;

/* ---- The top ---- */

/* Larger elements have fewer unknowns a wavelength, but dearer patches. They grow from the least
 * phase, as far as keeps them to about few_elements, up to the limit for their kind of set. */
static const double least_top_phase = 6, few_elements = 40;
static const double most_plane_phase = 24, most_screen_phase = 14, most_solid_phase = 9;
/* Waves within a medium can run round a larger piece, where no source outside would stir them. So
 * its phase within exceeds that outside by no more than this. */
static const double most_trapped_phase = 10;
/* Within a sound-soft solid, a function absorbs about as much as its energy. */
static const double interior_loss = 1;
/* No mesh has fewer functions an element, or takes less memory for each. */
static const double least_mean_width = 3, least_element_bytes = 2e3;
/* A set in space may gain this many elements by grading towards field points, and any set the
 * second by grading for a rough field. Beyond them the top would take many minutes. */
enum { MOST_GRADED_ELEMENTS = 2500, MOST_ROUGH_ELEMENTS = 1000 };
/* The part of a solve's tolerance that the sums for its near fields may take. */
static const double field_tolerance = 0.05;

/* ---- Refinement ---- */

/* A set that traps waves errs more as k grows. So its first solve tightens with the far field's
 * peak, by up to this. */
static const double most_trapping = 8;
/* The leaves seldom err by more than this part of the tolerance. It shifts a resonance too. */
static const double usual_leaf_error = 0.2;
/* Each solve is this much finer than the one before: the second where types multiply. */
static const double refinement_step = 0.2, cautious_step = 0.3;
/* The first solve that has a digit, and the last that rounding leaves worth making. */
static const double loosest_solve = 0.05, tightest_solve = 1e-14;

/* ---- Costs, as the operations of a large factorisation that take as long ---- */

/* Of an operation on small matrices, and of a value of the kernel in those. */
static const double operation_weight = 3, kernel_operations = 60;
/* Of planning and later copying a pair, of finding its class, and of each block's overhead. */
static const double pair_operations = 4e3, class_operations = 1.5e4, block_overhead = 6e4;
/* Where types multiply, blocks are tiny and much is planned on one thread: all takes so much
 * longer.
 */
static const double multiplying_weight = 2;
/* For predictions. A basis has plane_width functions a digit in the plane, and in space space_width
 * for each digit to the power 3/2. The skeletons take skeleton_operations times the cube of their
 * rows, and each size its own overhead. */
static const double plane_width = 1, space_width = 0.7;
/* Those digits are the tolerance's if bases are cut at this times its root. */
static const double width_threshold_scale = 0.4;
/* A piece in space has so many times more if no neighbour shields it. */
static const double lone_width = 2.5;
/* Beyond so many rows the products run at full speed, and that cost grows only like the square. */
static const double efficient_rows = 200;
static const double skeleton_operations = 1e4, size_operations = 5e7;
/* The top system's predicted memory is at most this many times what it takes. */
static const double prediction_error = 10;
static const double planned_pair_operations = 1e4, planned_pair_bytes = 20;
/* For the progress: a patch's time over its members and digits cubed, against a block's over its
 * digits squared. The time left is then right to a factor of about five. */
static const double patch_effort = 0.03;

#endif
