#include <math.h>

#include "core/random.h"
#include "geometry/construction/mesh_builder.h"
#include "quadrature/honest.h"
#include "quadrature/singular/pair_means.h"
#include "quadrature/singular/singular.h"
#include "quadrature/twins.h"

static PairMeans *means_of(Kernel kernel, double tolerance) {
    PairMeans *means = NULL;
    ASSERT_OK(pair_means_create(bench_context(), &kernel, tolerance, &means));
    return means;
}

static double complex mean_of(PairMeans *means, const PiecePair *pair) {
    double complex value = 0;
    ASSERT_OK(pair_means_compute(bench_context(), means, 1, pair, &value));
    return value;
}

static PiecePair seen_from(const Shape *shape, const double *point, double height) {
    PiecePair pair = {
        .first = shape, .size = shape->to_world.ratio, .height = height / shape->to_world.ratio};
    placement_identity(shape->n, &pair.placement);
    pair.placement.map.ratio = 0;
    similarity_apply_inverse(&shape->to_world, point, pair.placement.map.shift);
    return pair;
}

/* Its second derivative is log |x|. */
static long double twice_integrated_log(long double x) {
    return x == 0 ? 0 : x * x * (logl(fabsl(x)) / 2 - 0.75L);
}

/* Touching, nearly touching and far, with the second piece the smaller or the larger. */
START_TEST(intervals_of_any_sizes_have_their_exact_means) {
    enum { COUNT = 700 };
    const Shape *shapes[] = {SHAPE("interval"), SHAPE(UNEVEN_INTERVAL)};
    static PiecePair pairs[COUNT];
    static double complex values[COUNT];
    uint64_t seed = 1;
    for (size_t i = 0; i < COUNT; i++) {
        const double ratio = exp(3 * random_signed(&seed));
        const double gap = i % 10 == 0 ? 0 : exp(8 * random_signed(&seed) - 4);
        pairs[i] = (PiecePair){.first = shapes[i % 2], .second = shapes[i / 2 % 2], .size = 0.01};
        placement_identity(1, &pairs[i].placement);
        pairs[i].placement.map.ratio = ratio;
        pairs[i].placement.map.shift[0] = (1 + ratio) / 2 + gap;
    }
    PairMeans *means = means_of(kernel_power(0), 1e-11);
    ASSERT_OK(pair_means_compute(bench_context(), means, COUNT, pairs, values));
    for (size_t i = 0; i < COUNT; i++) {
        const long double ratio = pairs[i].placement.map.ratio;
        const long double gap = pairs[i].placement.map.shift[0] - (1 + ratio) / 2;
        const long double sum = twice_integrated_log(gap + 1 + ratio) + twice_integrated_log(gap) -
                                twice_integrated_log(gap + 1) - twice_integrated_log(gap + ratio);
        ck_assert_double_eq_tol(creal(values[i]), (double)(sum / ratio) + log(0.01), 1e-11);
    }
    ck_assert_double_eq(pair_means_truncation(means), 0);
    pair_means_free(means);
}
END_TEST

typedef struct {
    Similarity maps[64];
    double weights[64];
} Elements;

static void list_element(void *user, size_t index, const Piece *element, const Similarity *map,
                         double weight) {
    (void)element;
    Elements *elements = user;
    elements->maps[index] = *map;
    elements->weights[index] = weight;
}

/* A row at a time, so that later rows find classes solved. */
static double complex sum_of_entries(PairMeans *means, const Shape *shape, int level) {
    Mesh mesh;
    ASSERT_OK(mesh_create(bench_context(), shape, &(MeshWidths){.level = level}, &mesh));
    const size_t count = (size_t)mesh.pieces->elements;
    ck_assert_uint_le(count, 64);
    static Elements elements;
    piece_walk(mesh.pieces, 0, count, list_element, &elements);
    mesh_free(&mesh);
    double complex sum = 0;
    for (size_t i = 0; i < count; i++) {
        static PiecePair row[64];
        double complex values[64];
        for (size_t j = 0; j < count; j++) {
            row[j] = (PiecePair){shape,
                                 shape,
                                 elements.maps[i].ratio * shape->to_world.ratio,
                                 0,
                                 {.slack = 8 * shape->resolution / elements.maps[i].ratio}};
            similarity_relative(&elements.maps[i], &elements.maps[j], &row[j].placement.map);
        }
        ASSERT_OK(pair_means_compute(bench_context(), means, count, row, values));
        for (size_t j = 0; j < count; j++) {
            sum += elements.weights[i] * elements.weights[j] * values[j];
        }
    }
    return sum;
}

START_TEST(galerkin_entries_sum_to_the_whole) {
    const char *const names[] = {"sierpinski-triangle", "twisted-dust", "heighway-dragon"};
    for (size_t i = 0; i < 6; i++) {
        const Shape *shape = SHAPE(names[i / 2]);
        const int ambient = 2 + (int)(i % 2);
        const double wavenumber = i % 2 ? 1 : 12;
        Estimate whole;
        ASSERT_OK(
            singular_helmholtz(bench_context(), shape, shape, ambient, wavenumber, 1e-9, &whole));
        PairMeans *means = means_of(kernel_green(ambient, wavenumber), 1e-9);
        ck_assert_double_lt(cabs(sum_of_entries(means, shape, 3) - whole.value),
                            2e-9 * whole.modulus);
        ck_assert_double_eq(pair_means_truncation(means), 0);
        pair_means_free(means);
    }
}
END_TEST

/* The integral of 1 / r over [0, x] by [0, y], from a height z above the origin. */
static double corner_potential(double x, double y, double z) {
    if (x == 0 || y == 0) {
        return 0;
    }
    const double r = sqrt(x * x + y * y + z * z);
    return x * asinh(y / hypot(x, z)) + y * asinh(x / hypot(y, z)) - z * atan(x * y / (z * r));
}

START_TEST(the_potential_of_a_square_holds_at_any_height) {
    const Shape *square = SHAPE(TURNED_SQUARE);
    const double heights[] = {0, 1e-14, 1e-7, 0.01, 3};
    const double points[][2] = {{0, 0}, {0.5, 0.5}, {0.3141, 0.2718}, {1 + 1e-9, 0.4}, {-2, 0.1}};
    PairMeans *means = means_of(kernel_power(1), 1e-10);
    for (size_t i = 0; i < 25; i++) {
        const double x = points[i / 5][0];
        const double y = points[i / 5][1];
        const double z = heights[i % 5];
        const PiecePair pair = seen_from(square, points[i / 5], z);
        ASSERT_CLOSE(mean_of(means, &pair),
                     corner_potential(x, y, z) + corner_potential(1 - x, y, z) +
                         corner_potential(x, 1 - y, z) + corner_potential(1 - x, 1 - y, z),
                     1e-10);
    }
    pair_means_free(means);
}
END_TEST

/* What lies within rounding of a point of this dust still holds 1e-4 of the potential. */
START_TEST(a_point_on_a_thin_set_is_solved_for) {
    const Shape *dust = SHAPE("cantor-dust");
    Estimate exact;
    ASSERT_OK(singular_potential(bench_context(), dust, 0, 1, 1e-12, &exact));
    PairMeans *means = means_of(kernel_power(1), 1e-10);
    const PiecePair pair = seen_from(dust, (const double[]){1, 1}, 0);
    ASSERT_CLOSE(mean_of(means, &pair), exact.value, 1e-10);
    pair_means_free(means);
}
END_TEST

START_TEST(a_rule_integrates_waves_and_near_sources) {
    const Shape *square = SHAPE(SQUARE_OF_PARTS);
    const double size = square->to_world.ratio;
    const double wavenumber = 45;
    const Kernel kernel = kernel_green(3, wavenumber);
    PairMeans *means = means_of(kernel, 1e-9);
    Pool pool = {0};
    Cloud nodes;
    ASSERT_OK(pair_means_rule(bench_context(), means, &pool, square, size, 1.1, &nodes));
    const PiecePair source = seen_from(square, (const double[]){1.06, 1.06}, 0);
    double complex plane = 0;
    double complex spherical = 0;
    for (size_t i = 0; i < nodes.count; i++) {
        double node[MAX_DIMENSION];
        double point[MAX_DIMENSION];
        cloud_get(&nodes, i, node);
        similarity_apply(&square->to_world, node, point);
        const double r = hypot(point[0] - 1.06, point[1] - 1.06);
        plane += nodes.weights[i] * cexp(I * wavenumber * point[0]);
        spherical += nodes.weights[i] * cexp(I * wavenumber * r) / (4 * M_PI * r);
    }
    ck_assert_double_lt(cabs(plane - (cexp(I * wavenumber) - 1) / (I * wavenumber)), 1e-9);
    ck_assert_double_lt(cabs(spherical - mean_of(means, &source)), 1e-10);
    ASSERT_REFUSED(pair_means_rule(bench_context(), means, &pool, square, 1e9, 2, &nodes),
                   "wavelengths across");
    pool_free(&pool);
    pair_means_free(means);
}
END_TEST

START_TEST(a_divergent_mean_is_refused) {
    const Shape *shape = SHAPE("cantor-set");
    PairMeans *means = means_of(kernel_green(3, 1), 1e-6);
    PiecePair pair = {.first = shape, .second = shape, .size = 1};
    placement_identity(1, &pair.placement);
    double complex value = 0;
    ASSERT_REFUSED(pair_means_compute(bench_context(), means, 1, &pair, &value), "diverges");
    pair_means_free(means);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("pair means", intervals_of_any_sizes_have_their_exact_means,
                    galerkin_entries_sum_to_the_whole,
                    the_potential_of_a_square_holds_at_any_height,
                    a_point_on_a_thin_set_is_solved_for, a_rule_integrates_waves_and_near_sources,
                    a_divergent_mean_is_refused);
}
