#include <stdio.h>
#include <string.h>

#include "api/handles.h"
#include "quadrature/bench.h"
#include "quadrature/twins.h"

static void assert_overlap(const hbem_screen *screen, const char *text) {
    ck_assert_msg(screen->overlap && strstr(screen->overlap, text), "\"%s\" lacks \"%s\"",
                  screen->overlap ? screen->overlap : "", text);
}

START_TEST(touching_is_not_overlapping) {
    const char *const sources[] = {
        UNEVEN_INTERVAL, TURNED_SQUARE, SQUARE_OF_PARTS, TRIANGLE_OF_TWO,
        /* Levy's curve, whose boundary has dimension 1.93 */
        "maps: [{ratio: sqrt(1/2), shift: [0, 0], rotation_deg: 45},"
        " {ratio: sqrt(1/2), shift: [1/2, 1/2], rotation_deg: -45}]",
        "maps: [{ratio: 0.333, shift: [0, 0]}, {ratio: 0.334, shift: [0.333, 0], rotation_deg: 60},"
        " {ratio: 0.334, shift: [0.5, 0.289], rotation_deg: -60}, {ratio: 0.333, shift: [0.667, "
        "0]}]",
        "parts: [{screen: square}, {screen: cantor-dust}]"};
    for (size_t i = 0; i < sizeof sources / sizeof *sources; i++) {
        ck_assert_ptr_null(bench_screen(sources[i])->overlap);
    }
    for (size_t i = 0; hbem_bundled_screen(i); i++) {
        ck_assert_ptr_null(bench_screen(hbem_bundled_screen(i))->overlap);
    }
}
END_TEST

START_TEST(equal_pieces_name_their_maps) {
    assert_overlap(bench_screen("maps: [{ratio: 0.2, shift: [0]}, {ratio: 0.2, shift: [0.8]},"
                                " {ratio: 0.2, shift: [0]}]"),
                   "maps 1 and 3 overlap");
    /* s_2 s_1 = s_3 s_2, two levels down */
    assert_overlap(bench_screen("maps: [{ratio: 1/4, shift: [3/4]}, {ratio: 1/4, shift: [0]},"
                                " {ratio: 1/4, shift: [3/16]}]"),
                   "maps 2 and 3 overlap");
    /* s_1 s_2 = s_2 s_1 */
    assert_overlap(bench_screen("maps: [{ratio: 0.3, shift: [0]}, {ratio: 0.17, shift: [0]},"
                                " {ratio: 0.2, shift: [0.8]}]"),
                   "maps 1 and 2 overlap");
}
END_TEST

START_TEST(parts_that_share_measure_are_found) {
    const char *const sources[] = {
        "parts: [{screen: vicsek}, {screen: vicsek, shift: [5, 0]}, {screen: vicsek}]",
        "parts: [{screen: square}, {screen: vicsek, shift: [5, 0]},"
        " {screen: square, shift: [1/3, 0]}]",
        "parts: [{screen: cantor-dust}, {screen: square, shift: [5, 0]},"
        " {screen: cantor-dust, shift: [1, 0], rotation_deg: 90}]"};
    for (size_t i = 0; i < 3; i++) {
        assert_overlap(bench_screen(sources[i]), "parts 1 and 3 overlap");
    }
}
END_TEST

START_TEST(an_overfilled_line_or_plane_is_refused) {
    const char *const cases[][2] = {
        {"maps: [{ratio: 0.6, shift: [0, 0]}, {ratio: 0.6, shift: [0.4, 0]}]",
         "maps 1 and 2 overlap: the set lies in a line"},
        {"maps: [{ratio: 0.6, shift: [70, 10, 30]}, {ratio: 0.55, shift: [3, 1, 4]}]",
         "lies in a line"},
        {"maps: [{ratio: 0.6, shift: [0, 0, 1]}, {ratio: 0.61, shift: [1, 0, 0]},"
         " {ratio: 0.62, shift: [0, 1, 0]}]",
         "lies in a plane"},
        {"maps: [{ratio: 0.1, shift: [0, 3]}, {ratio: 0.6, shift: [0, 0]},"
         " {ratio: 0.57, shift: [0.4, 0.1]}]",
         "maps 2 and 3 overlap: 2 maps take one line"},
        {"parts: [{screen: square, shift: [5, 5]},"
         " {screen: {maps: [{ratio: 0.6, shift: [0]}, {ratio: 0.3, shift: [0.7]}]}},"
         " {screen: {maps: [{ratio: 0.6, shift: [0, 1]}, {ratio: 0.6, shift: [0.4, 1]}]}}]",
         "maps 1 and 2 of part 3 overlap"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_overlap(bench_screen(cases[i][0]), cases[i][1]);
    }
}
END_TEST

static void keep_doubt(void *user, const char *note) {
    if (strstr(note, "seem to overlap")) {
        (void)snprintf(user, MESSAGE_CAPACITY, "%s", note);
    }
}

/* The note on overlap that a screen gets, or "". It must not be refused. */
static const char *doubt_about(const char *source) {
    static char note[MESSAGE_CAPACITY];
    note[0] = '\0';
    ASSERT_OK(hbem_context_set_notes(bench_context(), keep_doubt, note));
    const char *overlap = bench_screen(source)->overlap;
    ck_assert_msg(!overlap, "%s", overlap);
    return note;
}

START_TEST(likely_overlap_gets_a_note) {
    ck_assert_ptr_nonnull(
        strstr(doubt_about("maps: [{ratio: 0.4, shift: [0, 0]}, {ratio: 0.4, shift: [0.6, 0]},"
                           " {ratio: 0.4, shift: [0, 0.6]}, {ratio: 0.4, shift: [0.001, 0.6]}]"),
               "maps 3 and 4 seem"));
    ck_assert_ptr_nonnull(
        strstr(doubt_about("parts: [{screen: square}, {screen: square, shift: [5, 0]},"
                           " {screen: square, shift: [0.5, 0.1], rotation_deg: 31}]"),
               "parts 1 and 3 seem"));
}
END_TEST

START_TEST(thin_sets_and_tilings_raise_no_doubt) {
    const char *const sources[] = {
        UNEVEN_INTERVAL, TURNED_SQUARE, SQUARE_OF_PARTS, TRIANGLE_OF_TWO,
        /* rectangles of 1 by 1e-2 and 1e-5 */
        "maps: [{ratio: 1/2, shift: [0, 0]}, {ratio: 1/2, shift: [1/2, 0]},"
        " {ratio: 1/2, shift: [0, 5e-3]}, {ratio: 1/2, shift: [1/2, 5e-3]}]",
        "maps: [{ratio: 1/2, shift: [0, 0]}, {ratio: 1/2, shift: [1/2, 0]},"
        " {ratio: 1/2, shift: [0, 5e-6]}, {ratio: 1/2, shift: [1/2, 5e-6]}]",
        "maps: [{ratio: 0.3, shift: [0, 0]}, {ratio: 0.7, shift: [0.3, 0.3]}]",
        "parts: [{screen: square}, {screen: square, shift: [1, 1/pi]}]",
        "parts: [{screen: square}, {screen: cantor-dust, rotation_deg: 10}]"};
    for (size_t i = 0; i < sizeof sources / sizeof *sources; i++) {
        ck_assert_str_eq(doubt_about(sources[i]), "");
    }
    for (size_t i = 0; hbem_bundled_screen(i); i++) {
        ck_assert_str_eq(doubt_about(hbem_bundled_screen(i)), "");
    }
    /* Too thin for the samples to tell, but not for the proofs. */
    (void)doubt_about("maps: [{ratio: 1/2, shift: [0, 0]}, {ratio: 1/2, shift: [1/2, 0]},"
                      " {ratio: 1/2, shift: [0, 5e-11]}, {ratio: 1/2, shift: [1/2, 5e-11]}]");
}
END_TEST

/* A cube as 16^3 pieces; the last may be moved onto the first. */
static hbem_screen *largest_screen(bool repeats_a_map) {
    enum { MAPS = 4096, N = 3 };
    static double ratios[MAPS];
    static double shifts[MAPS][N];
    for (size_t m = 0; m < MAPS; m++) {
        ratios[m] = 1.0 / 16;
        size_t digits = repeats_a_map && m == MAPS - 1 ? 0 : m;
        for (size_t a = 0; a < N; a++, digits /= 16) {
            shifts[m][a] = (double)(digits % 16);
        }
    }
    hbem_screen *screen = NULL;
    ASSERT_OK(hbem_screen_create(bench_context(), N, MAPS, ratios, NULL, shifts[0], &screen));
    return screen;
}

START_TEST(a_repeated_map_is_found_among_thousands) {
    hbem_screen *screen = largest_screen(true);
    assert_overlap(screen, "maps 1 and 4096 overlap");
    hbem_screen_free(screen);
    screen = largest_screen(false);
    ck_assert_ptr_null(screen->overlap);
    hbem_screen_free(screen);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("overlap", touching_is_not_overlapping, equal_pieces_name_their_maps,
                    parts_that_share_measure_are_found, an_overfilled_line_or_plane_is_refused,
                    likely_overlap_gets_a_note, thin_sets_and_tilings_raise_no_doubt,
                    a_repeated_map_is_found_among_thousands);
}
