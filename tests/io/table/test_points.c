#include "io/reading.h"
#include "io/table/points.h"

#include <stdlib.h>
#include <string.h>

static Status parse(const char *text, int ambient, PointList *points) {
    return parse_points(fresh_context(), "p.csv", text, strlen(text), ambient, points);
}

static void assert_reads(const char *text, int ambient, const double *expected) {
    PointList points;
    const Status status = parse(text, ambient, &points);
    ck_assert_msg(status == HBEM_OK, "%s\ngave %s", text, last_message());
    bool same = points.count == 2;
    for (int i = 0; same && i < 2 * ambient; i++) {
        same = points.coordinates[i] == expected[i];
    }
    ck_assert_msg(same, "%s\nwas misread", text);
    free(points.coordinates);
}

static const double plane_points[] = {0.5, 2, -1.5, 3};

START_TEST(reads_the_same_points_in_many_forms) {
    const char *const texts[] = {
        "0.5,2\n-1.5,3",
        "0.5, 2,\r-1.5 ,\t3,\r\r",
        "5D-1\t\t2\n−1.5 \t3\n",
        "0,5 2\n-1,5 3\n",
        "0,500;2\n-1,500;3\n",
        "\"0,5\",\"2\"\n\"-1,5\",\"3\"\n",
        "[[0.5, 2],\n [-1.5, 3]]\n",
        "(0.5, 2)\n(-1.5, 3)\n",
        "0.5 2;\n-1.5 3;\n",
        "0.5 2 # first\n\n# between\n-1.5 3 % second\n",
        "label,x,y\n\"left\nmic\",0.5,2\nright,-1.5,3\n",
        "\"x\r\n(m)\";y;note\r\n0,5;2;\"a \"\"b\"\"\r\n\r\n# 1; 2\r\nc\"\r\n-1,5;3;\"\r\n\"",
        "label,x,y\n\",0.5,2\n\",-1.5,3\n",
        "A,0.5,2\nMic #2,-1.5,3\n",
        "# y x\n2 0.5\n3 -1.5\n",
        "% columns: y, x\n% by hand\n2,0.5\n3,-1.5\n",
        "# y x\n2,0.5\n3,-1.5\n",
        "#,Y,X\n1,2,0.5\n2,3,-1.5\n",
        ",y,x\n0,2,0.5\n1,3,-1.5\n",
        ",0,1\n0,0.5,2\n1,-1.5,3\n",
        "\tx\ty\n0\t0.5\t2\n1\t-1.5\t3\n",
        "y\t\tx\n2\t\t0.5\n3\t\t-1.5\n",
        "x\ty\tnote\n0.5\t2\t\n-1.5\t3\tfar side\n",
        "y\tx\tgain\n2\t0.5\t\n3\t-1.5\t7\n",
        "     y    x\n0  2  0.5\n1  3 -1.5\n",
        "\"x\" \"y\"\n\"7\" 0.5 2\n\"9\" -1.5 3\n",
        "y (m)  x (m)\n2 0.5\n3 -1.5\n",
        "y_err,PosY,x-coordinate [m]\n9,2,0.5\n9,3,-1.5\n",
        "x2,x1\n2,0.5\n3,-1.5\n",
        "x,y,z\n0.5,2,0\n-1.5,3,0\n",
        "name,x,y\n\"left, \"\"low\"\"\",0.5,2\nO'Neil,-1.5,3\n",
        "Positions y and x\n0.5 2\n-1.5 3\n",
        "Grid, 10, 20\n\ny,x\nm,m\n2,0.5\n3,-1.5\n",
        "sep=;\n;;\n;x;y\n;0,5;2\n;-1,5;3\n;;\n",
        "x,y\n0.5,2\nx,y\n-1.5,3\n",
        "| y | x |\n|---|---|\n| 2 | 0.5 |\n| 3 | -1.5 |\n",
        "```\nx,y\n-,-\n0.5,2\n-1.5,3\n```\n",
        "id,Var1,Var2\n1,0.5,2\n2,-1.5,3\n",
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        assert_reads(texts[i], 2, plane_points);
    }
    assert_reads("1.234,5;1,250\n-1.000.000,25;0\n", 2,
                 (const double[]){1234.5, 1.25, -1000000.25, 0});
    assert_reads("Z;n;X;Y\n3;1;1;2\n6;2;4;5\n", 3, (const double[]){1, 2, 3, 4, 5, 6});
}

START_TEST(says_what_it_skips_or_assumes) {
    const char *const cases[][2] = {
        {"Run 7\nx,y\n0.5,2\n-1.5,3\n", "line 1: skipped the title 'Run 7'"},
        {"x [mm],y [mm]\n0.5,2\n-1.5,3\n", "coordinates in mm are not converted"},
        {"a,b\n0.5,2\n-1.5,3\n", "taken in order"},
        {"A,0.5,2\n#2,7,7\nC,-1.5,3\n", "line 2: skipped a comment that looks like a row"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_reads(cases[i][0], 2, plane_points);
        assert_noted(cases[i][1]);
    }
    assert_reads("0,1\n0.5,2\n", 2, (const double[]){0, 1, 0.5, 2});
    assert_noted("pandas");
    assert_reads("# made by hand\nx,y\n0.5,2\n-1.5,3\n", 2, plane_points);
    ck_assert_str_eq(last_notes(), "");
}

START_TEST(drops_no_row_and_guesses_nothing) {
    const char *const cases[][2] = {
        {"", "p.csv has no points"},
        {"x,y\n", "line 1: no points"},
        {"1\n2\n", "no points"},
        {"1,2\n3,\n", "line 2: '3,' has no y"},
        {"1,2\n3,4O\n", "line 2: y is '4O'"},
        {"1,2\nNaN,4\n", "line 2: x is 'NaN'"},
        {"nan,nan\n1,2\n", "line 1: x is 'nan'"},
        {"1,2\n#N/A,#N/A\n", "line 2: x is '#N/A'"},
        {"1,2\n1e999,4\n", "not a finite number"},
        {"O.5,2\n3,4\n", "line 1: 'O.5,2' is not a point"},
        {"x,y\n1,\n3,4\n", "line 2: '1,' is not a point"},
        {"a,b\n1,\n3,4\n", "line 2: '1,' is not a point"},
        {"A,1,2\nTotal,1,2\n", "line 2: 'Total,1,2' looks like a summary"},
        {"1,2\n3,4;5\n", "y is '4;5'"},
        {"1;2\n1,23.4;5\n", "x is '1,23.4'"},
        {"1,2\nTotal\n", "line 2: x is 'Total'"},
        {"1,2\n3,4,5\n", "line 2: '3,4,5' has more cells"},
        {"x,y\n0,5,2\n1,5,3\n", "perhaps from a decimal comma"},
        {"x y\n5 6 7\n", "one cell more than the header"},
        {"id x y v\n1 2 3 4\n2 3 4\n", "line 3: '2 3 4' has fewer cells"},
        {"1,0.5,2\n2,1.5,3\n", "line 1: the row has 3 numbers"},
        {"1,x,2\n3,4,5\n", "line 2: column 2 has a number here"},
        {"x,y,z\n1,2,3\n", "line 2: z is 3"},
        {"x,z\n1,2\n", "no column is named y"},
        {"x,y,X\n1,2,3\n", "two columns are named x"},
        {"y,height\n1,2\n", "not Cartesian coordinates in order"},
        {"r,theta\n1,90\n", "not Cartesian"},
        {"# r theta\n1 90\n", "not Cartesian"},
        {"x (m),y (mm)\n1,2\n", "different units, m and mm"},
        {"x;y\ncm;mm\n1;2\n", "line 2: the coordinates are in different units"},
        {"1,250\t2\n", "decimals or thousands"},
        {"0,5;1.250\n", "in '1.250' the mark"},
        {"x,y\n\"1,250\",0.5\n", "in '1,250' the mark"},
        {"x,y\n1,2\ny,x\n3,4\n", "line 3: x is 'y'"},
    };
    PointList points;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_refused(parse(cases[i][0], 2, &points), cases[i][1]);
        ck_assert_ptr_null(points.coordinates);
    }
    assert_refused(parse("1,2\n", 3, &points), "the row has 2 numbers");
    assert_refused(parse("x,y,v\n1,2,3\n", 3, &points), "no column is named z");
}

START_TEST(a_quoted_line_break_joins_no_digits_and_shifts_no_line) {
    PointList points;
    assert_refused(parse("x,y\n0,1\n\"1\n2\",3\n", 2, &points), "line 3: x is '1 2'");
    assert_refused(parse("label,x,y\n\"a\n\nb\",1,2\nc,1,oops\n", 2, &points),
                   "line 5: y is 'oops'");
}

START_TEST(count_is_limited) {
    char *text = repeated("", "1 2\n", MAX_POINTS + 1, "");
    PointList points;
    assert_refused(parse(text, 2, &points), "limit of ten million");
    free(text);
}

Suite *test_suite(void) {
    return SUITE_OF("points", reads_the_same_points_in_many_forms, says_what_it_skips_or_assumes,
                    drops_no_row_and_guesses_nothing, count_is_limited,
                    a_quoted_line_break_joins_no_digits_and_shifts_no_line);
}
