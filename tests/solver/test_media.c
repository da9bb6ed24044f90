/* Penetrable media, against values that do not come from the multiscale bases. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "core/complex_number.h"
#include "solver/support/one_value.h"

#define TRIANGLE                                                                                   \
    "maps: [{ratio: 1/2, shift: [0, 0]}, {ratio: 1/2, shift: [1/2, 0]},"                           \
    " {ratio: 1/2, shift: [1/4, sqrt(3)/4]}, {ratio: 1/2, shift: [3/4, sqrt(3)/4], rotation_deg: " \
    "180}]"

static const double slanted[3] = {1, -2, 0};

typedef struct {
    hbem_screen *screen;
    Run run;
} Medium;

/* With the index 0, the screen's own stand. */
static hbem_status medium_try(Medium *medium, const char *source, double complex index,
                              Case problem) {
    *medium = (Medium){.screen = make_screen(source, NULL)};
    Run *run = &medium->run;
    run->ambient = problem.ambient > 0 ? problem.ambient : hbem_screen_n(medium->screen);
    ck_assert_int_eq(hbem_context_create(&run->context), HBEM_OK);
    hbem_options *options = case_options(run->context, &problem);
    if (index != 0) {
        hbem_options_set_index(options, creal(index), cimag(index));
    }
    hbem_waves *waves = NULL;
    hbem_status status =
        hbem_solver_create(run->context, medium->screen, options, problem.k, &run->solver);
    if (status == HBEM_OK) {
        ASSERT_OK(run->context, hbem_waves_create(run->context, run->ambient, &waves));
        ASSERT_OK(run->context,
                  problem.source
                      ? hbem_waves_add_source(run->context, waves, problem.source)
                      : hbem_waves_add_plane(run->context, waves,
                                             problem.direction ? problem.direction : slanted));
        status = hbem_solve(run->context, run->solver, waves, &run->solution);
    }
    hbem_waves_free(waves);
    hbem_options_free(options);
    return status;
}

static void medium_start(Medium *medium, const char *source, double complex index, Case problem) {
    ASSERT_OK(medium->run.context, medium_try(medium, source, index, problem));
}

static void medium_end(Medium *medium) {
    run_end(&medium->run);
    hbem_screen_free(medium->screen);
}

/* In the plane z = 0, at 0, 100, 200 and 300 degrees. Returns the estimate. */
static double far_field(const char *source, double complex index, Case problem,
                        double complex *values) {
    Medium medium;
    medium_start(&medium, source, index, problem);
    double directions[4 * 3] = {0};
    for (size_t j = 0; j < 4; j++) {
        directions[j * (size_t)medium.run.ambient] = cos((double)j * 100 * M_PI / 180);
        directions[j * (size_t)medium.run.ambient + 1] = sin((double)j * 100 * M_PI / 180);
    }
    double estimate = 0;
    ASSERT_OK(medium.run.context, hbem_far_field(medium.run.context, medium.run.solution, 4,
                                                 directions, (hbem_complex *)values, &estimate));
    medium_end(&medium);
    return estimate;
}

/* From Mueller's equations on the outline, by Kress's rule. */
static const struct {
    const char *screen;
    double k, index[2], tolerance;
    hbem_complex values[4];
} polygons[] = {{"square",
                 7,
                 {1.5, 0},
                 1e-7,
                 {{0.5219005545175615, 0.1499300847837068},
                  {-0.3373850860001247, 0.06485042008870956},
                  {-0.07731504803463835, -0.277332056639629},
                  {-1.3223932848008242, 1.80456438611163}}},
                {"square",
                 20,
                 {1.31, 0.05},
                 1e-4,
                 {{0.13633445355355223, -0.03153781263810427},
                  {-0.03142333259429603, -0.008329998589609519},
                  {0.04082602957486249, -0.056290119487435446},
                  {0.2214660871424172, 1.7633079997649574}}},
                {"square",
                 20,
                 {3, 0},
                 1e-5,
                 {{0.167683285401380, 0.025243371405447},
                  {-0.379149073397065, 0.000789533603474},
                  {0.008580050725059, -0.055924791893266},
                  {-0.798127365134419, 3.172544658755175}}},
                {TRIANGLE,
                 12,
                 {0.6, 0},
                 1e-5,
                 {{0.1956146766556472, 0.1386057949119941},
                  {0.02460192935150901, 0.07057820154829421},
                  {0.44626486484599753, -0.1040986592359362},
                  {-1.0214913078625107, 0.938691459230064}}}};

START_TEST(polygons_agree_with_a_boundary_solver) {
    double complex values[4];
    const double estimate =
        far_field(polygons[_i].screen, CMPLX(polygons[_i].index[0], polygons[_i].index[1]),
                  (Case){.k = polygons[_i].k, .tolerance = polygons[_i].tolerance}, values);
    ck_assert_double_le(estimate, polygons[_i].tolerance);
    ck_assert_double_le(relative_difference(4, values, (const double complex *)polygons[_i].values),
                        estimate);
}

START_TEST(piecewise_constants_converge_like_h_squared) {
    double errors[2];
    for (int i = 0; i < 2; i++) {
        double complex values[4];
        far_field("square", 1.5, (Case){.k = 7, .level = 4 + i, .rule = (hbem_rule)_i}, values);
        errors[i] = relative_difference(4, values, (const double complex *)polygons[0].values);
    }
    ck_assert_double_gt(errors[0] / errors[1], 3.7);
    ck_assert_double_lt(errors[0] / errors[1], 4.3);
}

/* The mean of e^(i q x) over [0, 1]. */
static double complex mean_wave(double q) {
    return q == 0 ? 1 : (cexp(I * q) - 1) / (I * q);
}

START_TEST(a_faint_medium_scatters_as_born_has_it) {
    const double k = 3;
    const double index = 1 + 1e-9;
    const double tolerance = _i == 0 ? 1e-7 : 1e-2;
    double complex values[4];
    double complex born[4];
    far_field(_i == 0 ? "square" : "cube", index, (Case){.k = k, .tolerance = tolerance}, values);
    for (int j = 0; j < 4; j++) {
        const double angle = j * 100 * M_PI / 180;
        born[j] = (_i == 0 ? cexp(I * M_PI / 4) / sqrt(8 * M_PI * k) : 1 / (4 * M_PI)) * k * k *
                  (index - 1) * (index + 1) * mean_wave(k * (1 / sqrt(5) - cos(angle))) *
                  mean_wave(k * (-2 / sqrt(5) - sin(angle)));
    }
    ck_assert_double_lt(relative_difference(4, values, born), tolerance);
}

/* A parallelogram with the sides (1, 0) and (5.27, 0.48). Its patches hold up to 50 pieces. */
START_TEST(a_faint_sliver_errs_no_more_than_two_solves_may_share) {
    const double k = 1.27;
    const double towards[] = {cos(1.4), sin(1.4)};
    const double wave[] = {cos(1.9), sin(1.9)};
    const double index = 1 + 1e-6;
    const Reply reply = far_field_towards(
        "parts: [{index: 1.000001, screen: {maps: [{ratio: 1/2, shift: [0, 0]},"
        " {ratio: 1/2, shift: [1/2, 0]}, {ratio: 1/2, shift: [2.635, 0.24]},"
        " {ratio: 1/2, shift: [3.135, 0.24]}]}}]",
        (Case){.k = k, .ambient = 2, .tolerance = 0.0125, .direction = wave}, towards);
    const double change[] = {k * (wave[0] - towards[0]), k * (wave[1] - towards[1])};
    const double complex born = cexp(I * M_PI / 4) / sqrt(8 * M_PI * k) * k * k *
                                (index * index - 1) * 0.48 * mean_wave(change[0]) *
                                mean_wave(5.27 * change[0] + 0.48 * change[1]);
    ASSERT_CLOSE(reply.value, born, reply.shared);
}

/* The integral of Phi(source, y)^2 over the unit square, along rays to each side. */
static double complex squared_kernel_integral(double k, double complex source) {
    enum { STEPS = 200 };
    const double complex corners[] = {0, 1, 1 + I, I, 0};
    double complex sum = 0;
    for (int side = 0; side < 4; side++) {
        const double complex along = corners[side + 1] - corners[side];
        const double area = cimag(conj(corners[side] - source) * along);
        for (int i = 0; i < STEPS; i++) {
            const double length = cabs(corners[side] + (i + 0.5) / STEPS * along - source);
            for (int j = 0; j < STEPS; j++) {
                const double t = (j + 0.5) / STEPS;
                const double phase = k * length * t * t;
                sum += area * 2 * t * t * t * cpow(I / 4 * CMPLX(j0(phase), y0(phase)), 2);
            }
        }
    }
    return sum / (STEPS * STEPS);
}

/* One halving of the leaves may gain only half a digit there, and two leave a margin. */
START_TEST(the_field_at_an_inner_source_is_well_within_its_estimate) {
    const double k = 5.1;
    const double index = 1 + 1e-7;
    const double source[] = {0.4, 0.942};
    const double point[] = {source[0] + 1e-7, source[1]};
    Medium medium;
    medium_start(&medium, "square", index, (Case){.k = k, .tolerance = 1e-2, .source = source});
    double complex value = 0;
    double estimate = 0;
    ASSERT_OK(medium.run.context, hbem_near_field(medium.run.context, medium.run.solution, 1, point,
                                                  (hbem_complex *)&value, NULL, &estimate));
    medium_end(&medium);
    const double complex born =
        k * k * (index * index - 1) * squared_kernel_integral(k, CMPLX(source[0], source[1]));
    ck_assert_double_lt(relative_difference(1, &value, &born), estimate / 4);
}

START_TEST(the_index_one_scatters_nothing) {
    double complex values[4];
    double complex alone[4];
    for (int level = 0; level <= 2; level += 2) {
        far_field("square", 1, (Case){.k = 3, .level = level}, values);
        ck_assert(values[0] == 0 && values[3] == 0);
    }
    const Case problem = {.k = 3, .tolerance = 1e-5};
    far_field("parts: [{screen: square}, {screen: square, shift: [1, 0], index: 1}]", 1.4, problem,
              values);
    far_field("square", 1.4, problem, alone);
    ck_assert_double_lt(relative_difference(4, values, alone), 2e-5);
}

START_TEST(what_is_neither_scattered_nor_absorbed_goes_on) {
    const char *mixed =
        "parts: [{screen: square, index: 1.3+0.2i}, {screen: square, shift: [1, 0.5]},"
        " {screen: square, scale: 1/2, shift: [0, 1], index: 2}]";
    Medium medium;
    medium_start(&medium, _i == 2 ? mixed : "koch-snowflake", _i == 2 ? 0 : CMPLX(1.3, 0.2),
                 _i == 1 ? (Case){.k = 2, .level = 3} : (Case){.k = 2, .tolerance = 1e-3});
    const Run *run = &medium.run;
    double scattering = 0;
    double extinction = 0;
    double absorption = 0;
    ASSERT_OK(run->context,
              hbem_cross_sections(run->context, run->solution, &scattering, &extinction));
    ASSERT_OK(run->context,
              hbem_absorption_cross_sections(run->context, run->solution, &absorption));
    ck_assert_double_gt(absorption, 0.03 * extinction);
    ASSERT_CLOSE(scattering + absorption, extinction, 1e-3);
    medium_end(&medium);
}

/* Rayleigh's cross-section. The forward field is 1e25 times as large as its imaginary part. */
START_TEST(a_tiny_medium_takes_from_the_wave_what_it_scatters) {
    const double k = 1e-8;
    const double index = 1.5;
    Medium medium;
    medium_start(&medium, "cube", index, (Case){.k = k, .tolerance = 1e-2});
    double extinction = 0;
    ASSERT_OK(medium.run.context,
              hbem_cross_sections(medium.run.context, medium.run.solution, NULL, &extinction));
    ASSERT_CLOSE(extinction, pow(k * k * (index * index - 1), 2) / (4 * M_PI), 1e-2);
    medium_end(&medium);
}

static void count_note(void *user, const char *note) {
    *(int *)user += strstr(note, "absorption") != NULL;
}

START_TEST(an_absorption_with_few_digits_of_its_own_gets_a_note) {
    const double complex indices[] = {CMPLX(1.3, 0.2), CMPLX(0.1, 30)};
    for (int i = 0; i < 2; i++) {
        Medium medium;
        medium_start(&medium, "square", indices[i], (Case){.k = 2, .tolerance = 1e-2});
        Run *run = &medium.run;
        int notes = 0;
        hbem_context_set_notes(run->context, count_note, &notes);
        double absorption = 0;
        ASSERT_OK(run->context,
                  hbem_absorption_cross_sections(run->context, run->solution, &absorption));
        ck_assert_int_eq(notes, i);
        medium_end(&medium);
    }
}

/* The field enters by about 1 / (k Im N). */
START_TEST(strong_absorption_is_sound_soft) {
    double complex soft[4];
    far_field("square", 0, (Case){.k = 3, .ambient = 2, .tolerance = 1e-5}, soft);
    double errors[2];
    for (int i = 0; i < 2; i++) {
        double complex values[4];
        far_field("square", CMPLX(1, i == 0 ? 30 : 120), (Case){.k = 3, .tolerance = 1e-4}, values);
        errors[i] = relative_difference(4, values, soft);
    }
    ck_assert_double_lt(errors[0], 0.1);
    ck_assert_double_gt(errors[0] / errors[1], 3.5);
    ck_assert_double_lt(errors[0] / errors[1], 4.5);
}

/* By reciprocity, a source's far field is a plane wave's scattered field at that source. The one
 * comes from a graded mesh, and the other from a descent through the bases. */
START_TEST(the_field_inside_is_the_far_field_of_a_source_there) {
    const double points[][2] = {{0.3, 0.6}, {0.5, 0.5}, {1, 0.2}, {-1e-3, -1e-3}};
    const double k = 4;
    const double complex index = CMPLX(1.5, 0.1);
    double complex far[4];
    far_field("square", index, (Case){.k = k, .tolerance = 1e-5, .source = points[_i]}, far);
    Medium medium;
    medium_start(&medium, "square", index,
                 (Case){.k = k, .tolerance = 1e-5, .direction = (double[]){-1, 0}});
    double complex scattered = 0;
    ASSERT_OK(medium.run.context,
              hbem_near_field(medium.run.context, medium.run.solution, 1, points[_i],
                              (hbem_complex *)&scattered, NULL, NULL));
    ASSERT_CLOSE(far[0], cexp(I * M_PI / 4) / sqrt(8 * M_PI * k) * scattered, 3e-5);
    medium_end(&medium);
}

/* Source and point may change places. Both lie in the medium, beside a sound-soft part or not. */
START_TEST(inner_sources_are_reciprocal) {
    const char *screens[] = {
        "parts: [{screen: square, index: 1.5}]",
        "parts: [{screen: square, index: 1.5}, {screen: interval, shift: [1,0]}]"};
    const double places[2][2] = {{0.3, 0.6}, {0.33, 0.55}};
    const double tolerance = 3e-3;
    double complex scattered[2];
    for (int i = 0; i < 2; i++) {
        Medium medium;
        medium_start(&medium, screens[_i], 0,
                     (Case){.k = 2, .tolerance = tolerance, .source = places[i]});
        ASSERT_OK(medium.run.context,
                  hbem_near_field(medium.run.context, medium.run.solution, 1, places[1 - i],
                                  (hbem_complex *)&scattered[i], NULL, NULL));
        medium_end(&medium);
    }
    ASSERT_CLOSE(scattered[0], scattered[1], 2 * tolerance);
}

START_TEST(a_soft_part_keeps_its_total_field_of_zero) {
    Medium medium;
    const char *screen = "parts: [{screen: square}, {screen: square, shift: [1, 0], index: 1.5}]";
    medium_start(&medium, screen, 0, (Case){.k = 2, .tolerance = 1e-3});
    double complex scattered[3];
    double complex total[3];
    ASSERT_OK(medium.run.context,
              hbem_near_field(medium.run.context, medium.run.solution, 3,
                              (double[]){0.5, 0.5, 1.0001, 0.5, 1.5, 0.5},
                              (hbem_complex *)scattered, (hbem_complex *)total, NULL));
    ck_assert(total[0] == 0 && cabs(total[1]) < 2e-3 && cabs(total[2]) > 0.1);
    medium_end(&medium);
    ck_assert_int_eq(medium_try(&medium, screen, 0, (Case){.k = 2, .source = (double[]){0.5, 0.5}}),
                     HBEM_INVALID_INPUT);
    medium_end(&medium);
}

START_TEST(a_bad_index_is_refused_with_its_cause) {
    const struct {
        const char *screen;
        double complex index;
        int ambient;
        const char *cause;
    } cases[] = {
        {"sierpinski-carpet", 1.5, 0, "area or volume"},
        {"interval", 1.5, 2, "area or volume"},
        {"parts: [{screen: square}, {screen: interval, shift: [0, 2]}]", 1.5, 0, "part 2"},
        {"square", 1.5, 3, "flat"},
        {"square", CMPLX(1.5, -0.1), 0, "time"},
        {"square", -1.5, 0, "positive"},
        {"square", INFINITY, 0, "finite"},
        {"parts: [{screen: square}, {screen: square, shift: [0.5, 0]}]", 1.5, 0, "overlap"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Medium medium;
        ck_assert_int_eq(medium_try(&medium, cases[i].screen, cases[i].index,
                                    (Case){.k = 2, .ambient = cases[i].ambient}),
                         HBEM_INVALID_INPUT);
        const char *message = hbem_context_message(medium.run.context);
        ck_assert_msg(strstr(message, cases[i].cause), "%s", message);
        medium_end(&medium);
    }
}

Suite *test_suite(void) {
    Suite *suite =
        SUITE_OF("media", the_index_one_scatters_nothing, strong_absorption_is_sound_soft,
                 a_soft_part_keeps_its_total_field_of_zero, a_bad_index_is_refused_with_its_cause,
                 the_field_at_an_inner_source_is_well_within_its_estimate,
                 a_tiny_medium_takes_from_the_wave_what_it_scatters,
                 a_faint_sliver_errs_no_more_than_two_solves_may_share,
                 an_absorption_with_few_digits_of_its_own_gets_a_note);
    add_loop_test(suite, polygons_agree_with_a_boundary_solver, 4);
    add_loop_test(suite, piecewise_constants_converge_like_h_squared, 2);
    add_loop_test(suite, a_faint_medium_scatters_as_born_has_it, 2);
    add_loop_test(suite, what_is_neither_scattered_nor_absorbed_goes_on, 3);
    add_loop_test(suite, the_field_inside_is_the_far_field_of_a_source_there, 4);
    add_loop_test(suite, inner_sources_are_reciprocal, 2);
    return suite;
}
