/* The tuning of the recursive solver. */
#ifndef HBEM_SOLVER_RECURSIVE_TUNING_H
#define HBEM_SOLVER_RECURSIVE_TUNING_H

/* ---- On a given mesh ---- */

/* Matches the dense solver to a few parts in 1e12. */
static const double mesh_tolerance = 1e-11;

/* ---- Predicting the cost ---- */

/* The root's order: this many points for each contact or half wavelength, and for each child a base
 * rank that triples with each dimension. */
static const double points_per_contact = 3, base_rank = 25;
/* For the limit, a half wavelength has this times the digits, to the power D / 2. */
static const double wave_rank_per_digit = 0.9;
/* All levels and both solves, in units of the root's order cubed; and the static response. */
static const double operations_per_cube = 15, static_operations = 3e9;
/* For the limit, ranks grow with the digits, and the cost with their fourth power. These are its
 * factors for a set with two coordinates whose pieces are far apart, or close; and for each further
 * coordinate. */
static const double remote_operations = 1e7, close_operations = 1e8, coordinate_factor = 50;
/* Among close pieces, a resonance or a near field may call for this tolerance whatever was asked.
 */
static const double close_solve = 1e-5;
/* The root's matrix, its children's responses, and those of the solve before. */
static const double root_matrices = 3;
/* No memory holds a root with more contacts, and counting them takes time. */
static const double most_contacts = 1e6;

/* ---- Refining the limit ---- */

/* Each solve is this much finer than the one before, whose error their difference then is. */
static const double refinement_step = 0.1;
/* However little a piece matters, a looser skeleton than the first would make its merge unstable.
 * The second is the last solve that rounding leaves worth making. */
static const double loosest_solve = 2e-3, tightest_solve = 0.7e-14;
/* The first solve's tolerance over the user's, such that the first pair seldom misses: a solve errs
 * by a third of its own tolerance, and near contacts by twice that. */
static const double first_tolerance_apart = 1.25, first_tolerance_close = 0.8;
/* Small matrices and compression make each operation about twice as dear as a dense one. */
static const double operation_weight = 2;
/* Compressing a piece costs this many for each pair of its candidates. That rules where unrelated
 * ratios make thousands of kinds of piece. */
static const double compression_operations = 3000;
/* Ranks grow with the digits, so a refinement seldom costs more than twice the one before. */
static const double most_cost_growth = 2;
/* The compression error that two solves may share, over the finer one's tolerance. */
static const double compression_safety = 1.5;
/* From about this phase across a piece, what its skeleton leaves out gathers in a few beams. */
static const double directive_phase = 5;
/* Children below this ratio make tight clusters of points. A skeleton that keeps one point of each
 * errs with one sign throughout, and equally at many tolerances. So it is finer in proportion to
 * the ratio, by up to the second. */
static const double cluster_ratio = 0.25, most_clustering = 10;

/* ---- Standing pieces ---- */

/* Below this k diameter the real kernel is positive definite on any set, and close to the static
 * one. Pieces of an obstacle stand only there, and so do the elements of a given mesh. */
static const double standing_wavenumber = 1;

/* ---- Bands of wavenumbers ---- */

/* Skeletons are shared up to this k diameter, at the top of the band. Beyond it their ranks grow
 * with k, and the band's lower wavenumbers would pay for that. */
static const double widest_band = 5;
/* The store holds this many trees, enough for a few bands of a sweep; and at most this many bytes,
 * or this part of the free memory. */
enum { MOST_STORED_TREES = 16 };
static const double most_stored_bytes = 6.4e7, stored_memory = 0.02;

/* ---- Threads ---- */

/* Up to this many candidates, one thread compresses a piece while another merges the one below. */
enum { MOST_PIPELINED_POINTS = 800 };
/* The first two solves for the limit get a thread each, unless there are more threads than this, or
 * they are predicted to take more bytes. Threads share such large matrices well. */
enum { MOST_PAIRED_THREADS = 3 };
static const double most_paired_bytes = 1e9;

/* ---- Static leaves ---- */

/* The kernel's next term after the static one, over (k diameter)^2, with its logarithm apart. */
static const double static_error_constant = 0.1;
/* The search for the static width steps down by this. */
static const double width_search_step = 0.97;
/* A point this many widths from the set, or closer, needs a chain that resolves it. */
static const double close_point = 0.1;
/* Levels that a point looks into are compressed to this part of the tolerance. */
static const double close_level_tolerance = 0.1;
/* Rounding; and one digit, below which a chain's own estimate means nothing. */
static const double finest_chain_tolerance = 1e-15, loosest_chain_error = 0.1;

/* ---- The static chain ---- */

/* The rough leaf: its error, and the compression that suits it. */
static const double leaf_error = 0.3, leaf_tolerance = 0.003;
/* Its nodes keep this many widths from those of a sibling. */
static const double leaf_node_gap = 0.1;
/* The factor by which errors fall a level is taken as no less than the first. Nearly solid sets
 * would have 1, but their pieces screen each other, which gives the second. */
static const double fastest_trend = 0.05, screened_trend = 0.8;
/* A level is compressed to this part of the error below it, but its tolerance falls by a factor
 * between the next two. */
static const double tolerance_per_error = 0.02, fastest_tightening = 0.03,
                    slowest_tightening = 0.85;
/* Fast chains beat their trend r by up to the factor beaten_trend + beaten_trend_rise r^2. */
static const double beaten_trend = 0.72, beaten_trend_rise = 0.4;
/* An observed rate above this is noise, unless the trend itself is that slow. */
static const double slowest_rate = 0.9;
/* A chain's error stalls at about this many times its compression. */
static const double stalling_error = 3;
/* It has stalled after PATIENT_LEVELS + patient_decays / (1 - trend) levels without a gain. */
enum { PATIENT_LEVELS = 10 };
static const double patient_decays = 4;
/* Newton's step is held to 1 / least_newton_gap times that of the least possible slope. */
static const double least_newton_gap = 0.25;

/* ---- Descent ---- */

/* A callback counts as interpolated within this many of the solve's tolerances, plus its rounding.
 */
static const double callback_safety = 3, callback_rounding = 1e-14;
/* Opened merges are kept up to this part of the free memory. */
static const double cache_memory = 0.25;

#endif
