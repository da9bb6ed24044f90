/* Scattering problems through the public API, in one call. Any failure fails the test. */
#ifndef HBEM_TESTS_SOLVER_SCATTER_H
#define HBEM_TESTS_SOLVER_SCATTER_H

#include <stdbool.h>

#include "hbem.h"
#include "solver/limit/mesh_sequence.h"
#include "solver/multiscale/top/multiscale_method.h"
#include "solver/recursive/recursive_method.h"
#include "support/harness.h"

enum { DIRECTION_COUNT = 40 };

/* A tolerance or a level, or with neither the default. Zeros elsewhere mean the defaults too. */
typedef struct {
    double k;
    double tolerance;
    int ambient;
    int level;
    int quad_level_plus_one;
    hbem_rule rule;
    hbem_solver_kind solver;
    int collocation_map;
    const Method *method;        /* in place of the choice */
    const struct TopSolver *top; /* likewise */
    double max_memory;
    const double *direction; /* the default is oblique */
    const double *source;
    hbem_field_callback field;
    void *user;
} Case;

typedef struct {
    hbem_context *context;
    hbem_solver *solver;
    hbem_solution *solution;
    int ambient;
    char notes[4096];
} Run;

#define ASSERT_OK(context, call)                                                                   \
    ck_assert_msg((call) == HBEM_OK, "%s", hbem_context_message(context))

/* A bundled name, or YAML. The setting may be NULL. */
hbem_screen *make_screen(const char *source, const char *setting);
/* Separated, with unequal ratios, odd angles and reflections; of dimension above n - 1. */
hbem_screen *seeded_screen(unsigned seed, int n, double scale, const double *shift, double angle);

hbem_options *case_options(hbem_context *context, const Case *problem);
void run_start(const hbem_screen *screen, const Case *problem, Run *run);
void run_end(Run *run);

/* DIRECTION_COUNT directions, spread evenly. */
void spread_directions(int ambient, double *directions);
/* Each returns the error estimate. */
double run_far_field(const Run *run, double complex *values);
double far_field_of(const hbem_screen *screen, const Case *problem, double complex *values);
double near_field_of(const hbem_screen *screen, const Case *problem, size_t count,
                     const double *points, double complex *scattered);
double capacity_of(const hbem_screen *screen, const Case *problem, double *capacity);

/* The largest difference, relative to the largest expected value. */
double relative_difference(size_t count, const double complex *actual,
                           const double complex *expected);

/* Runs a test for _i from 0 to count - 1. */
void add_loop_test(Suite *suite, const TTest *test, int count);

#endif
