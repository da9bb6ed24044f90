/* What the tests of the paper's rules share. Each of these fails the test if its call fails. */
#ifndef HBEM_TESTS_QUADRATURE_BENCH_H
#define HBEM_TESTS_QUADRATURE_BENCH_H

#include <complex.h>

#include "hbem.h"
#include "support/harness.h"

/* One a test, released with the screens and options below when the test's process ends. */
hbem_context *bench_context(void);

#define ASSERT_OK(call)                                                                            \
    ck_assert_msg((call) == HBEM_OK, "%s: %s", #call, hbem_context_message(bench_context()))
#define ASSERT_REFUSED(call, text) assert_refusal(call, text, __LINE__)
void assert_refusal(hbem_status status, const char *text, int line);

/* A bundled name, or YAML. */
const hbem_screen *bench_screen(const char *source);

/* Hull-disjoint, with unrelated ratios, odd angles and reflections. It lies within `scale` of the
 * point whose coordinates are all `offset`. */
const hbem_screen *random_screen(uint64_t seed, int n, size_t map_count, double scale,
                                 double offset);
void random_weights(uint64_t seed, size_t count, double *weights);

hbem_options *bench_options(void);
hbem_options *at_level(int level);
hbem_options *at_width(double h);

typedef struct {
    size_t count;
    int n;
    double *points, *weights;
} PlainNodes;

/* From the public listing of a mesh, which shares no code with the rules' own nodes. */
PlainNodes plain_nodes(const hbem_screen *screen, const hbem_options *options);
double node_distance(const PlainNodes *x, size_t i, const PlainNodes *y, size_t j);

static inline double complex value_of(hbem_integral integral) {
    return integral.value.re + integral.value.im * I;
}

#endif
