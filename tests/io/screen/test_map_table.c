#include "io/reading.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* One map turns, so a transposed or shuffled reading would differ. */
static const char EXPECTED[] = "maps:\n- {ratio: .5, shift: [0, 0]}\n"
                               "- {ratio: .25, shift: [1.25, -.5], rotation_deg: 90}\n";
#define ROWS ".5 0 0 .5 0 0\n0 -.25 .25 0 1.25 -.5\n"

/* Each with a phrase of its notes, or "" for none. */
static const char *const FORMS[][2] = {
    {"a,b,c,d,e,f,p\n.5,0,0,.5,0,0,.8\n0,-.25,.25,0,1.25,-.5,.2\n", ""},
    {"\xEF\xBB\xBFP;F;E;A;B;C;D;;\r\n0,8;0;0;0,5;0;0;0,5;;\r\n;;\r\n0,2;-0,5;1,250;0;-0,25;0,25;0;"
     ";",
     ""},
    {"Table 3: two maps of 1988\n\nw\ta\tb\tc\td\te\tf\n1\t.5\t0\t0\t.5\t0\t0\n"
     "2\t0\t\xE2\x88\x92.25\t.25\t0\t1.25\t-.5\n",
     "line 1: skipped the title"},
    {"| map | a_i | b_i | c_i | d_i | e_i | f_i |\n|---|---|\n| w1 | 1/2 | 0 | 0 | 1/2 | 0 | 0 |\n"
     "| w2 | 0 | -1/4 | 1/4 | 0 | sqrt(25)/4 | -1/2 |\n",
     ""},
    {"   a  b  c  d  e  f\n0  .5 0 0 .5 0 0\n1  0 -.25 .25 0 1.25 -.5\n", ""},
    {"name,a,b,c,d,e,f\n\"big\none\",.5,0,0,.5,0,0\nname,a,b,c,d,e,f\nb,0,-.25,.25,0,1.25,-.5\n",
     ""},
    {"a11 a21 a12 a22 tx ty\n.5 0 0 .5 0 0\n0 .25 -.25 0 1.25 -.5\n", ""},
    {"% columns: a b e c d f\n.5 0 0 0 .5 0\n0 -.25 1.25 .25 0 -.5 % turned\n", ""},
    {ROWS, "x' = a x + b y + e"},
    {".5\t\t0\t0\t.5\t0\t0\n0\t-.25\t.25\t0\t1.25\t-.5\n", "not stated"},
    {"xx xy yx yy x0 y0\n" ROWS, "not stated"},
    {"Two maps\nleft 0,5 0 0 0,5 0 0 4\nright 0 -0,25 0,25 0 1,25 -0,5 1\n", "from column 2"},
    {",0,1,2,3,4,5\n0,.5,0,0,.5,0,0\n1,0,-.25,.25,0,1.25,-.5\n", "from column 2"},
    {".8 .5 0 0 .5 0 0\n.2 0 -.25 .25 0 1.25 -.5\n", "from column 2"},
    {"a b c d e f\n.5 0 0 0 .5 0\n0 -.25 1.25 .25 0 -.5\n", "x' = a x + b y + c"},
    {"[.5, 0, 0, .5, 0, 0],\n[0, -.25, .25, 0, 1.25, -.5]\n", "not stated"},
    {"import numpy as np\n#  a, b, c, d, e, f\nifs = np.array([[0.5, 0, 0, 0.5, 0, 0],  # [1]\n"
     "  [0, -1/4, np.sqrt(1/16), 0,\n   1 + 1/4, -.5],\n], dtype=float)\np = [0.8, 0.2]\n",
     ""},
    {"[[ 0.5   0.    0.    0.5   0.    0.  ]\n [ 0.   -0.25  0.25  0.    1.25 -0.5 ]]",
     "not stated"},
    {"maps = [(.5, 0, 0, .5, 0, 0, .8), (0, -.25, .25, 0, 1.25, -.5, .2)]", "not stated"},
    {"[([[.5, 0], [0, .5]], [0, 0]), ([[0, -.25], [.25, 0]], [1.25, -.5])]", "not stated"},
    {"[[[.5, 0, 0], [0, .5, 0]], [[0, -.25, 1.25], [.25, 0, -.5]]]", "x' = a x + b y + c"},
    {"W = [.5 0 0 .5 0 0; 0 -.25 .25 ...\n 0 1.25 -.5];\nplot(W(:,5))", "not stated"},
    {"W = [\n" ROWS "];", "not stated"},
    {"double w[2][6] = {\n {.5, 0, 0, .5, 0, 0}, /* 1 */\n {0, -.25, .25, 0, 1.25, -.5}};",
     "not stated"},
};

START_TEST(reads_one_table_in_many_forms) {
    hbem_screen *expected = must_parse(EXPECTED);
    for (size_t i = 0; i < COUNT_OF(FORMS); i++) {
        hbem_screen *read = NULL;
        ck_assert_msg(hbem_screen_parse(fresh_context(), FORMS[i][0], NULL, &read) == HBEM_OK,
                      "%s: %s", FORMS[i][0], last_message());
        ck_assert_msg(*FORMS[i][1] ? strstr(last_notes(), FORMS[i][1]) != NULL : !*last_notes(),
                      "%s: %s", FORMS[i][0], last_notes());
        assert_same_maps(read, expected, 0);
    }
    hbem_screen_free(expected);
}

START_TEST(the_extension_does_not_matter) {
    enter_scratch("tables");
    hbem_screen *expected = must_parse(EXPECTED);
    write_file("rows.ifs", ROWS);
    write_file("rows.json", "[[0.5, 0, 0, 0.5, 0, 0], [0, -0.25, 0.25, 0, 1.25, -0.5]]");
    write_file("union.yaml", "parts: [rows.ifs]");
    const char *const sources[] = {"rows.ifs", "rows.json", "union.yaml"};
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        hbem_screen *read = must_load(sources[i]);
        ck_assert_str_eq(read->definition.parts[0].name, "rows");
        assert_same_maps(read, expected, 0);
    }
    hbem_screen_free(expected);
    expected = must_load(INPUTS "maps-table.csv");
    ASSERT_CLOSE(hbem_screen_dimension(expected), 1.584962500721156, 1e-14);
    assert_same_maps(must_load(INPUTS "maps-array.txt"), expected, 0);
    hbem_screen_free(expected);
}

START_TEST(rounded_tables_and_maps_of_space_are_read_as_in_fractint) {
    const char *const names[] = {"koch-curve", "sierpinski-tetrahedron"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        hbem_screen *exact = must_load(names[i]);
        char *text = fractint_text(exact, 3, round);
        *strchr(text, '}') = '\0';
        assert_same_maps(must_parse(strchr(text, '{') + 1), exact, 3e-16);
        hbem_screen_free(exact);
        free(text);
    }
}

START_TEST(an_ambiguous_order_is_said) {
    assert_parse_refused(".4 .4 .4 -.4 .4 0\n.3 -.3 .3 .3 .3 2\n",
                         "order of the columns is ambiguous");
    hbem_screen *named = must_parse("a b c d e f\n.4 .4 .4 -.4 .4 0\n.3 -.3 .3 .3 .3 2\n");
    assert_noted("ambiguous, and is taken as a b c d e f in x' = a x + b y + e");
    hbem_screen_free(named);
}

START_TEST(refuses_by_line_and_cause) {
    const char *const cases[][2] = {
        {".5 0 0 .5 0\n.5 0 0 .5 1\n", "line 1: the row has 5 numbers"},
        {".5 0 0 .5 0\n" ROWS, "line 2: '.5 0 0 .5 0 0' has more cells than the 5 of line 1"},
        {ROWS ".5 0 0 .5 2\n", "line 3: '.5 0 0 .5 2' has fewer cells"},
        {ROWS ".5 0 0 .5 (2) 2\n", "line 3: column 5 of"},
        {ROWS ".5 0 O .5 2 2\n", "line 3: column 3 of"},
        {".5 0 0 .5 0 NaN .5\n.5 0 0 .5 1 0 .5\n", "line 1: column 6 of"},
        {"a,b,c,d,e,f\n0,5,0,0,0,5,0,0\n0,5,0,0,0,5,1,0\n", "write decimal points, not commas"},
        {"a,b,c,d,e,f\n.5,0\n" ROWS, "line 2: '.5,0' is not a map"},
        {"a;b;c;d;e;f\n.5;0;0;.5;0;0\n.5;0;0;.5;1,250;0\n", "line 3: in '1,250' the mark"},
        {"r s theta phi e f\n.5 .5 0 0 0 0\n.5 .5 0 0 .5 0\n", "hold scales and angles"},
        {ROWS ".85 .04 -.04 .8 0 1.6\n", "line 3: row 3 of 'screen' stretches unequally"},
        {"a b c d e f\n.5 0 0 .5 0 0\n", "one row"},
        {"w = [[.5, 0, 0, .5, 0, 0],\n\n [r, 0, 0, .5, 1, 0]]", "line 3: column 1 of"},
        {"w = [[.5, 0, 0, .5, 0, 0],\n [.5, 0, , 0, .5, 1]]", "line 2: column 3 of"},
        {"w = [" ROWS, "no closing bracket"},
        {"w = [" ROWS "] / 2", "scaled or transposed"},
        {"w = 0.5 * np.array([[1,0,0,1,0,0], [1,0,0,1,1,0]])", "scaled or transposed"},
        {"w = [" ROWS "]\nv = [" ROWS "]", "line 4: there is another array in line 1"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_parse_refused(cases[i][0], cases[i][1]);
    }
    char *text = repeated("", ".01 0 0 .01 0 0\n", 4097, "");
    assert_parse_refused(text, "limit of 4096");
    free(text);
}

Suite *test_suite(void) {
    return SUITE_OF("map table", reads_one_table_in_many_forms, the_extension_does_not_matter,
                    rounded_tables_and_maps_of_space_are_read_as_in_fractint,
                    an_ambiguous_order_is_said, refuses_by_line_and_cause);
}
