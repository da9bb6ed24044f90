#include "io/expression/expression.h"
#include "io/expression/formula.h"
#include "io/reading.h"
#include "io/table/list.h"
#include "io/text/suggest.h"

#include <math.h>
#include <muParserDLL.h>
#include <stdio.h>
#include <stdlib.h>

static double must_evaluate(const char *text) {
    double value = NAN;
    const Status status = parse_number(fresh_context(), text, &value);
    ck_assert_msg(status == HBEM_OK, "%s", last_message());
    return value;
}

START_TEST(evaluates_what_people_type) {
    const struct {
        const char *text;
        double value;
    } cases[] = {{"2*pi", 2 * M_PI},
                 {"2×π", 2 * M_PI},
                 {"SQRT (3)/2", sqrt(3) / 2},
                 {"1D-3*1", 1e-3},
                 {"−0,25", -0.25},
                 {"1 – 0,5", 0.5},
                 {"-2^2", -4},
                 {"2^3^2", 512},
                 {"2**-1", 0.5},
                 {"3²", 9},
                 {"max(1,5)", 5},
                 {"log(e)", 1},
                 {"sind(30)", 0.5},
                 {"cosd(-270)", 0},
                 {"mod(-1, 3)", 2},
                 {"1 < 2 ? 3 : 4", 3},
                 {"asinh(1e-20)", 1e-20},
                 {" +.5 ", 0.5},
                 {"1,2500", 1.25},
                 {"2 - -1", 3},
                 {"1e-320*1", 1e-320}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ck_assert_msg(must_evaluate(cases[i].text) == cases[i].value, "%s", cases[i].text);
    }
}

START_TEST(refuses_the_rest_by_name) {
    const char *const cases[][2] = {{"", "a number is needed"},
                                    {"sqrt(-1)", "not a real number"},
                                    {"1/0", "infinite"},
                                    {"1e999", "too large"},
                                    {"nan", "unknown name 'nan'"},
                                    {"1,250", "decimals or thousands"},
                                    {"1,250.5", "both a comma and a point"},
                                    {"1, 2", "one value"},
                                    {"1,2,3", "one value"},
                                    {"2pi", "write products with *"},
                                    {"1 2", "an operator is missing"},
                                    {"1.2.3", "an operator is missing"},
                                    {"1 + sqr(2)", "'sqr' at character 5; did you mean 'sqrt'?"},
                                    {"sin 1", "needs brackets"},
                                    {"(1 + 2", "not closed"},
                                    {"1 +", "ends too soon"},
                                    {"atan2(1)", "number of arguments"},
                                    {"1 = 2", "unexpected '='"},
                                    {"cos(60°)", "unexpected '°'"}};
    double value = 0;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_refused(parse_number(fresh_context(), cases[i][0], &value), cases[i][1]);
    }
}

START_TEST(length_is_limited) {
    char *longest = repeated("11", "+1", MAX_EXPRESSION_LENGTH / 2 - 1, "");
    char *too_long = repeated("1", "+1", MAX_EXPRESSION_LENGTH / 2, "");
    double value = must_evaluate(longest);
    ck_assert_double_eq(value, 10 + (double)MAX_EXPRESSION_LENGTH / 2.0);
    assert_refused(parse_number(fresh_context(), too_long, &value), "limit of 4096");
    free(longest);
    free(too_long);
}

START_TEST(evaluates_batches_of_variables) {
    const char *const names[] = {"x", "y", "r", "R"};
    Expression *f = NULL;
    ck_assert_int_eq(expression_create(fresh_context(), "X*R + 1/r", 4, names, &f), HBEM_OK);
    ck_assert(expression_uses(f, 0) && !expression_uses(f, 1));
    double values[2];
    expression_evaluate(f, 2, (const double[]){2, NAN, 4, 5, 1, NAN, 0, 1}, values);
    ck_assert(values[0] == 10.25 && isinf(values[1]));
    expression_free(f);
    assert_refused(expression_create(fresh_context(), "x + z", 2, names, &f),
                   "unknown name 'z' at character 5; the names are 'x', 'y'");
}

START_TEST(logic_is_that_of_c_for_constants_and_variables) {
    const double samples[] = {0, 0.5, -0.25, 1, 1e30};
    const char *const names[] = {"x", "y"};
    Expression *f = NULL;
    ck_assert_int_eq(expression_create(fresh_context(), "(x&&y) + 2*(x||y)", 2, names, &f),
                     HBEM_OK);
    for (size_t i = 0; i < 25; i++) {
        const double x = samples[i / 5], y = samples[i % 5];
        const double expected = (x != 0 && y != 0) + 2 * (x != 0 || y != 0);
        char text[128];
        (void)snprintf(text, sizeof text, "(%g&&%g) + 2*(%g||%g)", x, y, x, y);
        ck_assert_double_eq(must_evaluate(text), expected);
        double value = NAN;
        expression_evaluate(f, 1, (double[]){x, y}, &value);
        ck_assert_double_eq(value, expected);
    }
    expression_free(f);
    ck_assert_double_eq(must_evaluate("1 || 0 && 0"), 1);
    ck_assert_double_eq(must_evaluate("0 && 0 || 1"), 1);
    ck_assert_double_eq(must_evaluate("2 == 2 && 3 > 1 + 1"), 1);
    ck_assert_double_eq(must_evaluate("0.5 && 0.5 ? 7 : 8"), 7);
    assert_refused(parse_number(fresh_context(), "1 & 1", &(double){0}), "unexpected '&'");
    assert_refused(parse_number(fresh_context(), "&& 1", &(double){0}), "out of place");
    assert_refused(parse_number(fresh_context(), "1 ||", &(double){0}), "ends too soon");
}
END_TEST

START_TEST(ignores_a_host_that_changes_the_locale_of_muparser) {
    muParserHandle_t hosts = mupCreate(muBASETYPE_FLOAT);
    mupSetArgSep(hosts, ';');
    mupSetDecSep(hosts, ',');
    mupSetThousandsSep(hosts, '.');
    ck_assert_double_eq(must_evaluate("max(1.125,2) + 1.125"), 3.125);
    mupResetLocale(hosts);
    mupRelease(hosts);
}

START_TEST(reads_lists) {
    const struct {
        const char *text;
        size_t count;
        double values[5];
    } cases[] = {{"1,2*pi,max(3,4)", 3, {1, 2 * M_PI, 4}},
                 {"0:0.4:0.1", 5, {0, 0.1, 0.2, 0.3, 0.4}},
                 {"1:−1:–1", 3, {1, 0, -1}},
                 {"0:1:0.4", 3, {0, 0.4, 0.8}},
                 {"0:pi:pi/2", 3, {0, M_PI / 2, M_PI}},
                 {"0:1.9999999999:1", 3, {0, 1, 1.9999999999}},
                 {"0:1.99999999:1", 2, {0, 1}},
                 {"5:5:1", 1, {5}},
                 {"1:2:1, 7", 3, {1, 2, 7}},
                 {"[1 -2 3 - 1]", 3, {1, -2, 2}},
                 {"0,5; 1,5", 2, {0.5, 1.5}},
                 {"(1+2)*(3+4)", 1, {21}}};
    Pool pool = {0};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        NumberList list;
        ck_assert_int_eq(parse_list(fresh_context(), &pool, cases[i].text, &list), HBEM_OK);
        ck_assert_uint_eq(list.count, cases[i].count);
        assert_same_numbers(list.count, list.values, cases[i].values);
    }
    NumberList list;
    ck_assert_int_eq(parse_list(fresh_context(), &pool, "1:1e6:1", &list), HBEM_OK);
    ck_assert_int_eq(parse_list(fresh_context(), &pool, "0:0.1:1", &list), HBEM_OK);
    assert_noted("only one value, since the order is START:STOP:STEP");
    pool_free(&pool);
}

START_TEST(refuses_bad_lists) {
    const char *const cases[][2] = {
        {"", "missing"},           {"1,,2", "missing"},           {"1:2", "START:STOP:STEP"},
        {"0:1:0", "step is zero"}, {"2:1:1", "negative step"},    {"0:1e6:1", "a million"},
        {"0:1:1e-300", "million"}, {"-1e308:1e308:1", "million"}, {"0:10:2,5", "decimal mark"}};
    Pool pool = {0};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        NumberList list;
        assert_refused(parse_list(fresh_context(), &pool, cases[i][0], &list), cases[i][1]);
    }
    pool_free(&pool);
}

START_TEST(reads_vectors_and_grids) {
    double x[12];
    ck_assert_int_eq(parse_vector(fresh_context(), "(0, −1/2)", 2, x), HBEM_OK);
    ck_assert(x[0] == 0 && x[1] == -0.5);
    assert_refused(parse_vector(fresh_context(), "0,5,1", 2, x), "3 components, but 2");

    Pool pool = {0};
    Grid grid;
    ck_assert_int_eq(parse_grid(fresh_context(), &pool, "0:exp(0):1Xmax(2,3)×-1,1", 3, &grid),
                     HBEM_OK);
    ck_assert_uint_eq(grid.point_count, 4);
    grid_points(&grid, x);
    const double expected[] = {0, 3, -1, 0, 3, 1, 1, 3, -1, 1, 3, 1};
    assert_same_numbers(COUNT_OF(x), x, expected);
    assert_refused(parse_grid(fresh_context(), &pool, "0:1:1x0", 3, &grid), "2 axes, but 3");
    assert_refused(parse_grid(fresh_context(), &pool, "1:1e4:1x0:1000:1", 2, &grid), "ten million");
    pool_free(&pool);
}

START_TEST(suggests_only_names_that_are_close) {
    const char *const names[] = {"h", "level", "quad-level", "rotation_deg"};
    ck_assert_pstr_eq(nearest_name("LEVLE", 4, names), "level");
    ck_assert_pstr_eq(nearest_name("quadlevel", 4, names), "quad-level");
    ck_assert_pstr_eq(nearest_name("rot", 4, names), "rotation_deg");
    ck_assert_ptr_null(nearest_name("k", 4, names));
    ck_assert_ptr_null(nearest_name("colour", 4, names));
}

Suite *test_suite(void) {
    return SUITE_OF("expression", evaluates_what_people_type, refuses_the_rest_by_name,
                    length_is_limited, evaluates_batches_of_variables,
                    logic_is_that_of_c_for_constants_and_variables,
                    ignores_a_host_that_changes_the_locale_of_muparser, reads_lists,
                    refuses_bad_lists, reads_vectors_and_grids, suggests_only_names_that_are_close);
}
