#include "io/reading.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

static void assert_barycentre(hbem_screen *screen, int n, const double *expected) {
    ck_assert_int_eq(hbem_screen_n(screen), n);
    ck_assert_double_lt(vector_distance(n, hbem_screen_barycentre(screen), expected), 1e-14);
    hbem_screen_free(screen);
}

START_TEST(parts_are_scaled_turned_and_shifted_in_that_order) {
    assert_barycentre(must_parse("parts: [{screen: square, scale: 2, rotation_deg: 90, shift: 5}]"),
                      2, (const double[]){4, 1});
    assert_barycentre(must_parse("parts: [{screen: square, matrix: [1 0 0; 0 0 -1; 0 1 0]}]"), 3,
                      (const double[]){0.5, 0, 0.5});
    assert_barycentre(must_parse("parts: [{screen: interval, matrix: [[0, -1], [1, 0]]}]"), 2,
                      (const double[]){0, 0.5});
}

START_TEST(nested_unions_compose_placements_and_shares) {
    enter_scratch("nested");
    ck_assert_int_eq(mkdir("more", 0777), 0);
    write_file("whole.yaml", "parameters: {gap: 4}\nparts:\n- interval\n"
                             "- {screen: more/pair.yaml, set: {d: gap}, scale: 2, rotation_deg: 90,"
                             " shift: [10, 0]}\n");
    write_file("more/pair.yaml", "parameters: {d: 1}\nparts:\n- halves.ifs:h\n"
                                 "- {screen: interval, shift: [d, 0]}\n");
    write_file("more/halves.ifs", "h {\n.5 0 0 .5 0 0\n.5 0 0 .5 .5 0\n}\n");
    hbem_screen *screen = must_load("whole.yaml");
    ck_assert_uint_eq(screen->definition.part_count, 3);
    ck_assert_uint_eq(hbem_screen_map_count(screen), 0);
    /* Half at (1/2, 0), and a quarter each at (10, 1) and (10, 9). */
    assert_barycentre(screen, 2, (const double[]){5.25, 2.5});
}

START_TEST(ambient_is_the_largest_default_however_parts_are_placed) {
    const struct {
        const char *text;
        int ambient;
    } cases[] = {{"parts: [interval, {screen: cantor-set, shift: [0, 1]}]", 2},
                 {"parts: [interval, {screen: square, shift: [0, 1]}]", 3},
                 {"ambient: 2\nparts: [square]", 2},
                 {"parts: [{screen: {ambient: 2, parts: [square]}}]", 2}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        hbem_screen *screen = must_parse(cases[i].text);
        ck_assert_int_eq(hbem_screen_ambient(screen), cases[i].ambient);
        hbem_screen_free(screen);
    }
}

START_TEST(refuses_by_line_and_cause) {
    const char *const cases[][2] = {
        {"parts: []", "must list screens"},
        {"parts: [{screen: square, shift: [0,75, 0]}]", "may be a decimal comma"},
        {"parts: [{scale: 2}]", "needs a 'screen'"},
        {"parts:\n- square\n- sqare", "line 3: 'sqare' is neither"},
        {"parts: ['-']", "neither a bundled screen nor a file"},
        {"parts: [{screen: square, scale: 0}]", "must be positive"},
        {"parts: [{screen: square, shift: [1, 2, 3, 4]}]", "at most 3"},
        {"parts: [{screen: square, scale: 0,5, shift: [2,5]}]", "may be a decimal comma"},
        {"parts: [{screen: cantor-set, set: {r: 0.3}}]", "has no parameter 'r'"},
        {"parts: [{screen: {parts: [{screen: square, scale: 1e200}]}, scale: 1e200}]", "range"},
        {"ambient: 2\nparts: [cube]", "the screen has 3 coordinates"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_parse_refused(cases[i][0], cases[i][1]);
    }
}

START_TEST(cycles_depth_and_count_are_limited) {
    enter_scratch("cycles");
    write_file("a.yaml", "parts: [b.yaml]");
    write_file("b.yaml", "parts: [./a.yaml]");
    assert_load_refused("a.yaml", "a.yaml, line 1: b.yaml, line 1: ./a.yaml is a part of itself");

    write_file("1", "parts: [square]");
    for (int depth = 2; depth <= 9; depth++) {
        char name[16];
        char text[32];
        (void)snprintf(name, sizeof name, "%d", depth);
        (void)snprintf(text, sizeof text, "parts: [%d]", depth - 1);
        write_file(name, text);
    }
    hbem_screen_free(must_load("8"));
    assert_load_refused("9", "deeper than the limit of 8");

    char *many = repeated("parts:\n", "- interval\n", 513, "");
    write_file("many", many);
    free(many);
    assert_parse_refused("parts: [many, many]", "more parts than the limit of 1024");
}

Suite *test_suite(void) {
    return SUITE_OF("union file", parts_are_scaled_turned_and_shifted_in_that_order,
                    nested_unions_compose_placements_and_shares,
                    ambient_is_the_largest_default_however_parts_are_placed,
                    refuses_by_line_and_cause, cycles_depth_and_count_are_limited);
}
