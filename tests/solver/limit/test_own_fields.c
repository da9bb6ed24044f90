/* The error estimate for incident fields that come as callbacks, all in the plane. */
#include <math.h>

#include "api/handles.h"
#include "solver/limit/own_field.h"
#include "solver/support/scatter.h"

enum { MOST_SOURCES = 3 };

/* Point sources in a row, a fifth of their depth apart. */
typedef struct {
    double k, centre[2];
    double strengths[MOST_SOURCES];
} Row;

static void source_position(const Row *row, int s, double *position) {
    position[0] = row->centre[0] + (s - 1) * row->centre[1] / 5;
    position[1] = row->centre[1];
}

static int row_field(void *user, size_t count, const double *points, hbem_complex *values) {
    const Row *row = user;
    for (size_t i = 0; i < count; i++) {
        double complex sum = 0;
        for (int s = 0; s < MOST_SOURCES; s++) {
            double source[2];
            source_position(row, s, source);
            const double phase =
                row->k * hypot(points[2 * i] - source[0], points[2 * i + 1] - source[1]);
            sum += row->strengths[s] * I / 4 * CMPLX(j0(phase), y0(phase));
        }
        ((double complex *)values)[i] = sum;
    }
    return 0;
}

/* The truth is the sum of the far fields of the library's own sources. */
START_TEST(sources_beside_the_set_keep_the_estimate) {
    const struct {
        const char *screen;
        Row row;
        double tolerance;
    } cases[] = {{"interval", {1, {0.76, -0.001}, {1, -2, 1}}, 1e-2},
                 {"interval", {1, {0.236, -0.003}, {1, -2, 1}}, 1e-2},
                 {"uneven-cantor", {1e-6, {0.83, -0.01}, {1, -2, 1}}, 1e-2},
                 {"uneven-cantor", {0.3, {0.961, -0.1}, {0, 1, 0}}, 1e-3},
                 {"uneven-cantor", {0.3, {0.7449, -0.003}, {0, 1, 0}}, 1e-5},
                 {"cantor-set", {1e-6, {0.104, -0.1}, {0, 1, 0}}, 1e-2}};
    Row row = cases[_i].row;
    hbem_screen *screen = make_screen(cases[_i].screen, NULL);
    double complex truth[DIRECTION_COUNT] = {0};
    double complex values[DIRECTION_COUNT];
    for (int s = 0; s < MOST_SOURCES; s++) {
        double source[2];
        source_position(&row, s, source);
        far_field_of(screen, &(Case){.k = row.k, .tolerance = 1e-11, .source = source}, values);
        for (size_t j = 0; j < DIRECTION_COUNT; j++) {
            truth[j] += row.strengths[s] * values[j];
        }
    }
    const Case problem = {
        .k = row.k, .tolerance = cases[_i].tolerance, .field = row_field, .user = &row};
    const double estimate = far_field_of(screen, &problem, values);
    ck_assert_double_le(relative_difference(DIRECTION_COUNT, values, truth), estimate);
    hbem_screen_free(screen);
}

START_TEST(a_point_beneath_a_source_keeps_the_estimate) {
    const struct {
        const char *screen;
        double k, source[2], point[2], tolerance;
    } cases[] = {{"interval", 2.3, {0.027, -1.5e-4}, {0.027, -3.4e-6}, 3e-3},
                 {"interval", 1.4, {0.205, -8.1e-3}, {0.205, -3.2e-6}, 1e-2},
                 {"square", 1.8, {0.489, -6.8e-4}, {0.489, -7e-7}, 1e-3}};
    const double *source = cases[_i].source;
    Row row = {cases[_i].k, {source[0], source[1]}, {0, 1, 0}};
    hbem_screen *screen = make_screen(cases[_i].screen, NULL);
    double complex truth = 0;
    double complex value = 0;
    near_field_of(screen, &(Case){.k = row.k, .ambient = 2, .tolerance = 1e-5, .source = source}, 1,
                  cases[_i].point, &truth);
    const Case problem = {.k = row.k,
                          .ambient = 2,
                          .tolerance = cases[_i].tolerance,
                          .field = row_field,
                          .user = &row};
    const double estimate = near_field_of(screen, &problem, 1, cases[_i].point, &value);
    ASSERT_CLOSE(value, truth, estimate);
    hbem_screen_free(screen);
}

static OwnField survey_on_interval(hbem_field_callback callback, void *user) {
    Context context = {0};
    hbem_screen *screen = make_screen("interval", NULL);
    const Problem problem = problem_create(screen->shape, 2, 1);
    const Wave wave = {.kind = WAVE_CALLBACK, .field = callback, .user = user};
    OwnField field;
    Probes probes = probes_start(&problem, 1e-4);
    ASSERT_OK(&context, own_field_survey(&context, &probes, &wave, &field));
    probes_free(&probes);
    hbem_screen_free(screen);
    return field;
}

static int lifted_row_field(void *user, size_t count, const double *points, hbem_complex *values) {
    row_field(user, count, points, values);
    for (size_t i = 0; i < count; i++) {
        ((double complex *)values)[i] += 1;
    }
    return 0;
}

/* A quadrupole 1e-6 from the interval's end, whose flank is below 1e-6 a hundredth away. */
START_TEST(the_survey_sees_a_narrow_peak_at_a_corner) {
    Row row = {1, {-1e-6, 1e-7}, {1e4, -2e4, 1e4}};
    ck_assert_double_le(survey_on_interval(lifted_row_field, &row).distance, 1e-5);
}

static const double long_wavenumber = 0.69;

/* J_40(kr) e^(40 i theta) about the unit square's centre, which lights only its corners. */
static int whirl_field(void *user, size_t count, const double *points, hbem_complex *values) {
    enum { ORDER = 40 };
    (void)user;
    for (size_t i = 0; i < count; i++) {
        const double complex offset = CMPLX(points[2 * i] - 0.5, points[2 * i + 1] - 0.5);
        ((double complex *)values)[i] = jn(ORDER, long_wavenumber * cabs(offset)) /
                                        jn(ORDER, long_wavenumber / 2) *
                                        cexp(I * (ORDER * carg(offset)));
    }
    return 0;
}

START_TEST(a_field_in_the_corners_is_refined_to_its_tolerance) {
    const double tolerances[] = {1e-2, 4e-3};
    const double point[2] = {2, 1.3};
    hbem_screen *screen = make_screen("parts: [{screen: square, index: 1.5}]", NULL);
    Case problem = {.k = long_wavenumber, .ambient = 2, .tolerance = 1e-5, .field = whirl_field};
    double complex truth = 0;
    double complex value = 0;
    near_field_of(screen, &problem, 1, point, &truth);
    problem.tolerance = tolerances[_i];
    const double estimate = near_field_of(screen, &problem, 1, point, &value);
    ck_assert_double_le(relative_difference(1, &value, &truth), estimate);
    hbem_screen_free(screen);
}

START_TEST(the_survey_finds_the_distance_of_a_source) {
    const double distance = pow(10, -1 - 2 * _i);
    const OwnField field = survey_on_interval(row_field, &(Row){1, {0.3, -distance}, {0, 1, 0}});
    ck_assert(!field.has_jump);
    ck_assert_double_ge(field.distance, distance / 4);
    ck_assert_double_le(field.distance, 2 * distance);
}

START_TEST(a_distant_source_is_smooth) {
    const double distance = 100;
    const OwnField field = survey_on_interval(row_field, &(Row){1, {0.5, -distance}, {0, 1, 0}});
    ck_assert(isinf(field.distance));
    ASSERT_CLOSE(field.amplitude, hypot(j0(distance), y0(distance)) / 4, 1e-4);
}

static int step_field(void *user, size_t count, const double *points, hbem_complex *values) {
    for (size_t i = 0; i < count; i++) {
        ((double complex *)values)[i] = points[2 * i] > *(const double *)user;
    }
    return 0;
}

/* The equilibrium charge of the interval has the density 1 / (pi sqrt(x (1 - x))). For long waves
 * the step's far field is its share beyond the step, times a constant field's. */
START_TEST(a_step_scatters_its_share_of_the_charge) {
    double step = 0.3;
    double before_the_set = -1;
    ck_assert(survey_on_interval(step_field, &step).has_jump);
    hbem_screen *screen = make_screen("interval", NULL);
    Case problem = {.k = 1e-8, .tolerance = 1e-8, .field = step_field, .user = &before_the_set};
    double complex truth[DIRECTION_COUNT];
    double complex values[DIRECTION_COUNT];
    far_field_of(screen, &problem, truth);
    for (size_t j = 0; j < DIRECTION_COUNT; j++) {
        truth[j] *= acos(2 * step - 1) / M_PI;
    }
    problem.user = &step;
    problem.tolerance = 1e-2;
    problem.method = _i == 0 ? &MULTISCALE_METHOD : &MESH_SEQUENCE_METHOD;
    const double estimate = far_field_of(screen, &problem, values);
    ck_assert_double_le(relative_difference(DIRECTION_COUNT, values, truth), estimate);
    hbem_screen_free(screen);
}

START_TEST(a_set_without_capacity_scatters_no_own_field) {
    hbem_screen *screen = make_screen("cantor-dust", "rho=0.2");
    Run run;
    run_start(screen, &(Case){.k = 3, .field = step_field, .user = &(double){0.3}}, &run);
    double section = 1;
    ASSERT_OK(run.context, hbem_cross_sections(run.context, run.solution, &section, NULL));
    ck_assert_double_eq(section, 0);
    run_end(&run);
    hbem_screen_free(screen);
}

Suite *test_suite(void) {
    Suite *suite = SUITE_OF("own fields", a_distant_source_is_smooth,
                            a_set_without_capacity_scatters_no_own_field,
                            the_survey_sees_a_narrow_peak_at_a_corner);
    add_loop_test(suite, a_point_beneath_a_source_keeps_the_estimate, 3);
    add_loop_test(suite, sources_beside_the_set_keep_the_estimate, 6);
    add_loop_test(suite, a_field_in_the_corners_is_refined_to_its_tolerance, 2);
    add_loop_test(suite, the_survey_finds_the_distance_of_a_source, 4);
    add_loop_test(suite, a_step_scatters_its_share_of_the_charge, 2);
    return suite;
}
