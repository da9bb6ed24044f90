/* Seeded random screens, written in each form and read back. */
#include "core/random.h"
#include "io/fuzz_checks.h"
#include "io/reading.h"
#include "io/screen/orthogonal.h"

#include <jansson.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_MAPS = 4 };

static hbem_screen *random_screen(uint64_t *state, int n) {
    const size_t count = 2 + random_bits(state) % (MOST_MAPS - 1);
    const size_t size = (size_t)n;
    const double length = pow(10, 6 * random_signed(state));
    double ratios[MOST_MAPS];
    double matrices[MOST_MAPS * MAX_DIMENSION * MAX_DIMENSION];
    double shifts[MOST_MAPS * MAX_DIMENSION];
    for (size_t m = 0; m < count; m++) {
        ratios[m] = 0.1 + 0.05 * random_signed(state);
        double entries[MAX_DIMENSION * MAX_DIMENSION];
        do {
            for (size_t i = 0; i < size * size; i++) {
                entries[i] = random_signed(state);
            }
        } while (!nearest_orthogonal(n, entries, matrices + m * size * size));
        for (size_t i = 0; i < size; i++) {
            shifts[m * size + i] = length * (random_signed(state) + (i == 0 ? 9 * (double)m : 0));
        }
    }
    hbem_screen *screen = NULL;
    const Status status =
        hbem_screen_create(fresh_context(), n, count, ratios, matrices, shifts, &screen);
    ck_assert_msg(status == HBEM_OK, "%s", last_message());
    return screen;
}

static void assert_reads_back(const hbem_screen *screen, const char *text) {
    hbem_screen *again = must_parse(text);
    ck_assert_msg(same_definition(&screen->definition, &again->definition), "%.2000s", text);
    ck_assert_str_eq(last_notes(), "");
    hbem_screen_free(again);
}

/* Jansson stands for any other program that reads the JSON and writes it in its own way. */
static void assert_round_trips(hbem_screen *screen) {
    assert_reads_back(screen, hbem_screen_yaml(screen));
    assert_reads_back(screen, hbem_screen_json(screen));
    json_t *json = json_loads(hbem_screen_json(screen), 0, NULL);
    ck_assert_ptr_nonnull(json);
    char *rewritten = json_dumps(json, JSON_INDENT(1) | JSON_SORT_KEYS | JSON_ENSURE_ASCII);
    assert_reads_back(screen, rewritten);
    free(rewritten);
    json_decref(json);
    hbem_screen_free(screen);
}

START_TEST(screens_in_every_dimension) {
    uint64_t state = 11;
    for (int trial = 0; trial < 40; trial++) {
        assert_round_trips(random_screen(&state, 1 + trial % MAX_DIMENSION));
    }
}

START_TEST(nested_unions_with_weights_and_odd_names) {
    uint64_t state = 12;
    for (int trial = 0; trial < 9; trial++) {
        hbem_screen *part = random_screen(&state, 1 + trial % 3);
        char text[8192];
        (void)snprintf(text, sizeof text,
                       "name: \"a: \\\"b\\\" \\\\ #\\t\\e\\u00A0\\u2028 – 𝛤\"\n"
                       "description: |\n  two\n  lines\n"
                       "parts:\n- {screen: %s, scale: %.17g, rotation_deg: %.17g}\n"
                       "- rotation_deg: 10\n  shift: [0, 0, 7]\n  screen:\n    parts:\n"
                       "    - {screen: cantor-set, reflect: true, rotation_deg: 1/7}\n"
                       "    - {screen: {maps: [{ratio: .3, shift: 2}, {ratio: .2, shift: 3}],"
                       " weights: [1/3, 2/3]}}\n",
                       hbem_screen_json(part), 1 / hbem_screen_diameter(part),
                       360 * random_signed(&state));
        assert_round_trips(must_parse(text));
        hbem_screen_free(part);
    }
}

START_TEST(fractint_rows_at_full_precision) {
    uint64_t state = 13;
    for (int trial = 0; trial < 30; trial++) {
        const int n = 2 + trial % 2;
        hbem_screen *screen = random_screen(&state, n);
        char *text = fractint_text(screen, 0, NULL);
        hbem_screen *again = must_parse(text);
        ck_assert_str_eq(last_notes(), "");
        assert_same_maps(again, screen, 1e-15);
        hbem_screen_free(screen);
        free(text);
    }
}

/* Rounding never makes a similarity affine, and moves it by no more than its digits allow. */
START_TEST(fractint_rows_at_three_digits) {
    uint64_t state = 14;
    for (int trial = 0; trial < 100; trial++) {
        hbem_screen *screen = random_screen(&state, 2 + trial % 2);
        if (hbem_screen_diameter(screen) > 1) {
            char *text = fractint_text(screen, 3, round);
            assert_same_maps(must_parse(text), screen, 0.002 / 0.05);
            free(text);
        }
        hbem_screen_free(screen);
    }
}

Suite *test_suite(void) {
    return SUITE_OF("round trip", screens_in_every_dimension,
                    nested_unions_with_weights_and_odd_names, fractint_rows_at_full_precision,
                    fractint_rows_at_three_digits);
}
