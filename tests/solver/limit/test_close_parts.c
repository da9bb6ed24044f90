/* Sparse parts that all but touch. A method whose pieces stay larger than the gap cannot see it. */
#include <math.h>

#include "solver/support/one_value.h"

#define CANTOR(rho, placement) "{screen: cantor-set, set: {rho: " rho "}, " placement "}, "
#define UNION(parts) "{ambient: 2, parts: [" parts "]}"

typedef struct {
    const char *screen;
    double k, tolerance; /* the capacity, if k is 0 */
} Contact;

static Reply reply_by(const Method *method, const Contact *contact, double tolerance) {
    const Case problem = {.k = contact->k,
                          .tolerance = tolerance,
                          .method = method,
                          .max_memory = method == &MESH_SEQUENCE_METHOD ? 2e7 : 0,
                          .direction = (double[]){0.3, 1}};
    return contact->k > 0 ? far_field_towards(contact->screen, problem, (double[]){0, 1})
                          : capacity_reply(contact->screen, problem);
}

/* Multiscale bases share nothing with the others that depends on a gap. */
static void assert_shows_its_error(const Method *method, const Contact *contact) {
    const Reply reply = reply_by(method, contact, contact->tolerance);
    const Reply truth = reply_by(&MULTISCALE_METHOD, contact, reply.estimate / 30);
    ASSERT_CLOSE(reply.value, truth.value, reply.estimate / 1.5);
}

START_TEST(the_static_chain_goes_below_the_gap) {
    const Contact contacts[] = {
        {UNION(CANTOR("1/8", "scale: 1") CANTOR("1/8", "scale: 1/64, shift: [-1.9e-6, 3.76e-7]")
                   CANTOR("1/8", "scale: 1/8, shift: [1.01e-6, 1.35e-6]")
                       CANTOR("1/8", "scale: 1/8, shift: [1.04e-6, 1.11e-6]")),
         0.3925, 2e-3},
        {UNION(CANTOR("0.2", "scale: 1") CANTOR("0.2", "scale: 0.7, shift: [8.99e-5, 7.43e-6]")),
         0.03128, 4.8e-3},
        /* The segment's pieces shrink more slowly than its neighbour's. */
        {UNION("interval, " CANTOR("1/8", "rotation_deg: 90, shift: [0, 2.88e-10]")), 0.02969,
         5.919e-5}};
    assert_shows_its_error(&RECURSIVE_LIMIT_METHOD, &contacts[_i]);
}

START_TEST(extrapolation_allows_for_a_gap_below_its_meshes) {
    const Contact contacts[] = {
        {UNION(CANTOR("1/16", "scale: 1") CANTOR("1/16", "shift: [-6.34e-7, -4.08e-7]")), 0, 8e-3},
        {UNION(CANTOR("1/8", "scale: 1") CANTOR("1/8", "scale: 0.5, shift: [6.61e-4, 7.17e-4]")), 0,
         1.3e-2},
        /* A speck beyond the tip. */
        {UNION(CANTOR("1/16", "scale: 1") CANTOR(
             "1/16", "scale: 4.642e-6, rotation_deg: 180, shift: [-9.68e-6, -8.24e-6]")),
         0.02081, 0.1},
        /* Meshes below rounding would be singular. */
        {UNION(CANTOR("0.01", "scale: 1") CANTOR("0.01", "rotation_deg: 30")), 0, 2e-4}};
    assert_shows_its_error(&MESH_SEQUENCE_METHOD, &contacts[_i]);
}

/* The truths are from point charges with exact differences, in a separate program. */
START_TEST(rounding_moves_all_the_gaps_of_a_stack) {
    const struct {
        const char *screen;
        double capacity;
    } cases[] = {
        {UNION(CANTOR("0.03", "scale: 1")
                   CANTOR("0.03", "scale: 0.0009, shift: [-1.81e-14, 2.94e-14]")
                       CANTOR("0.03", "scale: 0.03, shift: [-2.65e-14, -1.55e-14]")
                           CANTOR("0.03", "scale: 0.03, shift: [-1.72e-14, 4.02e-14]")
                               CANTOR("0.03", "scale: 0.03, shift: [-3.18e-14, -4.48e-14]")),
         0.0291927},
        {UNION(CANTOR("0.03", "shift: [4096, 0]")
                   CANTOR("0.03", "scale: 0.03, shift: [4096 - 28 / 2^40, -30 / 2^40]")
                       CANTOR("0.03", "scale: 0.03, shift: [4096 + 31 / 2^40, -34 / 2^40]")),
         0.02941962}};
    const Reply reply = reply_by(&MULTISCALE_METHOD, &(Contact){.screen = cases[_i].screen}, 1e-6);
    ASSERT_CLOSE(reply.value, cases[_i].capacity, reply.estimate / 2);
    ck_assert_double_lt(reply.estimate, 0.1);
}

/* A gap of ten roundings raises the capacity by about its fourth root. */
START_TEST(copies_within_rounding_of_each_other_stay_independent) {
    const Contact pair = {
        .screen = UNION(CANTOR("1/16", "scale: 1") CANTOR("1/16", "shift: [-5.65e-15, 5.12e-15]")),
        .k = 4};
    const Contact single = {.screen = UNION(CANTOR("1/16", "scale: 1")), .k = 4};
    const Reply reply = reply_by(&MULTISCALE_METHOD, &pair, 3e-3);
    ASSERT_CLOSE(reply.value, reply_by(&RECURSIVE_LIMIT_METHOD, &single, 1e-6).value,
                 reply.estimate);
    ck_assert_double_lt(reply.estimate, 1e-2);
}

/* A sparse set has few independent points, so a skeleton must not keep one for rounding alone. */
START_TEST(sparse_parts_keep_their_digits_at_the_tightest_tolerances) {
    const Contact contacts[] = {
        {UNION(CANTOR("1/16", "scale: 1") CANTOR("1/16", "scale: 1/16, shift: [0, 0.3]")), 0.5,
         1.5e-13},
        {UNION(CANTOR("0.01", "scale: 1") CANTOR("0.01", "scale: 0.5, shift: [0, 0.3]")), 2.5,
         5.2e-14}};
    const Contact *contact = &contacts[_i];
    ASSERT_CLOSE(reply_by(&MULTISCALE_METHOD, contact, contact->tolerance).value,
                 reply_by(&RECURSIVE_LIMIT_METHOD, contact, 1e-11).value, 1e-11);
}

Suite *test_suite(void) {
    Suite *suite = SUITE_OF("close parts", copies_within_rounding_of_each_other_stay_independent);
    add_loop_test(suite, the_static_chain_goes_below_the_gap, 3);
    add_loop_test(suite, extrapolation_allows_for_a_gap_below_its_meshes, 4);
    add_loop_test(suite, rounding_moves_all_the_gaps_of_a_stack, 2);
    add_loop_test(suite, sparse_parts_keep_their_digits_at_the_tightest_tolerances, 2);
    return suite;
}
