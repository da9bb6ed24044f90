#include <math.h>
#include <string.h>

#include "core/random.h"
#include "geometry/polytope.h"
#include "quadrature/bench.h"

typedef struct {
    hbem_separation separation;
    double gap, hull_gap, mesh_gap, point_gaps[8];
} Gaps;

/* Only beyond the plane may a hull need more vertices than it is given. */
static void check_note(void *screen, const char *note) {
    ck_assert_msg(hbem_screen_n(screen) > 2 && !strstr(note, "the gap is"), "%s", note);
}

static Gaps measure(const hbem_screen *screen, int level) {
    hbem_context *context = bench_context();
    Gaps gaps = {0};
    ASSERT_OK(hbem_context_set_notes(context, check_note, (void *)screen));
    ASSERT_OK(hbem_screen_separation(context, screen, &gaps.separation, &gaps.gap, &gaps.hull_gap));
    ASSERT_OK(
        hbem_screen_mesh_gaps(context, screen, at_level(level), &gaps.mesh_gap, gaps.point_gaps));
    return gaps;
}

/* Gibbs, Hewett and Moiola, the table of separation parameters. */
START_TEST(examples_match_the_papers_table) {
    Gaps gaps = measure(bench_screen("cantor-dust"), 6);
    ck_assert_int_eq(gaps.separation, HBEM_HULL_DISJOINT);
    ASSERT_CLOSE(gaps.gap, 1.0 / 3, 1e-13);
    ASSERT_CLOSE(gaps.hull_gap, 1.0 / 3, 1e-13);
    ASSERT_CLOSE(gaps.mesh_gap, 1.0 / 3, 1e-13);
    ASSERT_CLOSE(gaps.point_gaps[3], 2.0 / 3, 1e-13);

    const double rho = 0.41;
    gaps = measure(bench_screen("triangle-dust"), 6);
    ck_assert_int_eq(gaps.separation, HBEM_DISJOINT);
    ck_assert_double_eq(gaps.hull_gap, 0);
    ck_assert_double_ge(gaps.mesh_gap, (1 - rho - 3 * rho * rho) / (2 * sqrt(3)) - 1e-14);
    ck_assert_double_ge(gaps.gap, gaps.mesh_gap - 1e-14);
    ASSERT_CLOSE(gaps.point_gaps[3], sqrt(1.0 / 3 - rho + pow(rho, 2) - pow(rho, 3) + pow(rho, 4)),
                 1e-13);

    gaps = measure(bench_screen("speckled-dust"), 6);
    ck_assert_int_eq(gaps.separation, HBEM_DISJOINT);
    ck_assert_double_eq(gaps.hull_gap, 0);
    ASSERT_CLOSE(gaps.gap, M_SQRT2 / 27, 1e-13);
    ASSERT_CLOSE(gaps.mesh_gap, M_SQRT2 / 27, 1e-13);
    ASSERT_CLOSE(gaps.point_gaps[4], 5 * M_SQRT2 / 117, 1e-13);
    ck_assert_double_eq(measure(bench_screen("speckled-dust"), 1).point_gaps[4], 0);

    gaps = measure(bench_screen("vicsek"), 6);
    ck_assert_int_eq(gaps.separation, HBEM_TOUCHING);
    ck_assert(gaps.gap == 0 && gaps.hull_gap == 0 && gaps.mesh_gap == 0);
    ASSERT_CLOSE(gaps.point_gaps[4], 1 / (3 * M_SQRT2), 1e-13);
}

START_TEST(connected_screens_touch) {
    const char *names[] = {"interval",        "square",         "sierpinski-carpet",
                           "koch-curve",      "koch-snowflake", "sierpinski-triangle",
                           "heighway-dragon", "cube",           "sierpinski-tetrahedron"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        const Gaps gaps = measure(bench_screen(names[i]), 5);
        ck_assert_msg(gaps.separation == HBEM_TOUCHING && gaps.gap == 0 && gaps.mesh_gap == 0,
                      "%s has a gap of %g", names[i], gaps.gap);
    }
}

START_TEST(narrow_gap_is_not_a_touch) {
    const Gaps gaps = measure(
        bench_screen("maps: [{ratio: 0.5 - 1e-11, shift: [0]}, {ratio: 0.5, shift: [0.5]}]"), 4);
    ck_assert_int_eq(gaps.separation, HBEM_HULL_DISJOINT);
    ASSERT_CLOSE(gaps.gap, 1e-11, 1e-4);
}

/* With two maps of weight 1/2, the first piece holds the nodes up to half the mass. Each node is
 * within h of all of its element. */
START_TEST(random_gaps_match_a_plain_search) {
    for (int trial = 0; trial < 12; trial++) {
        const hbem_screen *screen = random_screen((uint64_t)trial, 1 + trial % 4, 2, 1e-3, 5);
        const double h = 1e-4 * hbem_screen_diameter(screen);
        hbem_options *options = at_width(h);
        ASSERT_OK(hbem_options_set_weights(options, 2, (const double[]){0.5, 0.5}));
        const PlainNodes nodes = plain_nodes(screen, options);
        size_t split = 0;
        for (double mass = 0; mass < 0.5 - 1e-12; split++) {
            mass += nodes.weights[split];
        }
        double least = INFINITY;
        for (size_t i = 0; i < split; i++) {
            for (size_t j = split; j < nodes.count; j++) {
                least = fmin(least, node_distance(&nodes, i, &nodes, j));
            }
        }
        const Gaps gaps = measure(screen, 3);
        ck_assert_int_eq(gaps.separation, HBEM_HULL_DISJOINT);
        ck_assert_double_eq_tol(gaps.gap, least, 2 * h);
        const double margin = nodes.n > 2 ? 1e-5 : 1e-12;
        ck_assert_double_le(gaps.hull_gap, gaps.mesh_gap * (1 + margin));
        ck_assert_double_le(gaps.mesh_gap, gaps.gap * (1 + margin));
        ck_assert_double_le(gaps.mesh_gap, fmin(gaps.point_gaps[0], gaps.point_gaps[1]));
    }
}

START_TEST(union_takes_the_least_of_its_gaps) {
    Gaps gaps = measure(bench_screen("parts: [{screen: cantor-dust},"
                                     " {screen: cantor-set, shift: [1.1, 0.5]}]"),
                        2);
    ASSERT_CLOSE(gaps.hull_gap, 0.1, 1e-13);
    ASSERT_CLOSE(gaps.gap, hypot(0.1, 1.0 / 6), 1e-13);
    gaps =
        measure(bench_screen("parts: [{screen: cantor-set}, {screen: interval, shift: [5]}]"), 2);
    ck_assert_int_eq(gaps.separation, HBEM_TOUCHING);
}

START_TEST(distance_to_a_cube_is_exact_in_every_dimension) {
    uint64_t seed = 1;
    for (int trial = 0; trial < 400; trial++) {
        const int n = 1 + trial % MAX_DIMENSION;
        double corners[MAX_DIMENSION << MAX_DIMENSION];
        for (int i = 0; i < n << n; i++) {
            corners[i] = (i / n >> i % n & 1) - 0.5;
        }
        /* Many points lie only just outside. */
        const double beyond = pow(10, -(trial % 13));
        double point[MAX_DIMENSION];
        double exact = 0;
        for (int a = 0; a < n; a++) {
            point[a] = fmax(fmin(0.7 * random_signed(&seed), 0.5 + beyond), -0.5 - beyond);
            exact = hypot(exact, fmax(fabs(point[a]) - 0.5, 0));
        }
        Similarity identity;
        similarity_identity(n, &identity);
        const PolytopeDistance distance =
            polytope_distance(&(Polytope){(size_t)1 << n, corners, &identity},
                              &(Polytope){1, point, &identity}, INFINITY);
        ck_assert_double_eq_tol(distance.upper, exact, 4e-15);
        ck_assert_double_eq_tol(distance.lower, exact, 4e-15);
    }
}

START_TEST(fixed_points_and_thresholds_are_in_the_users_terms) {
    const hbem_screen *screen = bench_screen("uneven-cantor");
    hbem_options *options = bench_options();
    double points[2];
    double potentials[2];
    double energy = 0;
    ASSERT_OK(hbem_screen_fixed_points(bench_context(), screen, points));
    ck_assert(points[0] == 0 && points[1] == 1);
    ASSERT_OK(hbem_options_set_weights(options, 2, (const double[]){0.5, 0.5}));
    ASSERT_OK(hbem_screen_thresholds(bench_context(), screen, options, potentials, &energy));
    ASSERT_CLOSE(potentials[0], 1, 1e-12);
    ASSERT_CLOSE(potentials[1], 0.5, 1e-12);
    ASSERT_CLOSE(energy, log2((sqrt(17) - 1) / 2), 1e-12);
    ASSERT_REFUSED(hbem_screen_mesh_gaps(bench_context(), screen, NULL, &energy, NULL),
                   "give h or level");
    ASSERT_REFUSED(hbem_screen_fixed_points(bench_context(), screen, NULL), "nowhere");
}

Suite *test_suite(void) {
    return SUITE_OF("gap", examples_match_the_papers_table, connected_screens_touch,
                    narrow_gap_is_not_a_touch, random_gaps_match_a_plain_search,
                    union_takes_the_least_of_its_gaps,
                    distance_to_a_cube_is_exact_in_every_dimension,
                    fixed_points_and_thresholds_are_in_the_users_terms);
}
