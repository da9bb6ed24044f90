#include "core/random.h"
#include "io/reading.h"
#include "io/text/number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Against the C library: it reads back, and one digit fewer, correctly rounded, does not. */
static void check_shortest(double value) {
    char text[NUMBER_CAPACITY];
    const size_t length = number_format(value, text);
    Decimal decimal = {0};
    bool holds = length == strlen(text) && strtod(text, NULL) == value &&
                 decimal_parse(text, '.', &decimal) && decimal.value == value;
    for (size_t i = length; decimal.is_integer && i > 1 && text[i - 1] == '0'; i--) {
        decimal.digits--;
    }
    char other[64];
    if (decimal.digits > 1) {
        (void)snprintf(other, sizeof other, "%.*e", decimal.digits - 2, value);
        holds = holds && strtod(other, NULL) != value;
    }
    if (!holds) {
        ck_abort_msg("%.17g was written as %s", value, text);
    }
}

START_TEST(writes_known_numbers) {
    const struct {
        double value;
        const char *text;
    } cases[] = {{20, "20"},
                 {0.1 + 0.2, "0.30000000000000004"},
                 {-0.0, "-0"},
                 {1e-4, "0.0001"},
                 {-1.5e-7, "-1.5e-07"},
                 {1e15, "1000000000000000"},
                 {1e23, "1e+23"},
                 {2.0 / 3, "0.6666666666666666"},
                 {DBL_MAX, "1.7976931348623157e+308"},
                 {DBL_MIN, "2.2250738585072014e-308"},
                 {DBL_TRUE_MIN, "5e-324"},
                 {-INFINITY, "-inf"},
                 {NAN, "nan"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char text[NUMBER_CAPACITY];
        (void)number_format(cases[i].value, text);
        ck_assert_str_eq(text, cases[i].text);
    }
}

START_TEST(writes_the_shortest_text_that_reads_back) {
    uint64_t state = 7;
    for (int exponent = -1074; exponent < 1024; exponent++) {
        const double power = ldexp(1, exponent);
        check_shortest(power);
        check_shortest(nextafter(power, 0));
        for (int i = 0; i < 10; i++) {
            check_shortest(power * (1.5 + random_signed(&state) / 2));
        }
    }
    for (int i = 0; i < 20000; i++) {
        check_shortest(random_signed(&state));
        check_shortest(round(1e6 * random_signed(&state)) / 1e3);
    }
}

START_TEST(reads_as_the_c_library_does) {
    uint64_t state = 8;
    for (int i = 0; i < 20000; i++) {
        char text[64];
        (void)snprintf(text, sizeof text, "%.*e", i % 30,
                       random_signed(&state) * pow(10, 40 * random_signed(&state)));
        Decimal decimal;
        if (!decimal_parse(text, '.', &decimal) || decimal.value != strtod(text, NULL)) {
            ck_abort_msg("%s was misread", text);
        }
    }
}

START_TEST(a_far_digit_breaks_a_tie) {
    Decimal decimal;
    char *tie = repeated("9007199254740993.", "0", 2000, "");
    char *above = repeated("9007199254740993.", "0", 2000, "1");
    ck_assert(decimal_parse(tie, '.', &decimal) && decimal.value == 0x1p53);
    ck_assert(decimal_parse(above, '.', &decimal) && decimal.value == 0x1p53 + 2);
    free(tie);
    free(above);
}

START_TEST(reads_fortran_exponents_and_commas) {
    Decimal decimal;
    ck_assert(decimal_parse("-2,50D-1", ',', &decimal) && decimal.value == -0.25);
    ck_assert(decimal.digits == 3 && decimal.last_place == -3 && !decimal.is_integer);
    ck_assert(decimal_parse("1e99999999999", '.', &decimal) && isinf(decimal.value));
    ck_assert_uint_eq(decimal_scan("2e+", '.', &decimal), 1);
    ck_assert_uint_eq(decimal_scan("-.e1", '.', &decimal), 0);
}

Suite *test_suite(void) {
    return SUITE_OF("number", writes_known_numbers, writes_the_shortest_text_that_reads_back,
                    reads_as_the_c_library_does, a_far_digit_breaks_a_tie,
                    reads_fortran_exponents_and_commas);
}
