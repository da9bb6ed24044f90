#include <math.h>

#include "quadrature/honest.h"
#include "quadrature/singular/volume.h"
#include "quadrature/twins.h"

/* In the user's units. The error must be within its estimate, and that within `most_error`. */
static void assert_volume(const Shape *shape, double expected, double most_error) {
    double volume = NAN;
    double error = NAN;
    ASSERT_OK(attractor_volume(bench_context(), shape, &volume, &error));
    volume *= pow(shape->to_world.ratio, shape->n);
    ASSERT_CLOSE(volume, expected, error);
    ck_assert_double_le(error, most_error);
}

START_TEST(tiles_have_their_known_volumes) {
    assert_volume(SHAPE("interval"), 1, 1e-12);
    assert_volume(SHAPE("square"), 1, 1e-12);
    assert_volume(SHAPE(TURNED_SQUARE), 1, 1e-12);
    assert_volume(SHAPE("triangle"), sqrt(3) / 4, 1e-12);
    assert_volume(SHAPE("koch-snowflake"), 6 * sqrt(3) / 5, 1e-12);
    assert_volume(SHAPE("heighway-dragon"), 0.5, 1e-12);
    assert_volume(SHAPE("terdragon"), sqrt(3) / 6, 1e-12);
    assert_volume(SHAPE("square-snowflake"), 1, 1e-12);
    assert_volume(SHAPE("cube"), 1, 1e-12);
}
END_TEST

/* A tile's area is that of a cell of the lattice that its pieces' shifts generate, over ratio^2. */
START_TEST(lattice_tiles_fill_one_cell) {
    assert_volume(SHAPE("twindragon"), 4, 1e-12);
    assert_volume(SHAPE("fudgeflake"), 3 * sqrt(3) / 2, 1e-12);
    assert_volume(SHAPE("gosper-island"), 3 * sqrt(3) / 2, 1e-12);
}
END_TEST

START_TEST(the_measure_does_not_matter) {
    assert_volume(SHAPE(TURNED_SQUARE "\nweights: [0.1, 0.2, 0.3, 0.4]"), 1, 1e-12);
}
END_TEST

START_TEST(classes_that_never_repeat_have_an_honest_error) {
    assert_volume(SHAPE(UNEVEN_INTERVAL), 1, 1e-6);
    assert_volume(SHAPE(TRIANGLE_OF_TWO), 0.24, 0.1);
}
END_TEST

START_TEST(a_thinner_set_has_none) {
    double volume = NAN;
    ASSERT_OK(attractor_volume(bench_context(), SHAPE("sierpinski-carpet"), &volume, NULL));
    ck_assert_double_eq(volume, 0);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("volume", tiles_have_their_known_volumes, lattice_tiles_fill_one_cell,
                    the_measure_does_not_matter, classes_that_never_repeat_have_an_honest_error,
                    a_thinner_set_has_none);
}
