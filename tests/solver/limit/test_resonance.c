/* Estimates where two solves might agree and both be wrong. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "api/handles.h"
#include "solver/limit/mesh_sequence.h"
#include "solver/mode_search.h"
#include "solver/multiscale/top/multiscale_method.h"
#include "solver/recursive/recursive_method.h"
#include "solver/support/scatter.h"

typedef struct {
    const Method *method; /* NULL for the choice */
    double k, tolerance;
    double direction[2];
    bool is_near;
    double place[2]; /* a point, or a direction */
    double max_memory;
} Query;

typedef struct {
    hbem_status status;
    double complex value;
    double estimate;
    double unseen; /* the last system's shared errors, magnified by its resonance */
    char message[400];
} Reply;

/* In the plane. */
static Reply ask(const hbem_screen *screen, Query query) {
    hbem_context *context = NULL;
    hbem_waves *waves = NULL;
    hbem_solver *solver = NULL;
    hbem_solution *solution = NULL;
    ck_assert_int_eq(hbem_context_create(&context), HBEM_OK);
    ASSERT_OK(context,
              hbem_context_set_max_memory(context, query.max_memory > 0 ? query.max_memory : 2e9));
    hbem_options *options =
        case_options(context, &(Case){.ambient = 2, .tolerance = query.tolerance});
    options->method = query.method;
    ASSERT_OK(context, hbem_waves_create(context, 2, &waves));
    ASSERT_OK(context, hbem_waves_add_plane(context, waves, query.direction));
    ASSERT_OK(context, hbem_solver_create(context, screen, options, query.k, &solver));
    ASSERT_OK(context, hbem_solve(context, solver, waves, &solution));
    Reply reply = {0};
    hbem_complex *value = (hbem_complex *)&reply.value;
    reply.status =
        query.is_near
            ? hbem_near_field(context, solution, 1, query.place, value, NULL, &reply.estimate)
            : hbem_far_field(context, solution, 1, query.place, value, &reply.estimate);
    const System *last = solver->systems[solver->count - 1];
    reply.unseen = resonance_gain(&last->resonance) * error_shared(&last->error);
    (void)snprintf(reply.message, sizeof reply.message, "%.390s", hbem_context_message(context));
    ck_assert_msg(reply.status == HBEM_OK || reply.status == HBEM_TOLERANCE_NOT_REACHED, "%s",
                  reply.message);
    hbem_solution_free(solution);
    hbem_solver_free(solver);
    hbem_waves_free(waves);
    hbem_options_free(options);
    hbem_context_free(context);
    return reply;
}

static hbem_screen *box_beside(double slit, const char *other_parts) {
    char text[1000];
    (void)snprintf(text, sizeof text,
                   "parts:\n"
                   "- {screen: interval}\n"
                   "- {screen: interval, rotation_deg: 90}\n"
                   "- {screen: interval, rotation_deg: 90, shift: [1, 0]}\n"
                   "- {screen: interval, scale: (1 - %g) / 2, shift: [0, 1]}\n"
                   "- {screen: interval, scale: (1 - %g) / 2, shift: [(1 + %g) / 2, 1]}\n%s",
                   slit, slit, slit, other_parts);
    return make_screen(text, NULL);
}

static hbem_screen *box_with_slit(double slit) {
    return box_beside(slit, "");
}

/* Forward, where the far field is largest. */
static Query forward(const Method *method, double k, double tolerance) {
    return (Query){method, k, tolerance, {1, -2}, false, {0.5, -sqrt(0.75)}, 0};
}

static void check_honest(Reply reply, double complex truth, double scale, double tolerance) {
    ck_assert_msg(reply.status == HBEM_OK, "%s", reply.message);
    ck_assert_double_le(reply.estimate, tolerance);
    ck_assert_double_le(cabs(reply.value - truth) / scale, reply.estimate);
}

/* The values are from tight solves by the recursive solver, on the outlines. */
START_TEST(a_peak_is_found_at_a_loose_tolerance) {
    hbem_screen *box = box_with_slit(0.2);
    const double complex box_truth = CMPLX(-1.065047511487907, 1.1367682378987758);
    check_honest(ask(box, forward(&MULTISCALE_METHOD, 7.023749, 0.01)), box_truth, cabs(box_truth),
                 0.01);
    check_honest(ask(box, forward(&RECURSIVE_LIMIT_METHOD, 7.023749, 0.01)), box_truth,
                 cabs(box_truth), 0.01);
    hbem_screen_free(box);

    hbem_screen *ring =
        make_screen("parts: [{screen: square}, {screen: square, shift: [1, 1]},"
                    " {screen: square, shift: [-1, 1]}, {screen: square, shift: [0, 2.4]}]",
                    NULL);
    const double complex ring_truth = CMPLX(-1.8277886500243965, 1.9063444116629715);
    check_honest(ask(ring, forward(NULL, 3.8163, 0.01)), ring_truth, cabs(ring_truth), 0.01);
    hbem_screen_free(ring);
}

/* There a solve errs by several times its tolerance. The recursive solver shares no bases with it.
 */
START_TEST(the_flank_of_a_peak_magnifies_errors) {
    hbem_screen *box = box_with_slit(0.1);
    const double wavenumbers[] = {4.4349, 4.4356};
    Query query = {&RECURSIVE_LIMIT_METHOD, wavenumbers[_i], 1e-6, {0, -1}, false, {0, -1}, 0};
    const double complex truth = ask(box, query).value;
    query.method = &MULTISCALE_METHOD;
    query.tolerance = 1e-2;
    const Reply reply = ask(box, query);
    check_honest(reply, truth, cabs(truth), 1e-2);
    ck_assert_double_le(cabs(reply.value - truth) / cabs(truth), reply.unseen);
    hbem_screen_free(box);
}

/* Each pair of neighbours scatters alike, but the first has modes that do not radiate: a sealed box
 * that rings at the same k, or two walls all but in one place. */
START_TEST(a_mode_that_does_not_radiate_hides_no_peak) {
    const char *neighbours[][2] = {
        {"- {screen: interval, scale: 1.0004957330176363, shift: [2, 0]}\n"
         "- {screen: interval, scale: 1.0004957330176363, shift: [2, 1.0004957330176363]}\n"
         "- {screen: interval, scale: 1.0004957330176363, shift: [2, 0], rotation_deg: 90}\n"
         "- {screen: interval, scale: 1.0004957330176363, shift: [3.0004957330176363, 0],"
         " rotation_deg: 90}",
         "- {screen: square, scale: 1.0004957330176363, shift: [2, 0]}"},
        {"- {screen: interval, shift: [2, 0]}\n- {screen: interval, shift: [2, 1e-9]}",
         "- {screen: interval, shift: [2, 0]}"}};
    const double tolerances[] = {1.2e-5, 1e-3};
    hbem_screen *hiding = box_beside(0.05, neighbours[_i][0]);
    hbem_screen *plain = box_beside(0.05, neighbours[_i][1]);
    Query query = {NULL, 4.440681545695357, tolerances[_i] / 100, {0, -1}, false, {0, 1}, 0};
    const double complex truth = ask(plain, query).value;
    query.tolerance = tolerances[_i];
    const Reply reply = ask(hiding, query);
    check_honest(reply, truth, cabs(truth), tolerances[_i]);
    ck_assert_double_le(cabs(reply.value - truth) / cabs(truth), reply.unseen);
    hbem_screen_free(plain);
    hbem_screen_free(hiding);
}

static Status amplify(Context *context, void *data, const Matrix *sides) {
    (void)context;
    (void)data;
    matrix_scale(sides, 1e4);
    return HBEM_OK;
}

/* The disc of diameter 1 first rings at k = 4.81. */
START_TEST(nothing_rings_below_the_disc) {
    hbem_screen *square = make_screen("square", NULL);
    const double wavenumbers[] = {4.5 / M_SQRT2, 4.9 / M_SQRT2};
    for (size_t i = 0; i < 2; i++) {
        Context context = {0};
        double place[2] = {0};
        System point = {.problem = problem_create(square->shape, 2, wavenumbers[i]),
                        .emitters.centres = {2, 1, 1, place, (double[]){1}}};
        const Inverse inverse = {.order = 1, .solve = amplify, .unit = 1};
        ASSERT_OK(&context, resonance_measure(&context, &point, &inverse));
        ck_assert(resonance_is_unresolved(&point.resonance, 1e-3) == (i == 1));
    }
    hbem_screen_free(square);
}

/* Within a cavity the field is c / (k - pole), so the secant method finds the pole. */
static double complex find_pole(const hbem_screen *screen, double guess, double step,
                                const double *inside) {
    double k[2] = {guess - step, guess};
    double complex inverse[2];
    double complex pole = 0;
    for (int i = 0; i < 4; i++) {
        const Query query = {NULL, k[i > 0], 0.01, {1, -2}, true, {inside[0], inside[1]}, 0};
        const double complex incident = cexp(I * query.k * (inside[0] - 2 * inside[1]) / sqrt(5));
        inverse[i > 0] = 1 / (ask(screen, query).value + incident);
        if (i > 0) {
            pole = k[1] - inverse[1] * (k[1] - k[0]) / (inverse[1] - inverse[0]);
            k[0] = k[1];
            inverse[0] = inverse[1];
            k[1] = creal(pole) + (i % 2 ? 1 : -1) * cimag(pole);
        }
    }
    return pole;
}

/* Across an isolated peak, the far field is a + b / (k - pole). A loose solve at the peak must fit
 * that, with a and b from its two flanks. */
static void check_line_shape(const hbem_screen *screen, double complex pole, double tolerance) {
    const double offsets[] = {-2, 2, 0};
    double complex values[3];
    double complex shapes[3];
    for (size_t i = 0; i < 3; i++) {
        const double k = creal(pole) + offsets[i] * cimag(pole);
        const Reply reply = ask(screen, forward(NULL, k, tolerance));
        ck_assert_msg(reply.status == HBEM_OK, "%s", reply.message);
        values[i] = reply.value;
        shapes[i] = 1 / (k - pole);
    }
    const double complex b = (values[1] - values[0]) / (shapes[1] - shapes[0]);
    ck_assert_double_gt(cabs(b * shapes[2]), 15 * tolerance * cabs(values[0]));
    ASSERT_CLOSE(values[2], values[0] + b * (shapes[2] - shapes[0]), 3 * tolerance);
}

START_TEST(a_slit_of_one_percent_is_resolved) {
    hbem_screen *box = box_with_slit(0.01);
    const double complex pole = find_pole(box, M_PI * sqrt(2), 1e-4, (double[]){0.5, 0.5});
    ck_assert(cimag(pole) < 0 && cimag(pole) > -1e-6);
    check_line_shape(box, pole, 1e-4);

    Query cramped = forward(&MULTISCALE_METHOD, creal(pole), 1e-4);
    cramped.max_memory = 3e6;
    const Reply beyond = ask(box, cramped);
    ck_assert_int_eq(beyond.status, HBEM_TOLERANCE_NOT_REACHED);
    ck_assert_ptr_nonnull(strstr(beyond.message, "resonance"));
    ck_assert_ptr_nonnull(strstr(beyond.message, "memory"));
    hbem_screen_free(box);
}

/* The opening is the gap between two solids, and no element's own cavity. */
START_TEST(a_gap_between_solids_is_resolved) {
    hbem_screen *ring =
        make_screen("parts: [{screen: square}, {screen: square, shift: [1, 1]},"
                    " {screen: square, shift: [-1, 1]}, {screen: square, shift: [0.15, 2]}]",
                    NULL);
    const double complex pole = find_pole(ring, 4.44, 1e-3, (double[]){0.5, 1.5});
    ck_assert(cimag(pole) < 0 && cimag(pole) > -1e-4);
    check_line_shape(ring, pole, 1e-4);
    hbem_screen_free(ring);
}

START_TEST(a_sealed_cavity_changes_nothing_outside) {
    hbem_screen *box = box_with_slit(0);
    hbem_screen *square = make_screen("square", NULL);
    const double complex solid = ask(square, forward(NULL, M_PI * sqrt(2), 1e-8)).value;
    check_honest(ask(box, forward(NULL, M_PI * sqrt(2), 1e-4)), solid, cabs(solid), 1e-4);
    hbem_screen_free(box);
    hbem_screen_free(square);
}

/* Two extrapolations all but agree in this direction. The value is from Kress's rule on the
 * outline, and errors count against the far field's root mean square. */
START_TEST(one_direction_is_judged_by_all) {
    hbem_screen *screen =
        make_screen("maps: [{ratio: 1/2, shift: [0, 0]}, {ratio: 1/2, shift: [1/2, 0]},"
                    " {ratio: 1/2, shift: [1/4, sqrt(3)/4]},"
                    " {ratio: 1/2, shift: [3/4, sqrt(3)/4], rotation_deg: 180}]",
                    NULL);
    const double angle = 80 * M_PI / 180;
    const Method *methods[] = {&MULTISCALE_METHOD, &MESH_SEQUENCE_METHOD};
    Run run;
    double section = 0;
    run_start(screen,
              &(Case){.k = 6, .ambient = 2, .tolerance = 1e-3, .direction = (double[]){0, -1}},
              &run);
    ASSERT_OK(run.context, hbem_cross_sections(run.context, run.solution, &section, NULL));
    run_end(&run);
    const Query query = {methods[_i], 6, 2e-3, {0, -1}, false, {cos(angle), sin(angle)}, 0};
    check_honest(ask(screen, query), CMPLX(0.1865421701, -0.1164116528), sqrt(section / (2 * M_PI)),
                 2e-3);
    hbem_screen_free(screen);
}

/* The interval's static field is known in closed form, by Joukowski's map. */
START_TEST(the_rounding_of_a_long_wave_is_in_the_estimate) {
    hbem_screen *screen = make_screen("interval", NULL);
    const Method *methods[] = {&MULTISCALE_METHOD, &RECURSIVE_LIMIT_METHOD};
    const double complex truth = CMPLX(-0.9991427323379674, -5.81027193228504e-6);
    const Reply reply =
        ask(screen, (Query){methods[_i], 1e-100, 1e-12, {1, -2}, true, {0.5, 0.1}, 0});
    ck_assert_double_le(cabs(reply.value - truth), reply.estimate);
    ck_assert_int_eq(reply.status, _i == 0 ? HBEM_OK : HBEM_TOLERANCE_NOT_REACHED);
    hbem_screen_free(screen);
}

Suite *test_suite(void) {
    Suite *suite = SUITE_OF("resonance", a_peak_is_found_at_a_loose_tolerance,
                            a_slit_of_one_percent_is_resolved, a_gap_between_solids_is_resolved,
                            a_sealed_cavity_changes_nothing_outside, nothing_rings_below_the_disc);
    add_loop_test(suite, the_flank_of_a_peak_magnifies_errors, 2);
    add_loop_test(suite, a_mode_that_does_not_radiate_hides_no_peak, 2);
    add_loop_test(suite, one_direction_is_judged_by_all, 2);
    add_loop_test(suite, the_rounding_of_a_long_wave_is_in_the_estimate, 2);
    return suite;
}
