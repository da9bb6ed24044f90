#include "io/reading.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FIRST_MAP "maps:\n- {ratio: 1/4, shift: [0, 0]}\n"

START_TEST(bundled_screens_have_their_known_sizes) {
    const double golden = (1 + sqrt(5)) / 2;
    const double root = sqrt(0.25 + 64.0 / 27);
    const double speckled = cbrt(0.5 + root) + cbrt(0.5 - root); /* solves t^3 + 4t = 1 */
    /* The diameters in decimals are of convex hulls, iterated in extended precision. */
    const struct {
        const char *name;
        double dimension, diameter;
    } known[] = {{"cantor-cube", log(8) / log(3), sqrt(3)},
                 {"cantor-dust", log(4) / log(3), M_SQRT2},
                 {"cantor-set", log(2) / log(3), 1},
                 {"cube", 3, sqrt(3)},
                 {"fudgeflake", 2, 2.29128784747792},
                 {"gosper-island", 2, 2.0641201572375563},
                 {"heighway-dragon", 2, sqrt(2.5)},
                 {"interval", 1, 1},
                 {"koch-curve", log(4) / log(3), 1},
                 {"koch-snowflake", 2, 2},
                 {"menger-sponge", log(20) / log(3), sqrt(3)},
                 {"sierpinski-carpet", log(8) / log(3), M_SQRT2},
                 {"sierpinski-tetrahedron", 2, 1},
                 {"sierpinski-triangle", log2(3), 1},
                 {"speckled-dust", -log(speckled) / log(3), M_SQRT2},
                 {"square-snowflake", 2, 1.699673171197595},
                 {"square", 2, M_SQRT2},
                 {"terdragon", 2, 1.14564392373896},
                 {"triangle-dust", -log(4) / log(0.41), 1},
                 {"triangle", 2, 1},
                 {"twindragon", 2, 3.5901098714230026},
                 {"twisted-dust", log2((1 + sqrt(13)) / 2), M_SQRT2},
                 {"uneven-cantor", log2(golden), 1},
                 {"vicsek", log(5) / log(3), M_SQRT2}};
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        ck_assert_str_eq(hbem_bundled_screen(i), known[i].name);
        hbem_screen *screen = must_load(known[i].name);
        ck_assert_str_eq(hbem_screen_name(screen), known[i].name);
        ck_assert_ptr_null(screen->overlap);
        ASSERT_CLOSE(hbem_screen_dimension(screen), known[i].dimension, 1e-14);
        ASSERT_CLOSE(hbem_screen_diameter(screen), known[i].diameter, 1e-14);
        hbem_screen_free(screen);
    }
    ck_assert_ptr_null(hbem_bundled_screen(COUNT_OF(known)));
    assert_load_refused("cantor-dsut", "did you mean 'cantor-dust'?");
    assert_load_refused("no/such.yaml", "no such file");
}

START_TEST(reads_one_screen_in_many_forms) {
    hbem_screen *expected = NULL;
    ck_assert(!hbem_screen_create(fresh_context(), 2, 2, (const double[]){0.25, 0.25},
                                  (const double[]){1, 0, 0, 1, 0, 1, 1, 0},
                                  (const double[]){0, 0, 0.75, -1}, &expected));
    const char *const texts[] = {
        FIRST_MAP "- {ratio: .25, shift: [3/4, -1], reflect: true, rotation_deg: 90}",
        FIRST_MAP "- {ratio: 0,25, shift: (0.75, -1), matrix: [0 1; 1 0]}",
        FIRST_MAP "- {ratio: “1/4”, shift: [0,75; −1], matrix: [0,1; 1,0]}",
        FIRST_MAP "- {ratio: 1/4, shift: [0.75 -1], matrix: [0, 1, 1, 0], reflect: null}",
        FIRST_MAP "- {ratio: min(1,1/4), shift: [max(0, 0.75), -1], matrix: [(0,1), (1,0)]}",
        FIRST_MAP "– RATIO: 1/4\n  Shift: 0.75, -1\n  reflect: YES\n  rotation deg: 450 deg\n---\n",
        "maps:\n\t- &a {ratio: 1/4, shift: [0, 0]}\n"
        "\t- {shift: [0.75, -1], <<: [*a, {ratio: 1/2, matrix: [[0, 1], [1, 0]]}]}",
        "```yaml\n// pasted\nmaps:\n\t- ratio: 1/4\n\t\tshift: [0, 0]\n"
        "\t- {ratio: 1/4, shift: [3/4, -1], matrix: [0 1; 1 0]}\n```\n",
        "parameters: {q: 1 - ρ, ρ: r*R, r: 1/8, R: 2}\n" FIRST_MAP
        "- {ratio: ρ, shift: [Q, -1], matrix: [[0, 1], [1, 0]]}",
        "{\"name\":\"\\ud835\\udee4\\/\",\"maps\":[{\"ratio\":0.25,\"shift\":[0,0]},"
        "{\"ratio\":2.5e-1,\"shift\":[0.75,-1],\"matrix\":[[0,1],[1,0]]}]}"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        assert_same_maps(must_parse(texts[i]), expected, 0);
        ck_assert_str_eq(last_notes(), "");
    }
    hbem_screen_free(expected);
}

START_TEST(reflection_of_the_line) {
    hbem_screen *screen =
        must_parse("maps: [{ratio: 1/3, shift: 0}, {ratio: 1/3, shift: 1, reflect: true}]");
    ASSERT_CLOSE(hbem_screen_diameter(screen), 1, 1e-15);
    ASSERT_CLOSE(hbem_screen_barycentre(screen)[0], 0.5, 1e-15);
    ck_assert(hbem_screen_is_homogeneous(screen) && hbem_screen_ambient(screen) == 2);
    hbem_screen_free(screen);
}

START_TEST(a_rounded_matrix_becomes_the_nearest_orthogonal_one) {
    hbem_screen *exact =
        must_parse(FIRST_MAP "- {ratio: .3, shift: [1, 0], rotation_deg: atan2(.87, .5)*180/pi}");
    assert_same_maps(
        must_parse(FIRST_MAP "- {ratio: .3, shift: [1, 0], matrix: [[.5, -.87], [.87, .5]]}"),
        exact, 3e-16);
    assert_noted("line 3: the matrix was read as the nearest orthogonal one");
    hbem_screen_free(exact);
}

START_TEST(a_matrix_without_a_ratio_has_its_own_scale) {
    const char *const cases[][2] = {
        {"heighway-dragon", NULL},
        {"cantor-set", "maps: [{matrix: 1/3, shift: 0}, {ratio: 1/3, shift: 1 - 1/3}]"},
        {"koch-curve", "maps:\n- {matrix: [.333 0; 0 .333], shift: [0, 0]}\n"
                       "- {matrix: [.167 -.289; .289 .167], shift: [.333, 0]}\n"
                       "- {matrix: [.167, .289, -.289, .167], shift: [.5, .289]}\n"
                       "- {matrix: [1/3 0; 0 1/3], shift: [2/3, 0]}\n"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        hbem_screen *exact = must_load(cases[i][0]);
        assert_same_maps(cases[i][1] ? must_parse(cases[i][1])
                                     : must_load(INPUTS "maps-matrix.yaml"),
                         exact, 3e-16);
        hbem_screen_free(exact);
    }
    assert_parse_refused(FIRST_MAP "- {shift: [1, 0], matrix: [.5 0; 0 .4]}",
                         "line 3: 'matrix' stretches");
    assert_parse_refused(FIRST_MAP "- {shift: [1, 0], matrix: [0 -1; 1 0]}",
                         "no 'ratio', and its matrix scales by 1;");
}

START_TEST(an_angle_that_looks_like_radians_gets_a_note) {
    hbem_screen_free(must_parse(FIRST_MAP "- {ratio: .3, shift: [1, 0], rotation_deg: 2*pi/3}"));
    assert_noted("line 3: '2*pi/3' is read as 2.09 degrees");
}

START_TEST(refuses_by_line_and_cause) {
    const char *const cases[][2] = {
        {"", "is empty"},
        {"just words", "'key: value' pairs"},
        {"a,b,c,d,e,f", "a row of numbers for each map"},
        {"name: a", "either 'maps' or 'parts'"},
        {"name: a: b", "line 1: not valid YAML"},
        {"map: []", "did you mean 'maps'?"},
        {FIRST_MAP, "two maps or more"},
        {FIRST_MAP "- {ratio: 1/4}", "line 3: the map has no 'shift'"},
        {FIRST_MAP "- {ratio:1/4, shift: [1, 0]}", "a space after the colon"},
        {FIRST_MAP "- {ratio: 1/4, Ratio: 1/4}", "'Ratio' is given twice"},
        {FIRST_MAP "- {ratio: 0, shift: [1, 0]}", "between 0 and 1"},
        {FIRST_MAP "- {ratio: .nan, shift: [1, 0]}", "line 3: ratio: '.nan'"},
        {FIRST_MAP "- {ratio: rho, shift: [1, 0]}", "unknown name 'rho'"},
        {FIRST_MAP "- {ratio: .3, shift: [1, 0], rotation_deg: }", "a number is needed"},
        {FIRST_MAP "- {ratio: .3, shift: [1, 0], reflect: x}", "true or false"},
        {FIRST_MAP "- {ratio: .3, shift: [1, 0], matrix: [[1, 0]]}", "2 rows of 2"},
        {FIRST_MAP "- {ratio: .3, shift: [1, 0], matrix: [.99 0; 0 .99]}", "not orthogonal"},
        {FIRST_MAP "- {ratio: .3, shift: [1, 0], matrix: [1 .002; 0 1]}", "not orthogonal"},
        {FIRST_MAP "- {ratio: .3, shift: [1, 0], matrix: [0 0; 0 0]}", "not orthogonal"},
        {FIRST_MAP "- {ratio: .3, shift: [1, 0], matrix: [1 0; 0 1], reflect: 1}", "exclude"},
        {FIRST_MAP "- {ratio: .99, shift: [1, 0]}", "above n = 2"},
        {FIRST_MAP "- {ratio: .3, shift: [1, 0]}\nweights: [.5, .4]", "line 4: the weights sum"},
        {FIRST_MAP "- {ratio: .3, shift: [1, 0]}\nambient: 4", "line 4: 'ambient' is 4"},
        {FIRST_MAP "- {ratio: .3, shift: [1, 0]}\n---\nname: b", "a file holds one screen"},
        {FIRST_MAP "- *other", "has no anchor"},
        {"maps: &a [*a]", "inside its own anchor"},
        {"maps: [{ratio: .3, shift: [0,75, 0]}, {ratio: .3, shift: [0, 0]}]", "three coordinates"},
        {"maps:\n- ratio: .3\n  shift: 0,7\n- {}", "line 3: shift: '0,7' may be one number"},
        {"maps: [{ratio: 0,3, shift: [0,0]}, {ratio: 0,3, shift: [0,7]}]",
         "may be a decimal comma"},
        {"maps: [{ratio: .3, shift: 0}, {ratio: .3, shift: 1, rotation_deg: 90}]", "cannot turn"},
        {"parameters: {a: b, b: a}\nmaps: []", "depends on itself"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_parse_refused(cases[i][0], cases[i][1]);
    }
}

START_TEST(settings_replace_parameters) {
    hbem_screen *screen = NULL;
    ck_assert(!hbem_screen_load(fresh_context(), "cantor-dust",
                                (const char *const[]){"RHO = 1/4", NULL}, &screen));
    ASSERT_CLOSE(hbem_screen_dimension(screen), 1, 1e-15);
    hbem_screen_free(screen);
    const char *const cases[][4] = {{"did you mean 'rho'?", "ro=0.3"},
                                    {"NAME=VALUE", "rho"},
                                    {"setting rho: 'a'", "rho=a"},
                                    {"the ratio rho is 1.5", "rho=1.5"},
                                    {"set twice", "rho=0.2", "rho=0.3"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_refused(hbem_screen_load(fresh_context(), "cantor-dust", cases[i] + 1, &screen),
                       cases[i][0]);
    }
}

START_TEST(an_overlapping_screen_loads_but_is_marked) {
    hbem_screen *screen = must_parse(
        "maps: [{ratio: 1/3, shift: 2/3}, {ratio: 1/3, shift: 0}, {ratio: 1/9, shift: 2/9}]");
    assert_refused(refuse_overlap(fresh_context(), screen), "maps 2 and 3 overlap");
    hbem_screen_free(screen);
}

static void assert_repetition_refused(const char *head, const char *item, size_t count,
                                      const char *tail, const char *phrase) {
    char *text = repeated(head, item, count, tail);
    assert_parse_refused(text, phrase);
    free(text);
}

START_TEST(limits_are_named) {
    assert_repetition_refused("maps:\n", "- {ratio: .1, shift: 0}\n", 4097, "", "limit of 4096");
    assert_repetition_refused("maps: [{ratio: .1, shift: [0", ", 0", 8, "]}, {}]", "limit of 8");
    assert_repetition_refused("maps: ", "[", 100000, "", "limit of 32");
    assert_repetition_refused("", "# a comment of thirty-two bytes\n", 1 << 19, " ", "of 16 MB");
    assert_repetition_refused("parts:\n", "- square\n", 1025, "", "limit of 1024");
    assert_parse_refused("a: &a [0,0,0,0,0,0,0,0,0,0]\nb: &b [*a,*a,*a,*a,*a,*a,*a,*a,*a,*a]\n"
                         "c: &c [*b,*b,*b,*b,*b,*b,*b,*b,*b,*b]\n"
                         "d: &d [*c,*c,*c,*c,*c,*c,*c,*c,*c,*c]\n"
                         "e: &e [*d,*d,*d,*d,*d,*d,*d,*d,*d,*d]\n"
                         "f: &f [*e,*e,*e,*e,*e,*e,*e,*e,*e,*e]\n",
                         "line 6: with aliases and parts expanded, the screen passes the limit of "
                         "a million nodes");
    char *anchor = repeated("- &a ", "long", 1 << 18, "\n");
    assert_repetition_refused(anchor, "- *a\n", 64, "", "limit of 64 MB");
    free(anchor);
}

Suite *test_suite(void) {
    return SUITE_OF("screen file", bundled_screens_have_their_known_sizes,
                    reads_one_screen_in_many_forms, reflection_of_the_line,
                    a_rounded_matrix_becomes_the_nearest_orthogonal_one,
                    an_angle_that_looks_like_radians_gets_a_note, refuses_by_line_and_cause,
                    settings_replace_parameters, an_overlapping_screen_loads_but_is_marked,
                    limits_are_named, a_matrix_without_a_ratio_has_its_own_scale);
}
