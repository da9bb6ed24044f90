#include "core/random.h"
#include "io/reading.h"
#include "io/screen/orthogonal.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define HALVES "\n.5 0 0 .5 0 0\n.5 0 0 .5 .5 0\n"

START_TEST(rounded_classics_are_restored_exactly) {
    const char *const names[] = {"sierpinski-carpet",   "koch-curve", "koch-snowflake",
                                 "heighway-dragon",     "vicsek",     "sierpinski-tetrahedron",
                                 "sierpinski-triangle", "cantor-dust"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        hbem_screen *exact = must_load(names[i]);
        for (int way = 0; way < 8; way++) {
            char *text = fractint_text(exact, 3 + way / 2, way % 2 ? trunc : round);
            assert_same_maps(must_parse(text), exact, 3e-16);
            free(text);
        }
        hbem_screen_free(exact);
    }
}

START_TEST(unfamiliar_maps_become_the_nearest_similarities_with_equal_ratios) {
    hbem_screen *exact = must_parse("maps:\n- {ratio: .313, shift: [0, 0], rotation_deg: 11}\n"
                                    "- {ratio: .313, shift: [1, 0], rotation_deg: 67, reflect: y}\n"
                                    "- {ratio: .313, shift: [0, 1]}\n");
    char *text = fractint_text(exact, 3, round);
    hbem_screen *read = must_parse(text);
    assert_noted("nearest similarities;");
    ck_assert(hbem_screen_is_homogeneous(read));
    ASSERT_CLOSE(hbem_screen_dimension(read), hbem_screen_dimension(exact), 1e-15);
    assert_same_maps(read, exact, 2e-3);
    hbem_screen_free(exact);
    free(text);
}

/* The same set, scaled, turned and moved so that no shift is a familiar number. */
static void move_at_random(uint64_t *state, MapSystem *system) {
    Similarity frame = {.n = 2, .ratio = 0.3 + 0.2 * random_signed(state)};
    frame.shift[0] = random_signed(state);
    frame.shift[1] = random_signed(state);
    rotation_matrix(2, 180 * random_signed(state), false, frame.matrix);
    for (size_t m = 0; m < system->map_count; m++) {
        Similarity composed;
        similarity_compose(&system->maps[m], &frame, &composed);
        similarity_relative(&frame, &composed, &system->maps[m]);
    }
}

/* The pairs of images of fixed points, under different maps, that agree to rounding. */
static size_t count_meeting_corners(const MapSystem *system) {
    const size_t count = system->map_count;
    double corners[144][MAX_DIMENSION];
    size_t meeting = 0;
    for (size_t b = 0; b < count * count; b++) {
        double fixed[MAX_DIMENSION];
        similarity_fixed_point(&system->maps[b % count], fixed);
        similarity_apply(&system->maps[b / count], fixed, corners[b]);
        for (size_t a = 0; a / count < b / count; a++) {
            meeting += vector_distance(2, corners[a], corners[b]) < 2e-14;
        }
    }
    return meeting;
}

START_TEST(contacts_are_exact_at_any_size_and_place) {
    const char *const names[] = {"koch-curve", "koch-snowflake", "sierpinski-carpet", "vicsek"};
    uint64_t state = 5;
    for (size_t i = 0; i < 3 * COUNT_OF(names); i++) {
        hbem_screen *moved = must_load(names[i % COUNT_OF(names)]);
        const size_t expected = count_meeting_corners(&moved->definition.parts[0].system);
        move_at_random(&state, &moved->definition.parts[0].system);
        char *text = fractint_text(moved, 3, round);
        hbem_screen *read = must_parse(text);
        ck_assert_uint_gt(expected, 0);
        ck_assert_uint_eq(count_meeting_corners(&read->definition.parts[0].system), expected);
        ck_assert_ptr_null(read->overlap);
        assert_same_maps(read, moved, 2e-3);
        hbem_screen_free(moved);
        free(text);
    }
}

static hbem_screen *ring_of(int count) {
    double sum = 1;
    for (int i = 1; i <= count / 4; i++) {
        sum += cos(2 * M_PI * i / count);
    }
    double ratios[12];
    double shifts[12][2];
    for (int m = 0; m < count; m++) {
        ratios[m] = 1 / (2 * sum);
        shifts[m][0] = (1 - ratios[m]) * cos(2 * M_PI * m / count);
        shifts[m][1] = (1 - ratios[m]) * sin(2 * M_PI * m / count);
    }
    hbem_screen *ring = NULL;
    ck_assert_int_eq(
        hbem_screen_create(fresh_context(), 2, (size_t)count, ratios, NULL, *shifts, &ring),
        HBEM_OK);
    return ring;
}

/* Frees the screen. */
static void assert_contacts_survive_rounding(hbem_screen *exact) {
    const size_t expected = count_meeting_corners(&exact->definition.parts[0].system);
    ck_assert_uint_gt(expected, 0);
    for (int decimals = 3; decimals <= 8; decimals++) {
        char *text = fractint_text(exact, decimals, round);
        hbem_screen *read = must_parse(text);
        ck_assert_msg(count_meeting_corners(&read->definition.parts[0].system) == expected, "%s",
                      text);
        assert_noted("close the contacts");
        ck_assert_ptr_null(read->overlap);
        ck_assert_int_eq(hbem_screen_is_homogeneous(read), hbem_screen_is_homogeneous(exact));
        assert_same_maps(read, exact, 4 * pow(10, -decimals));
        free(text);
    }
    hbem_screen_free(exact);
}

/* The n-flakes, Cesaro's curve, and a curve with a right angle between unequal sides. */
START_TEST(contacts_are_closed_for_unfamiliar_ratios_and_angles) {
    for (int count = 7; count <= 12; count++) {
        assert_contacts_survive_rounding(ring_of(count));
    }
    assert_contacts_survive_rounding(
        must_parse("parameters: {r: 1 / (2 + 2 * cosd(67))}\nmaps:\n"
                   "- {ratio: r, shift: [0, 0]}\n- {ratio: r, shift: [r, 0], rotation_deg: 67}\n"
                   "- {ratio: r, shift: [.5, r * sind(67)], rotation_deg: -67}\n"
                   "- {ratio: r, shift: [1 - r, 0]}\n"));
    assert_contacts_survive_rounding(
        must_parse("parameters: {r: 1 / pi, s: (1 - 2 * r) * cosd(30), t: (1 - 2 * r) / 2}\nmaps:\n"
                   "- {ratio: r, shift: [0, 0]}\n- {ratio: s, shift: [r, 0], rotation_deg: 30}\n"
                   "- {ratio: t, shift: [r + s * cosd(30), s / 2], rotation_deg: -60}\n"
                   "- {ratio: r, shift: [1 - r, 0]}\n"));
}

START_TEST(zeros_that_all_numbers_end_with_are_padding) {
    hbem_screen *octagon = must_load(INPUTS "padded-octagon.ifs");
    assert_noted("close the contacts");
    const MapSystem *system = &octagon->definition.parts[0].system;
    ASSERT_CLOSE(system->maps[0].ratio, 1 - sqrt(0.5), 1e-15);
    ASSERT_CLOSE(system->maps[0].shift[0], sqrt(0.125), 1e-15);
    ck_assert_uint_eq(count_meeting_corners(system), 16);
    hbem_screen_free(octagon);
    hbem_screen *thirds = must_parse("a {\n.3330 0 0 .3330 0 0\n.3330 0 0 .3330 .6670 0\n}");
    ck_assert_double_eq(thirds->definition.parts[0].system.maps[1].ratio, 1.0 / 3);
    hbem_screen_free(thirds);
}

/* Each is within one of the two tolerances only: a part of the ratio, or the last digit. */
START_TEST(every_format_takes_the_same_near_similarities) {
    hbem_screen *twist = must_load(INPUTS "almost-similar.ifs");
    assert_noted("nearest similarities");
    ck_assert(hbem_screen_is_homogeneous(twist));
    hbem_screen_free(twist);
    const char *const texts[] = {
        "a {\n.4 0 0 .4 0 0\n.4 0 0 .4003 1 0\n}", "a {\n.4 0 0 .4 0 0\n.1 0 0 .101 1 0\n}",
        ".4 0 0 .4 0 0\n.4 0 0 .4003 1 0\n",
        "maps: [{ratio: .4, shift: [0, 0]}, {matrix: [.4 0; 0 .4003], shift: [1, 0]}]",
        "maps: [{ratio: .4, shift: [0, 0]}, {matrix: [.1 0; 0 .101], shift: [1, 0]}]",
        /* .2 cos 31 and .2 sin 31 are .171 and .103, so the table's three digits allow this. */
        "maps: [{ratio: .4, shift: 0 0}, {ratio: .2, matrix: .855 -.515; .515 .855, shift: 1 0}]"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        hbem_screen_free(must_parse(texts[i]));
        assert_noted("read as the nearest");
    }
}

START_TEST(exact_numbers_stay_as_typed) {
    const char *const ratios[] = {".33", ".3330", ".41", ".301", ".125"};
    for (size_t i = 0; i < COUNT_OF(ratios); i++) {
        char text[128];
        const char *r = ratios[i];
        (void)snprintf(text, sizeof text, "a {\n%s 0 0 %s 0 0\n%s 0 0 %s .67 0\n}", r, r, r, r);
        hbem_screen *screen = must_parse(text);
        const Similarity *map = &screen->definition.parts[0].system.maps[1];
        ck_assert(map->ratio == strtod(r, NULL) && map->shift[0] == 0.67);
        ck_assert_str_eq(last_notes(), "");
        hbem_screen_free(screen);
    }
}

/* Two similar right triangles make up a third. Here the rounded ratios' squares sum to 1.0008. */
START_TEST(closed_contacts_make_a_tile_exact) {
    hbem_screen *screen = must_parse("triangle {\n.701 .458 .458 -.701 0 0\n"
                                     ".300 -.458 -.458 -.300 .701 .458\n}");
    const Similarity *maps = screen->definition.parts[0].system.maps;
    ASSERT_CLOSE(hypot(maps[0].ratio, maps[1].ratio), 1, 1e-14);
    ck_assert_ptr_null(screen->overlap);
    hbem_screen_free(screen);
}

/* The tame twindragon, whose pieces share no corner. Here the squares sum to 1.0015. */
START_TEST(rounding_does_not_push_a_tile_above_its_dimension) {
    hbem_screen *screen = must_parse("tame {\n.25 -.662 .662 .25 0 0\n.25 -.662 .662 .25 1 0\n}");
    assert_noted("its ratios were reduced");
    ck_assert_double_eq(hbem_screen_dimension(screen), 2);
    ck_assert_ptr_null(screen->overlap);
    hbem_screen *again = must_parse(hbem_screen_yaml(screen));
    assert_same_maps(again, screen, 0);
    hbem_screen_free(screen);
    assert_parse_refused("a {\n.72 0 0 .72 0 0\n.72 0 0 .72 1 0\n}", "above n = 2");
}

START_TEST(finds_entries_in_untidy_files) {
    enter_scratch("untidy");
    char *filler = repeated("comment { it's text }\n", "other { 1 2 oops }\n", 5000,
                            "open { 1 2 3\n"
                            "Bob’s Fern ; {not this}\n\n{ .5,0,0,.5,0,0,.1\n1/2 0 0 1/2 .5 0 }\n"
                            "wrapped{.5 0 0 .5\n0 0 .5\n.5 0 0 .5\n.5 0 .5}\n"
                            "joined { .5 0 0 .5 0 0 .5  .5 0 0 .5 .5 0 .5 }\n"
                            "commas {\n0,5 0 0 0,5 0 0\n0,5 0 0 0,5 0,5 0\n}\n"
                            "twice {" HALVES "}\ntwice { " HALVES "}\n"
                            "clash {" HALVES "}\nclash { }\n");
    write_file("ALL.IFS", filler);
    free(filler);
    hbem_screen *halves = must_parse("h {" HALVES "}");
    const char *const sources[] = {"ALL.IFS:bob's fern", "ALL.IFS:wrapped", "ALL.IFS:joined",
                                   "ALL.IFS:commas", "ALL.IFS:twice"};
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        assert_same_maps(must_load(sources[i]), halves, 0);
    }
    hbem_screen_free(halves);
    assert_load_refused("ALL.IFS", "and 4969 more");
    assert_load_refused("ALL.IFS:wraped", "did you mean 'wrapped'?");
    assert_load_refused("ALL.IFS:open", "line 5002: the entry 'open' has no closing");
    assert_load_refused("ALL.IFS:other", "'oops' in the entry 'other' is not a number");
    assert_load_refused("ALL.IFS:clash", "rename one");
}

START_TEST(refuses_by_row) {
    const char *const cases[][2] = {
        {"a {" HALVES ".5 0 0 .5 1\n}", "line 4: a row of 'a' has 5 numbers"},
        {"a {\n.5 0 0 0 .5 0 0 0 .5 0 0 0 1\n}", "write (3D)"},
        {"a {" HALVES ".5 0 0 .49 0 1\n}", "row 3 of 'a' stretches unequally (0.5 and 0.49)"},
        {"a {" HALVES ".333 0 0 .335 0 1\n}", "stretches unequally"},
        {"a {" HALVES "0 0 0 .16 0 0\n}", "(0.16 and 0)"},
        {"a {" HALVES "0 0 0 0 0 0\n}", "has the ratio 0"},
        {"a {" HALVES "1 0 0 1 0 0\n}", "has the ratio 1"},
        {"a {\n.5 0 0 .5 0 0\n}", "one row"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_parse_refused(cases[i][0], cases[i][1]);
    }
    char *text = repeated("a {\n", ".01 0 0 .01 0 0\n", 4097, "}");
    assert_parse_refused(text, "limit of 4096");
    free(text);
}

Suite *test_suite(void) {
    return SUITE_OF(
        "fractint", rounded_classics_are_restored_exactly,
        unfamiliar_maps_become_the_nearest_similarities_with_equal_ratios,
        contacts_are_exact_at_any_size_and_place, exact_numbers_stay_as_typed,
        rounding_does_not_push_a_tile_above_its_dimension, finds_entries_in_untidy_files,
        refuses_by_row, closed_contacts_make_a_tile_exact,
        contacts_are_closed_for_unfamiliar_ratios_and_angles,
        zeros_that_all_numbers_end_with_are_padding, every_format_takes_the_same_near_similarities);
}
