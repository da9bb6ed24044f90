#include <math.h>

#include "solver/limit/extrapolation.h"
#include "solver/support/scatter.h"

static double complex weighted(const Weights *weights, const double complex *values) {
    double complex sum = 0;
    for (size_t j = 0; j < MAX_SYSTEMS; j++) {
        sum += weights->of[j] * values[j];
    }
    return sum;
}

START_TEST(both_terms_of_the_model_are_removed) {
    const double ratios[2][2] = {{0.58, 0.25}, {0.5, 0.33}};
    for (int is_polygonal = 0; is_polygonal < 2; is_polygonal++) {
        double complex values[MAX_SYSTEMS];
        const double complex *signatures[MAX_SYSTEMS];
        for (int j = 0; j < MAX_SYSTEMS; j++) {
            values[j] = 2 + I + (0.3 - I) * pow(ratios[is_polygonal][0], j) +
                        0.7 * pow(ratios[is_polygonal][1], j);
            signatures[j] = &values[j];
        }
        const Trend trend = {.width_ratio = 0.5,
                             .error_ratio = 0.5,
                             .is_polygonal = is_polygonal,
                             .width = 0.01,
                             .smooth_length = 1};
        const Combination combination = combine_sequence(&trend, MAX_SYSTEMS, signatures, 1);
        ASSERT_CLOSE(weighted(&combination.value, values), 2 + I, 1e-13);
    }
}

static const struct {
    const char *screen;
    int ambient;
    double k, loose, tight;
} cases[] = {{"square", 3, 5, 1e-2, 1.5e-3},
             {"square", 2, 3, 3e-2, 3e-3},
             {"heighway-dragon", 3, 4, 5e-2, 1.2e-2}};

START_TEST(a_finer_sequence_lies_within_the_estimate) {
    hbem_screen *screen = make_screen(cases[_i].screen, NULL);
    double complex loose[DIRECTION_COUNT];
    double complex tight[DIRECTION_COUNT];
    Case problem = {.k = cases[_i].k,
                    .ambient = cases[_i].ambient,
                    .tolerance = cases[_i].loose,
                    .method = &MESH_SEQUENCE_METHOD};
    const double estimate = far_field_of(screen, &problem, loose);
    problem.tolerance = cases[_i].tight;
    far_field_of(screen, &problem, tight);
    const double error = relative_difference(DIRECTION_COUNT, loose, tight);
    ck_assert_double_le(error, estimate);
    ck_assert_double_ge(error, estimate / 30);
    hbem_screen_free(screen);
}

/* Next to the screen the scattered field cancels the incident one, which is 1 there. */
START_TEST(the_estimate_admits_the_error_close_to_an_outline) {
    hbem_screen *screen = make_screen("square", NULL);
    const double points[2][3] = {{1, 1, 1e-12}, {0.99, 0.5, 1e-12}};
    for (size_t i = 0; i < 2; i++) {
        double complex field = 0;
        const double estimate = near_field_of(screen,
                                              &(Case){.k = 2,
                                                      .max_memory = 3e7,
                                                      .direction = (double[]){0, 0, -1},
                                                      .method = &MESH_SEQUENCE_METHOD},
                                              1, points[i], &field);
        ASSERT_CLOSE(field, -1, estimate);
        ck_assert_double_lt(estimate, 0.5);
    }
    hbem_screen_free(screen);
}

Suite *test_suite(void) {
    Suite *suite = SUITE_OF("extrapolation", the_estimate_admits_the_error_close_to_an_outline,
                            both_terms_of_the_model_are_removed);
    add_loop_test(suite, a_finer_sequence_lies_within_the_estimate, sizeof cases / sizeof *cases);
    return suite;
}
