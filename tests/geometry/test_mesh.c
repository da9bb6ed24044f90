#include <math.h>
#include <stdlib.h>

#include "api/handles.h"
#include "geometry/construction/mesh_builder.h"
#include "geometry/distance.h"
#include "geometry/pairs/contact.h"
#include "solver/support/scatter.h"

static double count_at(const char *name, double h, int level) {
    Context context = {0};
    hbem_screen *screen = make_screen(name, NULL);
    const hbem_options options = {.h = {h > 0, h}, .level = {h == 0, level}};
    double count = 0;
    ASSERT_OK(&context, hbem_mesh_count(&context, screen, &options, &count));
    hbem_screen_free(screen);
    return count;
}

START_TEST(dimensions_and_diameters_are_exact) {
    const struct {
        const char *name;
        double dimension, diameter;
    } known[] = {
        {"cantor-set", log(2) / log(3), 1},
        {"uneven-cantor", log2((1 + sqrt(5)) / 2), 1},
        {"twisted-dust", log2((1 + sqrt(13)) / 2), sqrt(2)},
        {"koch-snowflake", 2, 2},
        {"koch-curve", log(4) / log(3), 1},
        {"cube", 3, sqrt(3)},
        {"parts: [square, {screen: cantor-dust, shift: [1e4, 0]}]", 2, hypot(10001, 1)},
        /* The ends are a cycle of period 2: -3/8 and 9/8. */
        {"maps: [{ratio: 1/3, shift: [0], reflect: true}, {ratio: 1/3, shift: [1], reflect: true}]",
         log(2) / log(3), 1.5}};
    for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
        hbem_screen *screen = make_screen(known[i].name, NULL);
        ASSERT_CLOSE(hbem_screen_dimension(screen), known[i].dimension, 4e-15);
        ASSERT_CLOSE(hbem_screen_diameter(screen), known[i].diameter, 4e-15);
        hbem_screen_free(screen);
    }
}

/* Barycentres lie in the hull, and every point of the set is within h of one. */
START_TEST(random_diameters_agree_with_a_fine_mesh) {
    for (unsigned seed = 1; seed <= 5; seed++) {
        Context context = {0};
        hbem_screen *screen = seeded_screen(seed, 2, 1, NULL, 0);
        const hbem_options options = {.h = {true, 0.012}};
        double count = 0;
        ASSERT_OK(&context, hbem_mesh_count(&context, screen, &options, &count));
        double(*points)[2] = calloc((size_t)count, sizeof *points);
        ASSERT_OK(&context, hbem_mesh_elements(&context, screen, &options, 0, (size_t)count,
                                               points[0], NULL, NULL));
        double farthest = 0;
        for (size_t i = 0; i < (size_t)count; i++) {
            for (size_t j = 0; j < i; j++) {
                farthest = fmax(farthest, vector_distance(2, points[i], points[j]));
            }
        }
        ck_assert_double_ge(hbem_screen_diameter(screen), farthest);
        ck_assert_double_le(hbem_screen_diameter(screen), farthest + 2 * options.h.value);
        free((void *)points);
        hbem_screen_free(screen);
    }
}

/* Gibbs, Hewett and Moiola, the figure that partitions the Koch snowflake, and the numerical
 * experiments. */
START_TEST(counts_match_the_paper) {
    ck_assert_double_eq(count_at("koch-snowflake", 0.4, 0), 55);
    ck_assert_double_eq(count_at("koch-snowflake", 0.3, 0), 133);
    ck_assert_double_eq(count_at("koch-snowflake", 0.01 * sqrt(3), 0), 35839);
    ck_assert_double_eq(count_at("koch-snowflake", 0.001 * sqrt(3), 0), 2876335);
    ck_assert_double_eq(count_at("twisted-dust", 0, 3), 19);
    ck_assert_double_eq(count_at("twisted-dust", 0, 11), 14209);
    ck_assert_double_eq(count_at("cantor-set", 1.0 / 81, 0), 16);
    ck_assert_double_eq(count_at("cantor-dust", 0, 80), 0x1p160);
}

START_TEST(elements_come_in_the_order_of_their_words) {
    Context context = {0};
    hbem_screen *screen = make_screen("uneven-cantor", NULL);
    const hbem_options options = {.h = {true, 0.25}};
    const double golden = (sqrt(5) - 1) / 2;
    const double centre = 0.75 * golden * golden / (1 - golden / 2 - golden * golden / 4);
    const double expected[3][3] = {{centre / 4, 0.25, golden * golden},
                                   {centre / 8 + 0.375, 0.125, pow(golden, 3)},
                                   {centre / 4 + 0.75, 0.25, golden * golden}};
    for (size_t i = 0; i < 3; i++) {
        double found[3];
        ASSERT_OK(&context, hbem_mesh_elements(&context, screen, &options, i, 1, found, found + 1,
                                               found + 2));
        for (size_t j = 0; j < 3; j++) {
            ASSERT_CLOSE(found[j], expected[i][j], 1e-14);
        }
    }
    ck_assert_int_eq(hbem_mesh_elements(&context, screen, &options, 2, 2, NULL, NULL, NULL),
                     HBEM_INVALID_INPUT);
    hbem_screen_free(screen);
}

START_TEST(distances_are_right_within_a_factor_of_two) {
    hbem_screen *screen = make_screen("cantor-set", NULL);
    const double cases[][3] = {
        {0.5, 0, 1.0 / 6}, {0.25, 1e-9, 1e-9}, {0.25, 0, 0}, {1.0 / 3, 0, 0}, {4, 4, 5}};
    for (size_t i = 0; i < 5; i++) {
        double point = 0;
        similarity_apply_inverse(&screen->shape->to_world, cases[i], &point);
        const double distance = shape_distance(screen->shape, &point, cases[i][1]);
        ck_assert_double_ge(distance, cases[i][2] * (1 - 1e-12));
        ck_assert_double_le(distance, cases[i][2] * 2);
    }
    hbem_screen_free(screen);
}

START_TEST(contacts_along_lines_are_told_from_contacts_at_points) {
    const char *names[] = {"interval",
                           "cantor-dust",
                           "vicsek",
                           "koch-curve",
                           "sierpinski-tetrahedron",
                           "square",
                           "sierpinski-carpet",
                           "koch-snowflake",
                           "heighway-dragon",
                           "cube"};
    for (size_t i = 0; i < 10; i++) {
        hbem_screen *screen = make_screen(names[i], NULL);
        ck_assert_msg(contact_is_extended(screen->shape) == (i >= 5), "%s", names[i]);
        ck_assert_msg(i < 5 || contact_is_polygonal(screen->shape) == (i == 5 || i == 9), "%s",
                      names[i]);
        hbem_screen_free(screen);
    }
}

/* At each level the square splits its ring of 4 (2^level - 1) cells, and nothing else. */
START_TEST(a_graded_mesh_refines_the_outline_alone) {
    Context context = {0};
    hbem_screen *screen = make_screen("square", NULL);
    double expected = 4;
    for (int level = 1; level <= 9; level++) {
        Mesh mesh;
        ASSERT_OK(&context, mesh_create(&context, screen->shape,
                                        &(MeshWidths){.level = level, .h_interior = 1}, &mesh));
        ck_assert_double_eq(mesh.pieces[0].elements, expected);
        expected += 3 * 4 * (exp2(level) - 1);
        mesh_free(&mesh);
    }
    hbem_screen_free(screen);
}

Suite *test_suite(void) {
    return SUITE_OF("mesh", a_graded_mesh_refines_the_outline_alone,
                    dimensions_and_diameters_are_exact, random_diameters_agree_with_a_fine_mesh,
                    counts_match_the_paper, elements_come_in_the_order_of_their_words,
                    distances_are_right_within_a_factor_of_two,
                    contacts_along_lines_are_told_from_contacts_at_points);
}
