/* hbem: acoustic scattering by fractal screens, and quadrature on self-similar sets.
 *
 * Handles, in the order of reuse: a screen; a solver for one screen and wavenumber, which holds the
 * factorisation; a solution for one or more incident waves; then any number of field evaluations.
 * A handle must outlive those made from it. Every _free function accepts NULL.
 *
 * A call that can fail returns a status and leaves a message in its context. The library never
 * prints, exits or aborts. Give each thread its own context, solver and solutions; screens, options
 * and waves may be shared while nothing changes them. OpenMP sets the number of threads.
 *
 * Points and directions lie one after another: x, y[, z] of the first, then of the second. Lengths
 * are in the screen's own units. Maps are counted from 1, as in screen files. */
#ifndef HBEM_H
#define HBEM_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define HBEM_API __attribute__((visibility("default")))
#else
#define HBEM_API
#endif

#define HBEM_VERSION "1.1.0"

typedef enum {
    HBEM_OK = 0,
    HBEM_INVALID_INPUT = 1,
    HBEM_OUT_OF_MEMORY = 2,
    HBEM_SINGULAR = 3,
    HBEM_CANCELLED = 4,
    /* A tolerance that the caller set was missed. The outputs hold the best result. */
    HBEM_TOLERANCE_NOT_REACHED = 5
} hbem_status;

/* Laid out like C's double complex, C++'s std::complex<double> and NumPy's complex128. */
typedef struct {
    double re, im;
} hbem_complex;

HBEM_API const char *hbem_version(void);
/* "generic", "avx2" or "avx512": the best that the processor has, or what HBEM_ISA names. */
HBEM_API const char *hbem_instruction_set(void);
HBEM_API const char *hbem_blas(void);
/* OpenBLAS's name for the kernels in use, such as "Haswell". */
HBEM_API const char *hbem_blas_kernels(void);

/* ---- Context: messages, notes, progress and the memory limit ---- */

typedef struct hbem_context hbem_context;

/* Both are called on the calling thread. A nonzero return from progress cancels the call. The
 * fraction is that of the named stage, from 0 to 1. */
typedef int (*hbem_progress_callback)(void *user, const char *stage, double fraction);
typedef void (*hbem_note_callback)(void *user, const char *note);

HBEM_API hbem_status hbem_context_create(hbem_context **context);
HBEM_API void hbem_context_free(hbem_context *context);
/* Why the last call that failed did so. */
HBEM_API const char *hbem_context_message(const hbem_context *context);
HBEM_API hbem_status hbem_context_set_progress(hbem_context *context,
                                               hbem_progress_callback callback, void *user);
HBEM_API hbem_status hbem_context_set_notes(hbem_context *context, hbem_note_callback callback,
                                            void *user);
/* A line for each refinement towards a tolerance: the method, its sizes, the parts of the error
 * estimate, and the time. It is for people to read, and its wording may change. */
HBEM_API hbem_status hbem_context_set_trace(hbem_context *context, hbem_note_callback callback,
                                            void *user);
/* Large allocations are refused beyond this, or beyond what the system allows if that is less. */
HBEM_API hbem_status hbem_context_set_max_memory(hbem_context *context, double bytes);

/* ---- The machine ----
 * Unless these are called, the library leaves its host's OpenBLAS and OpenMP as they are. Kernels
 * that multiply wrongly make calls fail with HBEM_SINGULAR, and slow ones give one note. A process
 * may fork between calls, and go on in both parent and child. */

/* Gives the whole process the OpenBLAS kernels that suit the processor, if those in use are slow or
 * wrong and OPENBLAS_CORETYPE is not set. Call it while no other thread uses OpenBLAS or the
 * environment. */
HBEM_API hbem_status hbem_choose_blas_kernels(hbem_context *context);
/* The number of OpenMP threads for calls from the calling thread; other threads keep their own. 0
 * means OMP_NUM_THREADS, or else the cores that the affinity mask and the cgroup's quota allow. If
 * OpenMP, OpenBLAS or the address space allows fewer, those are used, with a note. */
HBEM_API hbem_status hbem_set_threads(hbem_context *context, int threads);
HBEM_API int hbem_threads(void);

/* ---- Screens ---- */

typedef struct hbem_screen hbem_screen;

/* The name of a bundled screen, counting from 0; NULL past the last. */
HBEM_API const char *hbem_bundled_screen(size_t index);

/* The source is a bundled name, a YAML or JSON file, FILE.ifs[:ENTRY], a table of maps, or "-" for
 * standard input. Settings are "NAME=VALUE" strings that end with NULL, or NULL for none. */
HBEM_API hbem_status hbem_screen_load(hbem_context *context, const char *source,
                                      const char *const *settings, hbem_screen **screen);
/* The same for a file's text, held in a string. */
HBEM_API hbem_status hbem_screen_parse(hbem_context *context, const char *text,
                                       const char *const *settings, hbem_screen **screen);
/* The attractor of the maps x -> ratio A x + shift in R^n. Each A is n by n, by rows; NULL means
 * that none turns or reflects. */
HBEM_API hbem_status hbem_screen_create(hbem_context *context, int n, size_t map_count,
                                        const double *ratios, const double *matrices,
                                        const double *shifts, hbem_screen **screen);
HBEM_API void hbem_screen_free(hbem_screen *screen);

/* For a NULL screen these give NULL, 0 or NaN. Strings and arrays live as long as the screen. */
HBEM_API const char *hbem_screen_name(const hbem_screen *screen);
HBEM_API const char *hbem_screen_description(const hbem_screen *screen);
/* The whole definition with every number evaluated. hbem_screen_parse reads both back exactly. */
HBEM_API const char *hbem_screen_json(const hbem_screen *screen);
HBEM_API const char *hbem_screen_yaml(const hbem_screen *screen);
/* The number of coordinates of the screen's points. */
HBEM_API int hbem_screen_n(const hbem_screen *screen);
/* The default dimension D of the space that the waves live in; 0 for n > 3. */
HBEM_API int hbem_screen_ambient(const hbem_screen *screen);
/* Whether the screen, or a part of it, has a refractive index of its own. */
HBEM_API int hbem_screen_has_index(const hbem_screen *screen);
/* 0 for a union. */
HBEM_API size_t hbem_screen_map_count(const hbem_screen *screen);
HBEM_API int hbem_screen_is_homogeneous(const hbem_screen *screen);
HBEM_API double hbem_screen_dimension(const hbem_screen *screen);
HBEM_API double hbem_screen_diameter(const hbem_screen *screen);
HBEM_API const double *hbem_screen_barycentre(const hbem_screen *screen);
/* The maps, laid out as hbem_screen_create takes them. */
HBEM_API hbem_status hbem_screen_maps(hbem_context *context, const hbem_screen *screen,
                                      double *ratios, double *matrices, double *shifts);

/* ---- Options ----
 * Setters only store their value. The call that uses it checks it. Of a tolerance, a width h and a
 * level, at most one may be set. With none, solvers aim at 1e-4 within a budget of about half a
 * minute on two cores, and integrals are computed to 1e-10. NULL options mean the defaults. */

typedef struct hbem_options hbem_options;

typedef enum { HBEM_RULE_BARYCENTRE = 0, HBEM_RULE_HIGH_ORDER = 1 } hbem_rule;
typedef enum {
    HBEM_SOLVER_AUTO = 0,
    HBEM_SOLVER_DENSE = 1,
    HBEM_SOLVER_RECURSIVE = 2
} hbem_solver_kind;

HBEM_API hbem_status hbem_options_create(hbem_context *context, hbem_options **options);
HBEM_API void hbem_options_free(hbem_options *options);
HBEM_API hbem_status hbem_options_set_tolerance(hbem_options *options, double tolerance);
HBEM_API hbem_status hbem_options_set_h(hbem_options *options, double h);
/* h = diameter (largest ratio)^level, for each part of a union. */
HBEM_API hbem_status hbem_options_set_level(hbem_options *options, int level);

/* For solvers. All but the first need a given mesh. */
HBEM_API hbem_status hbem_options_set_ambient(hbem_options *options, int ambient);
HBEM_API hbem_status hbem_options_set_h_quad(hbem_options *options, double h_quad);
HBEM_API hbem_status hbem_options_set_quad_level(hbem_options *options, int quad_level);
HBEM_API hbem_status hbem_options_set_rule(hbem_options *options, hbem_rule rule);
HBEM_API hbem_status hbem_options_set_solver(hbem_options *options, hbem_solver_kind solver);
/* Collocation in place of Galerkin, at each element's image of the fixed point of this map. */
HBEM_API hbem_status hbem_options_set_collocation(hbem_options *options, int map);

/* For solvers. The refractive index N of every part that has none of its own: it is then a
 * penetrable medium, with Re N > 0, and Im N > 0 if it absorbs. The default D becomes n. */
HBEM_API hbem_status hbem_options_set_index(hbem_options *options, double re, double im);

/* For solvers. Nonzero makes the flat screen an opening in a rigid plane, where the last coordinate
 * is 0. Scattered and far fields are then the diffracted part, and the total field includes the
 * reflected wave. The plane itself counts as on the side that a wave comes from. */
HBEM_API hbem_status hbem_options_set_aperture(hbem_options *options, int is_aperture);

/* For integrals and meshes: the invariant measure, in place of the screen's own. */
HBEM_API hbem_status hbem_options_set_weights(hbem_options *options, size_t count,
                                              const double *weights);
/* The measure of y in a double integral. */
HBEM_API hbem_status hbem_options_set_second_weights(hbem_options *options, size_t count,
                                                     const double *weights);
/* The chaos game in place of a rule. */
HBEM_API hbem_status hbem_options_set_chaos(hbem_options *options, uint64_t samples, uint64_t seed);
HBEM_API hbem_status hbem_options_set_c_osc(hbem_options *options, double c_osc);
/* Bounds on |grad f| and on the 2-norm of f's Hessian, which give the barycentre rule's a-priori
 * error bound. NaN for one that is not known. */
HBEM_API hbem_status hbem_options_set_derivative_bounds(hbem_options *options, double gradient,
                                                        double hessian);

/* ---- Geometry ---- */

typedef enum {
    HBEM_HULL_DISJOINT = 0,
    HBEM_DISJOINT = 1,
    HBEM_TOUCHING = 2,
    HBEM_OVERLAPPING = 3
} hbem_separation;

/* The least distances between first-level pieces and between their convex hulls. An overlapping
 * screen loads and can be examined, but solvers and integrals refuse it. */
HBEM_API hbem_status hbem_screen_separation(hbem_context *context, const hbem_screen *screen,
                                            hbem_separation *separation, double *gap,
                                            double *hull_gap);
/* The same for the hulls of the mesh's elements, and from each map's fixed point to them. */
HBEM_API hbem_status hbem_screen_mesh_gaps(hbem_context *context, const hbem_screen *screen,
                                           const hbem_options *options, double *hull_gap,
                                           double *fixed_point_gaps);
/* The length, area or volume in R^n, with n that of hbem_screen_n: 0 unless the dimension is n.
 * The estimate is relative, and may be NULL. */
HBEM_API hbem_status hbem_screen_volume(hbem_context *context, const hbem_screen *screen,
                                        double *volume, double *error_estimate);
/* One point a map. */
HBEM_API hbem_status hbem_screen_fixed_points(hbem_context *context, const hbem_screen *screen,
                                              double *points);
/* The exponents t from which the potential at each fixed point, and the energy, diverge. */
HBEM_API hbem_status hbem_screen_thresholds(hbem_context *context, const hbem_screen *screen,
                                            const hbem_options *options, double *potentials,
                                            double *energy);

/* The number of elements of the mesh that the options name, without building them. */
HBEM_API hbem_status hbem_mesh_count(hbem_context *context, const hbem_screen *screen,
                                     const hbem_options *options, double *count);
/* Elements first to first + count - 1, from 0, in the order of their words. A barycentre has
 * hbem_screen_n coordinates. Any output may be NULL. */
HBEM_API hbem_status hbem_mesh_elements(hbem_context *context, const hbem_screen *screen,
                                        const hbem_options *options, size_t first, size_t count,
                                        double *barycentres, double *diameters, double *weights);

/* ---- Integrals, for measures of total mass 1 ---- */

/* Fills values[i] = f(x_i), or f(x_i, y_i) for a double integral; y is NULL otherwise. Several
 * OpenMP threads call it at once. A nonzero return cancels the integral. */
typedef int (*hbem_integrand)(void *user, size_t count, const double *x, const double *y,
                              hbem_complex *values);

/* NaN stands for what is not known. Errors are absolute; the chaos game's estimate is its standard
 * error. */
typedef struct {
    hbem_complex value;
    double nodes;
    double error_bound;
    double error_estimate;
    /* Why there is no error bound: a constant string, or NULL. */
    const char *no_bound_reason;
} hbem_integral;

HBEM_API hbem_status hbem_integrate(hbem_context *context, const hbem_screen *screen,
                                    const hbem_options *options, hbem_integrand f, void *user,
                                    hbem_integral *integral);
HBEM_API hbem_status hbem_integrate_double(hbem_context *context, const hbem_screen *x_screen,
                                           const hbem_screen *y_screen, const hbem_options *options,
                                           hbem_integrand f, void *user, hbem_integral *integral);
/* Of |x - y|^-t, or log|x - y| for t = 0: with y the fixed point of a map, and over x and y. */
HBEM_API hbem_status hbem_integrate_potential(hbem_context *context, const hbem_screen *screen,
                                              const hbem_options *options, double t, int map,
                                              hbem_integral *integral);
HBEM_API hbem_status hbem_integrate_energy(hbem_context *context, const hbem_screen *screen,
                                           const hbem_options *options, double t,
                                           hbem_integral *integral);
/* Of the Green's function of the ambient space, over x and y. */
HBEM_API hbem_status hbem_integrate_helmholtz(hbem_context *context, const hbem_screen *screen,
                                              const hbem_options *options, double wavenumber,
                                              hbem_integral *integral);

/* ---- Incident waves, numbered from 0 in the order added ---- */

typedef struct hbem_waves hbem_waves;

/* Fills values[i] with the field at point i. It is called on the calling thread, for as long as the
 * solution lives. A nonzero return cancels the call. */
typedef int (*hbem_field_callback)(void *user, size_t count, const double *points,
                                   hbem_complex *values);

HBEM_API hbem_status hbem_waves_create(hbem_context *context, int ambient, hbem_waves **waves);
HBEM_API void hbem_waves_free(hbem_waves *waves);
/* A plane wave that travels in this direction, which may have any length. */
HBEM_API hbem_status hbem_waves_add_plane(hbem_context *context, hbem_waves *waves,
                                          const double *direction);
HBEM_API hbem_status hbem_waves_add_source(hbem_context *context, hbem_waves *waves,
                                           const double *position);
HBEM_API hbem_status hbem_waves_add_field(hbem_context *context, hbem_waves *waves,
                                          hbem_field_callback field, void *user);
/* An aperture needs to know where a field comes from: side is 1 where the last coordinate is
 * positive, and -1 where it is negative. */
HBEM_API hbem_status hbem_waves_add_field_from(hbem_context *context, hbem_waves *waves,
                                               hbem_field_callback field, void *user, int side);

/* ---- Scattering ---- */

typedef struct hbem_solver hbem_solver;
typedef struct hbem_solution hbem_solution;

typedef enum {
    HBEM_STAGE_MESH = 0,
    HBEM_STAGE_ASSEMBLY = 1,
    HBEM_STAGE_SOLVE = 2,
    HBEM_STAGE_FAR_FIELD = 3,
    HBEM_STAGE_NEAR_FIELD = 4
} hbem_stage;

/* Checks what hbem_solver_create and hbem_solve would, quickly, and predicts their floating-point
 * operations and memory, the waves' charges included: roughly so, but for the dense solver. Waves
 * and outputs may be NULL. */
HBEM_API hbem_status hbem_solver_plan(hbem_context *context, const hbem_screen *screen,
                                      const hbem_options *options, double wavenumber,
                                      const hbem_waves *waves, double *operations, double *bytes);
/* Solvers of one screen share the work that does not depend on the wavenumber. */
HBEM_API hbem_status hbem_solver_create(hbem_context *context, const hbem_screen *screen,
                                        const hbem_options *options, double wavenumber,
                                        hbem_solver **solver);
HBEM_API void hbem_solver_free(hbem_solver *solver);

/* The number of elements and the width of a given mesh; NaN for the limit h -> 0. */
HBEM_API double hbem_solver_elements(const hbem_solver *solver);
HBEM_API double hbem_solver_h(const hbem_solver *solver);
/* What is in use: never HBEM_SOLVER_AUTO. */
HBEM_API hbem_solver_kind hbem_solver_used(const hbem_solver *solver);
/* The name of that method, as a constant string. Later releases may add names. */
HBEM_API const char *hbem_solver_method(const hbem_solver *solver);
HBEM_API hbem_rule hbem_solver_rule(const hbem_solver *solver);
/* Wall time so far, that of the solver's solutions included. */
HBEM_API double hbem_solver_seconds(const hbem_solver *solver, hbem_stage stage);

/* The system's matrix on a given mesh, by columns: hbem_mesh_count squared entries. Entry (m, n) is
 * the mean of the Green's function over elements m and n. */
HBEM_API hbem_status hbem_assemble(hbem_context *context, const hbem_screen *screen,
                                   const hbem_options *options, double wavenumber,
                                   hbem_complex *matrix);

/* The waves are copied. Many in one call cost little more than one. */
HBEM_API hbem_status hbem_solve(hbem_context *context, hbem_solver *solver, const hbem_waves *waves,
                                hbem_solution **solution);
HBEM_API void hbem_solution_free(hbem_solution *solution);

/* In the limit h -> 0, an evaluation refines the solver until its own values meet the tolerance,
 * and gives the relative error estimate of the worst wave. On a given mesh that estimate is NaN.
 * Outputs hold all values for the first wave, then all for the second. Estimates may be NULL. */

/* Directions may have any length. The error is relative to the largest value, or to the root mean
 * square over all directions if that is larger. */
HBEM_API hbem_status hbem_far_field(hbem_context *context, hbem_solution *solution, size_t count,
                                    const double *directions, hbem_complex *values,
                                    double *error_estimate);
/* One value a wave: its far field in the direction that it came from. All must be plane waves. The
 * error is relative to the largest value, or to the largest root mean square over all directions.
 */
HBEM_API hbem_status hbem_backscatter(hbem_context *context, hbem_solution *solution,
                                      hbem_complex *values, double *error_estimate);
/* The error is relative to the largest scattered value. The total may be NULL; at a point source it
 * is NaN. */
HBEM_API hbem_status hbem_near_field(hbem_context *context, hbem_solution *solution, size_t count,
                                     const double *points, hbem_complex *scattered,
                                     hbem_complex *total, double *error_estimate);
/* Takes one wave's fields at points first to first + count - 1, all counted from 0. It runs on the
 * calling thread, and must not use the solver. A nonzero return cancels the evaluation. */
typedef int (*hbem_near_field_callback)(void *user, size_t wave, size_t first, size_t count,
                                        const hbem_complex *scattered, const hbem_complex *total);
/* hbem_near_field for more values than memory holds: it hands them over a batch at a time. */
HBEM_API hbem_status hbem_stream_near_field(hbem_context *context, hbem_solution *solution,
                                            size_t count, const double *points,
                                            hbem_near_field_callback callback, void *user,
                                            double *error_estimate);
/* One of each a wave, from the solver as the evaluations so far have refined it. Extinction is NaN
 * for all but plane waves. Unless the last evaluation met the tolerance, they are held to it. */
HBEM_API hbem_status hbem_cross_sections(hbem_context *context, hbem_solution *solution,
                                         double *scattering, double *extinction);
/* One a wave, from the field inside the media, and 0 without any. For a plane wave it is the
 * extinction less the scattering. It is held to twice the tolerance, relative to its sum with the
 * scattering. */
HBEM_API hbem_status hbem_absorption_cross_sections(hbem_context *context, hbem_solution *solution,
                                                    double *absorption);
/* For an aperture, one a wave: the integral of |far field|^2 over the directions beyond it. */
HBEM_API hbem_status hbem_transmission_cross_sections(hbem_context *context,
                                                      hbem_solution *solution,
                                                      double *transmission);
/* The charge of each element of the mesh that the options name, in the order of
 * hbem_mesh_elements. Where that mesh is finer than the solution's, an element's charge is shared
 * out by measure. */
HBEM_API hbem_status hbem_charges(hbem_context *context, hbem_solution *solution,
                                  const hbem_options *mesh, hbem_complex *charges);

/* ---- Capacity ---- */

/* The logarithmic capacity for D = 2. For D = 3, that of a ball is its radius. The estimate is
 * relative. With a mesh, `charges` receives the equilibrium charge of its elements, of total 1;
 * otherwise both are NULL. */
HBEM_API hbem_status hbem_capacity(hbem_context *context, const hbem_screen *screen,
                                   const hbem_options *options, double *capacity,
                                   double *error_estimate, const hbem_options *mesh,
                                   double *charges);

/* ---- For bindings to other languages ---- */

/* The words that messages use for each setting, counting from 0; NULL past the last. Their number
 * and order may change between releases. */
HBEM_API const char *hbem_term(size_t index);
/* Other words, one for each of those, with NULL where the library's will do. They are not copied.
 * NULL in place of the list restores them all. */
HBEM_API hbem_status hbem_context_set_terms(hbem_context *context, size_t count,
                                            const char *const *terms);
/* A size such as "500MB" or "1.5 GiB". */
HBEM_API hbem_status hbem_parse_bytes(hbem_context *context, const char *text, double *bytes);
/* Refuses an allocation of the caller's as the library would its own. `what` starts the message. */
HBEM_API hbem_status hbem_require_memory(hbem_context *context, double bytes, const char *what);
/* A unit vector for each pair of angles: (sin theta cos phi, sin theta sin phi, cos theta), or
 * (cos theta, sin theta) if phi_deg is NULL. Multiples of 90 degrees give exact zeros. */
HBEM_API hbem_status hbem_directions(hbem_context *context, size_t count, const double *theta_deg,
                                     const double *phi_deg, double *directions);

#ifdef __cplusplus
}
#endif

#endif
