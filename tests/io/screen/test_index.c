#include "io/expression/complex_text.h"
#include "io/reading.h"

#define HALVES "maps: [{ratio: 1/2, shift: [0, 0]}, {ratio: 1/2, shift: [1/2, 1/2]}]\n"

static void assert_index(const hbem_screen *screen, size_t p, double re, double im) {
    const PartDefinition *part = &screen->definition.parts[p];
    ck_assert(part->has_index);
    assert_same_numbers(2, (const double[]){part->index_re, part->index_im},
                        (const double[]){re, im});
}

START_TEST(complex_numbers_are_read_as_people_type_them) {
    const struct {
        const char *text;
        double value[2];
    } cases[] = {{"1.5", {1.5, 0}},
                 {"1.31+0.05i", {1.31, 0.05}},
                 {" (1.31 - 0.05j) ", {1.31, -0.05}},
                 {"13e-1+5E-2J", {1.3, 0.05}},
                 {"1+1e-9", {1 + 1e-9, 0}},
                 {"sqrt(4) + i*0.25", {2, 0.25}},
                 {"2+j0.25", {2, 0.25}},
                 {"(1+1)+(1-0.5) * i", {2, 0.5}},
                 {"2+i", {2, 1}},
                 {"-3i", {0, -3}},
                 {"pi/pi", {1, 0}}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        double value[2];
        ck_assert_int_eq(parse_complex(fresh_context(), cases[i].text, value, value + 1), HBEM_OK);
        assert_same_numbers(2, value, cases[i].value);
    }
    const char *const bad[] = {"", "1+", "ice", "1i+2i", "sqrt(2+i)", "1+2ii", "1+*i", "1/0"};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        double value[2];
        ck_assert_msg(parse_complex(fresh_context(), bad[i], value, value + 1) ==
                          HBEM_INVALID_INPUT,
                      "%s", bad[i]);
    }
}
END_TEST

START_TEST(an_index_passes_to_the_parts_that_have_none) {
    enter_scratch("index");
    write_file("ice.yaml", "parameters: {loss: 0.05}\nindex: 1.31 + loss*i\n" HALVES);
    hbem_screen *screen = must_parse("parts:\n"
                                     "- {screen: ice.yaml, index: 2}\n"
                                     "- {screen: square, shift: [2, 0]}\n"
                                     "- index: 3\n"
                                     "  shift: [0, 2]\n"
                                     "  screen: {parts: [ice.yaml, {screen: square, shift: 2}]}\n");
    assert_index(screen, 0, 2, 0);
    ck_assert(!screen->definition.parts[1].has_index);
    assert_index(screen, 2, 1.31, 0.05);
    assert_index(screen, 3, 3, 0);
    hbem_screen_free(screen);
}
END_TEST

START_TEST(the_index_and_ambient_are_written_back_exactly) {
    const struct {
        const char *text;
        int ambient;
    } cases[] = {{"index: 4/3 + 1e-9j\n" HALVES, 2},
                 {"index: 4/3 + 1e-9j\nambient: 3\n" HALVES, 3},
                 {"parts: [{screen: square, index: 4/3+1e-9j}, {screen: vicsek, shift: 2}]", 2},
                 {"index: 4/3 + 1e-9j\nparts: [cube]", 3}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        hbem_screen *screen = must_parse(cases[i].text);
        hbem_screen *copies[] = {must_parse(screen->json), must_parse(screen->yaml), screen};
        for (size_t c = 0; c < 3; c++) {
            assert_index(copies[c], 0, 4.0 / 3, 1e-9);
            ck_assert_int_eq(hbem_screen_ambient(copies[c]), cases[i].ambient);
            ck_assert_str_eq(copies[c]->json, screen->json);
            hbem_screen_free(copies[c]);
        }
    }
}
END_TEST

START_TEST(a_bad_index_is_refused_with_its_cause) {
    assert_parse_refused("index: 1.3-0.1i\n" HALVES, "time convention");
    assert_parse_refused("index: 2i\n" HALVES, "must be positive");
    assert_parse_refused("parts: [{screen: square, index: -1}]", "must be positive");
    assert_parse_refused("index: [1.3, 0.1]\n" HALVES, "one value");
    assert_parse_refused("index: ice\n" HALVES, "index: ");
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("index", complex_numbers_are_read_as_people_type_them,
                    an_index_passes_to_the_parts_that_have_none,
                    the_index_and_ambient_are_written_back_exactly,
                    a_bad_index_is_refused_with_its_cause);
}
