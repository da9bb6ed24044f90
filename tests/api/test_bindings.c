/* The functions that serve bindings to other languages. */
#include "core/terms.h"
#include "io/reading.h"

#include <math.h>
#include <string.h>

START_TEST(a_bindings_terms_replace_the_librarys) {
    Context context = {0};
    const char *terms[TERM_COUNT] = {0};
    size_t count = 0;
    for (; hbem_term(count); count++) {
        terms[count] = strcmp(hbem_term(count), "the caller's limit") == 0 ? "max_memory" : NULL;
    }
    ck_assert_int_eq(hbem_context_set_terms(&context, count - 1, terms), HBEM_INVALID_INPUT);
    ck_assert_int_eq(hbem_context_set_terms(&context, count, terms), HBEM_OK);
    ck_assert_int_eq(hbem_context_set_max_memory(&context, 1e6), HBEM_OK);
    ck_assert_int_eq(hbem_require_memory(&context, 1e6, "an array"), HBEM_OK);
    ck_assert_int_eq(hbem_require_memory(&context, 2e6, "an array"), HBEM_OUT_OF_MEMORY);
    ck_assert_ptr_nonnull(strstr(context.message, "an array needs 2 MB"));
    ck_assert_ptr_nonnull(strstr(context.message, "(max_memory)"));

    ck_assert_int_eq(hbem_context_set_terms(&context, 0, NULL), HBEM_OK);
    ck_assert_int_eq(hbem_require_memory(&context, 2e6, "an array"), HBEM_OUT_OF_MEMORY);
    ck_assert_ptr_nonnull(strstr(context.message, "(the caller's limit)"));
}

START_TEST(sizes_have_units) {
    Context context = {0};
    double bytes = 0;
    ck_assert(!hbem_parse_bytes(&context, "500MB", &bytes) && bytes == 5e8);
    ck_assert(!hbem_parse_bytes(&context, "1.5 GiB", &bytes) && bytes == 0x1.8p30);
    ck_assert_int_eq(hbem_parse_bytes(&context, "8 apples", &bytes), HBEM_INVALID_INPUT);
    ck_assert_int_eq(hbem_parse_bytes(&context, NULL, &bytes), HBEM_INVALID_INPUT);
}

START_TEST(directions_are_exact_at_right_angles) {
    Context context = {0};
    const double theta[] = {90, 450 + 90, 30};
    const double phi[] = {-90, 17, 60};
    const double in_plane[] = {0, 1, -1, 0, sqrt(3) / 2, 0.5};
    const double in_space[] = {0, -1, 0, 0, 0, -1, 0.25, sqrt(3) / 4, sqrt(3) / 2};
    double found[9];
    ck_assert_int_eq(hbem_directions(&context, 3, theta, NULL, found), HBEM_OK);
    for (size_t i = 0; i < 6; i++) {
        ck_assert_double_le(fabs(found[i] - in_plane[i]), 2e-16 * fabs(in_plane[i]));
    }
    ck_assert_int_eq(hbem_directions(&context, 3, theta, phi, found), HBEM_OK);
    for (size_t i = 0; i < 9; i++) {
        ck_assert_double_le(fabs(found[i] - in_space[i]), 2e-16 * fabs(in_space[i]));
    }
}

START_TEST(a_screen_gives_its_maps_back) {
    Context context = {0};
    const double given[] = {0.25,
                            0.5,
                            /* matrices */ 0,
                            -1,
                            1,
                            0,
                            1,
                            0,
                            0,
                            1,
                            /* shifts */ 1,
                            2,
                            3,
                            4};
    double found[14];
    hbem_screen *screen = NULL;
    ck_assert(!hbem_screen_create(&context, 2, 2, given, given + 2, given + 10, &screen));
    ck_assert(!hbem_screen_maps(&context, screen, found, found + 2, found + 10));
    for (size_t i = 0; i < 14; i++) {
        ck_assert_double_eq(found[i], given[i]);
    }
    ck_assert_int_eq(hbem_screen_maps(&context, screen, found, NULL, found), HBEM_INVALID_INPUT);
    hbem_screen_free(screen);
}

Suite *test_suite(void) {
    return SUITE_OF("bindings", a_bindings_terms_replace_the_librarys, sizes_have_units,
                    directions_are_exact_at_right_angles, a_screen_gives_its_maps_back);
}
