/* An aperture against the problem that defines it: the plane is rigid, the field passes smoothly
 * through the opening, and the power that crosses the plane is the transmission cross-section. */
#include <math.h>
#include <string.h>

#include "solver/support/scatter.h"

typedef struct {
    hbem_context *context;
    hbem_screen *screen;
    hbem_options *options;
    hbem_waves *waves;
    hbem_solver *solver;
    hbem_solution *solution;
    int ambient;
} Hole;

static const double K = 6;

static Hole pose(const char *screen, int ambient) {
    Hole hole = {.screen = make_screen(screen, NULL), .ambient = ambient};
    ck_assert_int_eq(hbem_context_create(&hole.context), HBEM_OK);
    hole.options = case_options(hole.context, &(Case){.tolerance = 1e-8, .ambient = ambient});
    ASSERT_OK(hole.context, hbem_options_set_aperture(hole.options, 1));
    ASSERT_OK(hole.context, hbem_waves_create(hole.context, ambient, &hole.waves));
    return hole;
}

static hbem_status solve(Hole *hole) {
    const hbem_status status =
        hbem_solver_create(hole->context, hole->screen, hole->options, K, &hole->solver);
    return status == HBEM_OK ? hbem_solve(hole->context, hole->solver, hole->waves, &hole->solution)
                             : status;
}

static void release(const Hole *hole) {
    hbem_solution_free(hole->solution);
    hbem_solver_free(hole->solver);
    hbem_waves_free(hole->waves);
    hbem_options_free(hole->options);
    hbem_screen_free(hole->screen);
    hbem_context_free(hole->context);
}

static void near_field(const Hole *hole, size_t count, const double *points,
                       double complex *scattered, double complex *total) {
    ASSERT_OK(hole->context,
              hbem_near_field(hole->context, hole->solution, count, points,
                              (hbem_complex *)scattered, (hbem_complex *)total, NULL));
}

typedef struct {
    double complex value, slope;
} Trace;

/* The total field's limit at the plane from one side, and that of its derivative along the last
 * axis, from a cubic through four points. */
static Trace trace_at(const Hole *hole, double x, int side) {
    const double step = side * 2e-4;
    double points[4 * 3] = {0};
    for (int i = 0; i < 4; i++) {
        double *point = points + (size_t)i * (size_t)hole->ambient;
        point[1] = 0.4;
        point[0] = x;
        point[hole->ambient - 1] = (i + 1) * step;
    }
    double complex scattered[4];
    double complex u[4];
    near_field(hole, 4, points, scattered, u);
    return (Trace){4 * u[0] - 6 * u[1] + 4 * u[2] - u[3],
                   (-26 * u[0] + 57 * u[1] - 42 * u[2] + 11 * u[3]) / (6 * step)};
}

START_TEST(the_plane_is_rigid_on_both_sides) {
    const int ambient = 2 + _i / 4;
    const double z = _i % 2 ? 0.7 : -0.7;
    const double vector[] = {0.3, ambient == 2 ? z : 0.2, z};
    Hole hole = pose(ambient == 2 ? "cantor-set" : "cantor-dust", ambient);
    ASSERT_OK(hole.context, (_i % 4 < 2 ? hbem_waves_add_plane
                                        : hbem_waves_add_source)(hole.context, hole.waves, vector));
    ASSERT_OK(hole.context, solve(&hole));
    for (int side = -1; side <= 1; side += 2) {
        const Trace trace = trace_at(&hole, 0.5, side);
        ck_assert_double_gt(cabs(trace.value), 1e-3);
        ck_assert_double_lt(cabs(trace.slope), 1e-6 * K * cabs(trace.value));
    }
    release(&hole);
}
END_TEST

START_TEST(the_field_is_smooth_through_a_slit) {
    Hole hole = pose("interval", 2);
    ASSERT_OK(hole.context, hbem_options_set_tolerance(hole.options, 1e-9));
    ASSERT_OK(hole.context, hbem_waves_add_plane(hole.context, hole.waves, (double[]){1, 2}));
    ASSERT_OK(hole.context, solve(&hole));
    const Trace below = trace_at(&hole, 0.37, -1);
    const Trace above = trace_at(&hole, 0.37, 1);
    ASSERT_CLOSE(above.value, below.value, 1e-6);
    ASSERT_CLOSE(above.slope, below.slope, 1e-4);
    release(&hole);
}
END_TEST

/* Im(conj(u) du/dr) / k over a half circle beyond. The integrand is even about the plane, so the
 * midpoint rule converges geometrically. */
START_TEST(transmission_is_the_power_that_gets_through) {
    enum { NODES = 64 };
    const double radius = 1.5;
    const double step = 1e-4;
    Hole hole = pose("cantor-set", 2);
    ASSERT_OK(hole.context, hbem_waves_add_plane(hole.context, hole.waves, (double[]){1, -2}));
    ASSERT_OK(hole.context, solve(&hole));
    double points[2 * NODES][2];
    for (int i = 0; i < 2 * NODES; i++) {
        const double angle = -M_PI * (i % NODES + 0.5) / (double)NODES;
        const double r = radius + (i < NODES ? -step : step);
        points[i][0] = 0.5 + r * cos(angle);
        points[i][1] = r * sin(angle);
    }
    double complex scattered[2 * NODES];
    double complex u[2 * NODES];
    near_field(&hole, 2 * (size_t)NODES, (const double *)points, scattered, u);
    double power = 0;
    for (int i = 0; i < NODES; i++) {
        power += cimag(conj(u[i]) * u[i + NODES]) / (2 * step * K) * radius * M_PI / (double)NODES;
    }
    double transmission = 0;
    ASSERT_OK(hole.context,
              hbem_transmission_cross_sections(hole.context, hole.solution, &transmission));
    ASSERT_CLOSE(transmission, power, 1e-6);
    release(&hole);
}
END_TEST

START_TEST(the_far_field_is_the_near_fields_limit_all_round) {
    const double r = 1e6;
    const double points[] = {0.6 * r, 0.8 * r, 0.6 * r, -0.8 * r, -r, 0};
    Hole hole = pose("cantor-set", 2);
    ASSERT_OK(hole.context, hbem_options_set_tolerance(hole.options, 1e-6));
    ASSERT_OK(hole.context, hbem_waves_add_plane(hole.context, hole.waves, (double[]){1, -2}));
    ASSERT_OK(hole.context, hbem_waves_add_source(hole.context, hole.waves, (double[]){1, -2}));
    ASSERT_OK(hole.context, solve(&hole));
    double complex near[6];
    double complex far[6];
    near_field(&hole, 3, points, near, NULL);
    ASSERT_OK(hole.context,
              hbem_far_field(hole.context, hole.solution, 3, points, (hbem_complex *)far, NULL));
    for (int i = 0; i < 6; i++) {
        ASSERT_CLOSE(far[i] * cexp(I * K * r) / sqrt(r), near[i], 1e-4);
    }
    release(&hole);
}
END_TEST

static int rising_wave(void *user, size_t count, const double *points, hbem_complex *values) {
    (void)user;
    for (size_t i = 0; i < count; i++) {
        const double phase = K * (0.6 * points[2 * i] + 0.8 * points[2 * i + 1]);
        values[i] = (hbem_complex){cos(phase), sin(phase)};
    }
    return 0;
}

START_TEST(a_field_with_a_side_is_like_a_plane_wave) {
    Hole hole = pose("cantor-set", 2);
    ASSERT_OK(hole.context, hbem_waves_add_plane(hole.context, hole.waves, (double[]){3, 4}));
    ASSERT_OK(hole.context,
              hbem_waves_add_field_from(hole.context, hole.waves, rising_wave, NULL, -1));
    ASSERT_OK(hole.context, solve(&hole));
    double complex scattered[6];
    double complex total[6];
    near_field(&hole, 3, (double[]){0.2, 0.3, 0.2, -0.3, 0.5, 0}, scattered, total);
    ck_assert_double_lt(relative_difference(3, total + 3, total), 1e-7);
    release(&hole);
}
END_TEST

static void assert_refused(Hole *hole, const char *cause) {
    ck_assert_int_eq(
        hbem_solver_plan(hole->context, hole->screen, hole->options, K, hole->waves, NULL, NULL),
        HBEM_INVALID_INPUT);
    ck_assert_int_eq(solve(hole), HBEM_INVALID_INPUT);
    ck_assert_msg(strstr(hbem_context_message(hole->context), cause), "%s",
                  hbem_context_message(hole->context));
    release(hole);
}

START_TEST(what_has_no_side_or_no_plane_is_refused) {
    Hole hole = pose("cantor-set", 2);
    ASSERT_OK(hole.context, hbem_waves_add_plane(hole.context, hole.waves, (double[]){1, 0}));
    assert_refused(&hole, "travels along");
    hole = pose("cantor-set", 2);
    ASSERT_OK(hole.context, hbem_waves_add_source(hole.context, hole.waves, (double[]){2, 0}));
    assert_refused(&hole, "is a source in");
    hole = pose("cantor-set", 2);
    ck_assert_int_eq(hbem_waves_add_field_from(hole.context, hole.waves, rising_wave, NULL, 0),
                     HBEM_INVALID_INPUT);
    ASSERT_OK(hole.context, hbem_waves_add_field(hole.context, hole.waves, rising_wave, NULL));
    assert_refused(&hole, "no stated side");
    hole = pose("koch-curve", 2);
    assert_refused(&hole, "obstacle");
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = SUITE_OF(
        "aperture", the_field_is_smooth_through_a_slit, transmission_is_the_power_that_gets_through,
        the_far_field_is_the_near_fields_limit_all_round, a_field_with_a_side_is_like_a_plane_wave,
        what_has_no_side_or_no_plane_is_refused);
    add_loop_test(suite, the_plane_is_rigid_on_both_sides, 8);
    return suite;
}
