#include "io/reading.h"
#include "io/table/list.h"
#include "io/text/text.h"

#include <iconv.h>
#include <locale.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static void assert_decodes(const char *bytes, size_t size, const char *expected) {
    char *text = NULL;
    ck_assert_int_eq(text_decode(fresh_context(), "file", bytes, size, &text), HBEM_OK);
    ck_assert_str_eq(text, expected);
    free(text);
}

/* The C library's iconv does the encoding. */
static void assert_survives(const char *encoding, const char *text, const char *expected) {
    char original[256];
    char bytes[1024];
    char *in = memcpy(original, text, strlen(text) + 1);
    char *out = bytes;
    size_t in_left = strlen(text);
    size_t out_left = sizeof bytes;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    ck_assert_uint_eq(iconv(converter, &in, &in_left, &out, &out_left), 0);
    (void)iconv_close(converter);
    assert_decodes(bytes, sizeof bytes - out_left, expected);
}

START_TEST(decodes_every_encoding) {
    const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};
    for (size_t i = 0; i < COUNT_OF(encodings); i++) {
        assert_survives(encodings[i], "a é\u00A0−𝛤\r\nb\rc\n\x1A", "a é −𝛤\nb\nc\n");
        assert_survives(encodings[i], "\uFEFFρ\u200B\r\r\n\r\r", "ρ\n\n\n");
    }
    const char *western = "€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸé°";
    assert_survives("CP1252", western, western);
    assert_decodes("a\x1A\0\0", 4, "a");
    assert_decodes("1\x01"
                   "2",
                   3, "1?2");
    assert_decodes("", 0, "");
}

START_TEST(refuses_what_is_not_text) {
    char *text = NULL;
    assert_refused(text_decode(fresh_context(), "a.xlsx", "PK\3\4\0\0", 6, &text),
                   "a.xlsx is not a text file");
    assert_refused(text_decode(fresh_context(), "cut",
                               "\xFF\xFE"
                               "1\0"
                               "2",
                               5, &text),
                   "damaged");
    assert_refused(text_read(fresh_context(), INPUTS, 1, &text), "directory");
}

START_TEST(size_is_limited_for_files_and_streams) {
    enter_scratch("size");
    char *text = repeated("", "a", 1 << 20, "");
    write_file("fits", text);
    free(text);
    ck_assert_int_eq(text_read(fresh_context(), "fits", 1, &text), HBEM_OK);
    free(text);
    ck_assert_int_eq(truncate("fits", (16 << 20) + 1), 0);
    assert_load_refused("fits", "limit of 16 MB");
    assert_refused(text_read(fresh_context(), "/dev/zero", 1, &text), "limit of 1 MB");
}

START_TEST(reads_standard_input_and_odd_paths) {
    hbem_screen *dust = must_load("twisted-dust");
    ck_assert_ptr_nonnull(freopen(INPUTS "same-utf16.yaml", "rb", stdin));
    assert_same_maps(must_load("-"), dust, 0);
    ck_assert_ptr_nonnull(freopen(INPUTS "gallery.ifs", "rb", stdin));
    assert_same_maps(must_load("-:Twisted Dust"), dust, 0);

    enter_scratch("paths");
    ck_assert_int_eq(mkdir("mes écrans: 2", 0777), 0);
    write_file("mes écrans: 2/poussi\xE8re.JSON", strchr(dust->yaml, '\n'));
    hbem_screen *screen = must_load("mes écrans: 2/poussi\xE8re.JSON");
    ck_assert_str_eq(hbem_screen_name(screen), "poussière");
    assert_same_maps(screen, dust, 0);
    hbem_screen_free(dust);
}

/* Few machines have a locale with a decimal comma, so this compiles one. */
static void adopt_comma_locale(void) {
    enter_scratch("locale");
    write_file("source", "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\ngrouping 3\n"
                         "END LC_NUMERIC\n");
    char *const arguments[] = {"localedef", "--quiet", "-c", "-i", "./source", "./comma", NULL};
    pid_t child = 0;
    ck_assert_int_eq(posix_spawnp(&child, arguments[0], NULL, NULL, arguments, environ), 0);
    ck_assert_int_eq(waitpid(child, NULL, 0), child);
    ck_assert_int_eq(setenv("LOCPATH", ".", 1), 0);
    ck_assert_ptr_nonnull(setlocale(LC_NUMERIC, "comma"));
    ck_assert_int_eq(unsetenv("LOCPATH"), 0);
    ck_assert_str_eq(localeconv()->decimal_point, ",");
}

START_TEST(a_host_locale_changes_nothing) {
    const char *text = "maps: [{ratio: 0.12345678901234567, shift: 1.5*2}, {ratio: .5, shift: 0}]";
    hbem_screen *plain = must_parse(text);
    adopt_comma_locale();
    hbem_screen *local = must_parse(text);
    ck_assert_str_eq(local->json, plain->json);
    assert_same_maps(local, plain, 0);
    assert_parse_refused("maps: [{ratio: 1.5, shift: 0}, {}]", "is 1.5,");
    PointList points;
    ck_assert_int_eq(read_points(fresh_context(), INPUTS "points-matlab.txt", 2, &points), HBEM_OK);
    ck_assert_double_eq(points.coordinates[1], 0.25);
    free(points.coordinates);
    hbem_screen_free(plain);
    (void)setlocale(LC_NUMERIC, "C");
}

Suite *test_suite(void) {
    return SUITE_OF("text", decodes_every_encoding, refuses_what_is_not_text,
                    size_is_limited_for_files_and_streams, reads_standard_input_and_odd_paths,
                    a_host_locale_changes_nothing);
}
