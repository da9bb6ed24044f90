#include <gsl/gsl_sf_bessel.h>
#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

#include "api/scattering.h"
#include "solver/dense/assembly.h"
#include "solver/support/scatter.h"

static Context context;

static Matrix assembled(const hbem_screen *screen, const Case *problem) {
    hbem_options *options = case_options(&context, problem);
    double count = 0;
    Matrix matrix;
    ASSERT_OK(&context, hbem_mesh_count(&context, screen, options, &count));
    ASSERT_OK(&context, matrix_create(&context, COMPLEX, (size_t)count, (size_t)count, &matrix));
    ASSERT_OK(&context,
              hbem_assemble(&context, screen, options, problem->k, (hbem_complex *)matrix.data));
    hbem_options_free(options);
    return matrix;
}

static void make_elements(const hbem_screen *screen, const Case *problem, Elements *elements) {
    hbem_options *options = case_options(&context, problem);
    Scatterer *scatterer = NULL;
    Settings settings;
    ASSERT_OK(&context, read_settings(&context, screen, options, &scatterer, &settings));
    const Problem framed = problem_create(scatterer->shape, scatterer->ambient, problem->k);
    ASSERT_OK(&context, elements_create(&context, &framed, &settings.discretisation, elements));
    hbem_options_free(options);
}

static double complex green(int n, double k, double r) {
    return n == 1 ? 0.25 * I * (gsl_sf_bessel_J0(k * r) + I * gsl_sf_bessel_Y0(k * r))
                  : cexp(I * k * r) / (4 * M_PI * r);
}

enum { MOST_NODES = 2000 };

typedef struct {
    size_t count;
    double points[3 * MOST_NODES], weights[MOST_NODES];
} Listing;

static void list_mesh(const hbem_screen *screen, int level, Listing *listing) {
    const hbem_options options = {.level = {true, level}};
    double count = 0;
    ASSERT_OK(&context, hbem_mesh_count(&context, screen, &options, &count));
    ck_assert_double_le(count, MOST_NODES);
    listing->count = (size_t)count;
    ASSERT_OK(&context, hbem_mesh_elements(&context, screen, &options, 0, listing->count,
                                           listing->points, NULL, listing->weights));
}

/* The iterated barycentre rule, term by term. An element's nodes follow each other, and their
 * weights add up to its own.
 */
static void check_against_plain_sums(const hbem_screen *screen, int level) {
    static Listing elements;
    static Listing nodes;
    static size_t first[MOST_NODES + 1];
    const int n = hbem_screen_n(screen);
    list_mesh(screen, level, &elements);
    list_mesh(screen, level + 1, &nodes);
    for (size_t e = 0, node = 0; e < elements.count; first[++e] = node) {
        for (double left = elements.weights[e]; left > 1e-12; node++) {
            left -= nodes.weights[node];
        }
    }
    Matrix matrix = assembled(screen, &(Case){.k = 9, .level = level, .quad_level_plus_one = 2});
    double worst = 0;
    for (size_t e = 0; e < elements.count * elements.count; e++) {
        const size_t row = e % elements.count;
        const size_t column = e / elements.count;
        double complex sum = 0;
        for (size_t i = first[row]; i < first[row + 1] && row != column; i++) {
            for (size_t j = first[column]; j < first[column + 1]; j++) {
                const double r =
                    vector_distance(n, nodes.points + i * (size_t)n, nodes.points + j * (size_t)n);
                sum += nodes.weights[i] * nodes.weights[j] * green(n, 9, r);
            }
        }
        sum /= elements.weights[row] * elements.weights[column];
        worst = row == column ? worst
                              : fmax(worst, cabs(*complex_entry(&matrix, row, column) / sum - 1));
    }
    ck_assert_double_lt(worst, 2e-12);
    matrix_free(&matrix);
}

/* Symmetric, with a child that is turned, one that is reflected, and two sizes. */
static const char *const TURNED_CROSS =
    "maps: [{ratio: 0.3, shift: [0.35, 0.35]}, {ratio: 0.2, shift: [0, 0]},"
    " {ratio: 0.2, shift: [1, 0], rotation_deg: 90}, {ratio: 0.2, shift: [0, 1], reflect: true},"
    " {ratio: 0.2, shift: [0.8, 0.8]}]";

/* The dust, as if its mirror images were alike, would be wrong in the ninth digit. */
static const char *const NEARLY_DUST =
    "maps: [{ratio: 0.3, shift: [0, 0]}, {ratio: 0.3, shift: [0.7, 0]},"
    " {ratio: 0.3, shift: [0, 0.7]}, {ratio: 0.3, shift: [0.7, 0.700000001]}]";

static const struct {
    const char *screen; /* NULL for a seeded one */
    int n, level;
} plain_cases[] = {{"cantor-set", 1, 8},
                   {"uneven-cantor", 1, 10},
                   {"twisted-dust", 2, 6},
                   {"koch-curve", 2, 4},
                   {NULL, 1, 6},
                   {NULL, 2, 3},
                   {"cantor-dust", 2, 4},
                   {"sierpinski-triangle", 2, 5},
                   {"koch-snowflake", 2, 4},
                   {TURNED_CROSS, 2, 4},
                   {NEARLY_DUST, 2, 4},
                   {"sierpinski-tetrahedron", 3, 4}};

START_TEST(entries_match_plain_sums) {
    const int n = plain_cases[_i].n;
    hbem_screen *screen = plain_cases[_i].screen ? make_screen(plain_cases[_i].screen, NULL)
                                                 : seeded_screen((unsigned)n, n, 1, NULL, 0);
    check_against_plain_sums(screen, plain_cases[_i].level);
    hbem_screen_free(screen);
}

/* Enough nodes that blocks of many sizes are turned and transposed, and long columns streamed. */
START_TEST(the_lower_triangle_is_that_of_the_symmetric_matrix) {
    const char *names[] = {"sierpinski-triangle", "cantor-set"};
    hbem_screen *screen = make_screen(names[_i], NULL);
    const Case problem = {.k = 9, .level = _i == 0 ? 6 : 11};
    Matrix whole = assembled(screen, &problem);
    Elements elements;
    make_elements(screen, &problem, &elements);
    Matrix lower;
    ASSERT_OK(&context, matrix_create(&context, COMPLEX, whole.rows, whole.rows, &lower));
    const AssemblyTarget target = whole_target(&lower, true);
    ASSERT_OK(&context, assemble(&context, &elements, &target));
    size_t wrong = 0;
    for (size_t j = 0; j < whole.rows; j++) {
        for (size_t i = j; i < whole.rows; i++) {
            const double complex entry = *complex_entry(&whole, i, j);
            wrong += entry != *complex_entry(&whole, j, i) || entry == 0 ||
                     !(cabs(*complex_entry(&lower, i, j) - entry) < 1e-12 * cabs(entry));
        }
    }
    ck_assert_uint_eq(wrong, 0);
    elements_free(&elements);
    matrix_free(&lower);
    matrix_free(&whole);
    hbem_screen_free(screen);
}

START_TEST(threads_change_no_bit) {
    hbem_screen *screen = make_screen("twisted-dust", NULL);
    for (hbem_rule rule = HBEM_RULE_BARYCENTRE; rule <= HBEM_RULE_HIGH_ORDER; rule++) {
        const Case problem = {.k = 9, .level = rule == HBEM_RULE_BARYCENTRE ? 7 : 4, .rule = rule};
        omp_set_num_threads(1);
        Matrix alone = assembled(screen, &problem);
        omp_set_num_threads(3);
        Matrix shared = assembled(screen, &problem);
        ck_assert_int_eq(
            memcmp((void *)alone.data, (void *)shared.data, alone.rows * alone.rows * 16), 0);
        matrix_free(&alone);
        matrix_free(&shared);
    }
    hbem_screen_free(screen);
}

static size_t global_index(const CyclicSlice *slice, size_t local) {
    return (local / slice->block * slice->processes + slice->process) * slice->block +
           local % slice->block;
}

static size_t local_count(const CyclicSlice *slice, size_t order) {
    size_t count = 0;
    while (global_index(slice, count) < order) {
        count++;
    }
    return count;
}

START_TEST(block_cyclic_shares_hold_the_same_entries) {
    hbem_screen *screen = make_screen("sierpinski-triangle", NULL);
    const Case problem = {.k = 9, .level = 5};
    Matrix whole = assembled(screen, &problem);
    Elements elements;
    make_elements(screen, &problem, &elements);
    for (size_t process = 0; process < 6; process++) {
        AssemblyTarget target = {.rows = {32, 2, process % 2}, .columns = {32, 3, process / 2}};
        Matrix *own = &target.matrix;
        ASSERT_OK(&context, matrix_create(&context, COMPLEX, local_count(&target.rows, whole.rows),
                                          local_count(&target.columns, whole.rows), own));
        ASSERT_OK(&context, assemble(&context, &elements, &target));
        double worst = 0;
        for (size_t e = 0; e < own->rows * own->columns; e++) {
            const double complex expected =
                *complex_entry(&whole, global_index(&target.rows, e % own->rows),
                               global_index(&target.columns, e / own->rows));
            worst =
                fmax(worst, cabs(*complex_entry(own, e % own->rows, e / own->rows) / expected - 1));
        }
        ck_assert_double_lt(worst, 1e-12);
        matrix_free(own);
    }
    elements_free(&elements);
    matrix_free(&whole);
    hbem_screen_free(screen);
}

Suite *test_suite(void) {
    Suite *suite =
        SUITE_OF("assembly", threads_change_no_bit, block_cyclic_shares_hold_the_same_entries);
    add_loop_test(suite, entries_match_plain_sums, sizeof plain_cases / sizeof *plain_cases);
    add_loop_test(suite, the_lower_triangle_is_that_of_the_symmetric_matrix, 2);
    return suite;
}
