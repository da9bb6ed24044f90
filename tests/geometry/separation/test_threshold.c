#include <math.h>

#include "geometry/separation/threshold.h"
#include "quadrature/honest.h"

static double two_measure_threshold(const char *source, const double *first, const double *second) {
    const Shape *shape = SHAPE(source);
    const Shape *x = NULL;
    const Shape *y = NULL;
    Pool pool = {0};
    ASSERT_OK(shape_with_weights(bench_context(), &pool, shape, shape->child_count, first, &x));
    ASSERT_OK(shape_with_weights(bench_context(), &pool, shape, shape->child_count, second, &y));
    double threshold = 0;
    ASSERT_OK(energy_threshold(bench_context(), x, y, &threshold));
    pool_free(&pool);
    return threshold;
}

START_TEST(the_hausdorff_measure_diverges_at_its_dimension) {
    for (size_t i = 0; hbem_bundled_screen(i); i++) {
        const Shape *shape = SHAPE(hbem_bundled_screen(i));
        double threshold = 0;
        ASSERT_OK(energy_threshold(bench_context(), shape, shape, &threshold));
        ASSERT_CLOSE(threshold, shape->dimension, 2e-15);
        ASSERT_OK(potential_threshold(bench_context(), shape, 1, &threshold));
        ASSERT_CLOSE(threshold, shape->dimension, 2e-15);
    }
}
END_TEST

START_TEST(a_joint_lowers_the_energy_threshold) {
    const double light[] = {0.1, 0.9};
    const double heavy[] = {0.9, 0.1};
    ASSERT_CLOSE(two_measure_threshold("cantor-set", light, heavy), -log(0.18) / log(3), 1e-13);
    ASSERT_CLOSE(two_measure_threshold("interval", light, heavy), -log2(0.81), 1e-13);
}
END_TEST

/* Near the joint the measures of balls fall as r^a and r^b, so the energy diverges from a + b. */
START_TEST(so_does_a_joint_whose_classes_never_repeat) {
    const double threshold =
        two_measure_threshold("maps: [{ratio: 0.37, shift: [0]}, {ratio: 0.63, shift: [0.37]}]",
                              (const double[]){0.1, 0.9}, (const double[]){0.9, 0.1});
    ASSERT_CLOSE(threshold, log(0.9) / log(0.63) + log(0.9) / log(0.37), 1e-12);
}
END_TEST

/* The fixed point 0 of map 1 is also the end of piece 2, where the heavy map 3 gathers the measure.
 */
START_TEST(a_neighbour_lowers_the_potential_threshold) {
    const Shape *shape = SHAPE("{maps: [{ratio: 1/3, shift: [0]}, {ratio: 1/3, shift: [-1/3]},"
                               " {ratio: 1/3, shift: [2/3]}], weights: [0.1, 0.1, 0.8]}");
    double threshold = 0;
    ASSERT_OK(potential_threshold(bench_context(), shape, 0, &threshold));
    ASSERT_CLOSE(threshold, -log(0.8) / log(3), 1e-13);
}
END_TEST

START_TEST(a_union_diverges_with_its_thinnest_part) {
    const Shape *shape = SHAPE("parts: [{screen: square}, {screen: cantor-dust, shift: [1, 0]}]");
    double threshold = 0;
    ASSERT_OK(energy_threshold(bench_context(), shape, shape, &threshold));
    ASSERT_CLOSE(threshold, log(4) / log(3), 1e-13);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("threshold", the_hausdorff_measure_diverges_at_its_dimension,
                    a_joint_lowers_the_energy_threshold, so_does_a_joint_whose_classes_never_repeat,
                    a_neighbour_lowers_the_potential_threshold,
                    a_union_diverges_with_its_thinnest_part);
}
