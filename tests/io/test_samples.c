/* The files in inputs/, each with its right result, and the fuzzers' corpus. */
#include "io/fuzz_checks.h"
#include "io/reading.h"
#include "io/table/points.h"

#include <glob.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static hbem_complex far_field_of(const hbem_screen *screen) {
    Context *context = fresh_context();
    hbem_options *options = NULL;
    hbem_waves *waves = NULL;
    hbem_solver *solver = NULL;
    hbem_solution *solution = NULL;
    hbem_complex value = {0};
    ck_assert(!hbem_options_create(context, &options) && !hbem_options_set_level(options, 3) &&
              !hbem_waves_create(context, 3, &waves) &&
              !hbem_waves_add_plane(context, waves, (const double[]){1, 2, -3}) &&
              !hbem_solver_create(context, screen, options, 5, &solver) &&
              !hbem_solve(context, solver, waves, &solution) &&
              !hbem_far_field(context, solution, 1, (const double[]){2, -1, 1}, &value, NULL));
    hbem_solution_free(solution);
    hbem_solver_free(solver);
    hbem_waves_free(waves);
    hbem_options_free(options);
    return value;
}

START_TEST(same_files_are_the_twisted_dust) {
    const char *const sources[] = {INPUTS "same-cp1252.yaml", INPUTS "same-decimal-comma.yaml",
                                   INPUTS "same-tabs.json",   INPUTS "same-typed.yaml",
                                   INPUTS "same-utf16.yaml",  INPUTS "gallery.ifs:twisted dust"};
    hbem_screen *dust = must_load("twisted-dust");
    const hbem_complex expected = far_field_of(dust);
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        hbem_screen *screen = must_load(sources[i]);
        ck_assert_str_eq(last_notes(), "");
        const hbem_complex value = far_field_of(screen);
        ASSERT_CLOSE(value.re + I * value.im, expected.re + I * expected.im, 1e-13);
        assert_same_maps(screen, dust, 2e-16);
    }
    hbem_screen_free(dust);
}

START_TEST(refused_files_name_line_and_cause) {
    assert_load_refused(INPUTS "refuse-misspelt.yaml",
                        "refuse-misspelt.yaml, line 5: unknown key 'rotaton_deg' in a map; did you "
                        "mean 'rotation_deg'?");
    assert_load_refused(INPUTS "refuse-split-by-comma.yaml",
                        "line 5: the shift has three coordinates where the others have two, "
                        "perhaps from a decimal comma");
    assert_load_refused(INPUTS "refuse-twice.yaml", "line 7: 'ratio' is given twice");
    assert_load_refused(INPUTS "refuse-expanding.yaml",
                        "line 7: the ratio is 2, but a ratio lies between 0 and 1");
    assert_load_refused(INPUTS "refuse-overlap.yaml", "refuse-overlap.yaml: maps 1 and 2 overlap");
}

START_TEST(gallery_entries) {
    assert_load_refused(INPUTS "gallery.ifs",
                        "'Twisted Dust', 'koch's-curve', 'tetra', 'squashed'");
    assert_load_refused(INPUTS "gallery.ifs:squashed",
                        "line 26: row 1 of 'squashed' stretches unequally (0.5 and 0.2), so it is "
                        "no similarity");
    hbem_screen *koch = must_load("koch-curve");
    assert_same_maps(must_load(INPUTS "gallery.ifs:koch's-curve"), koch, 0);
    assert_noted("read as the nearest similarities");
    hbem_screen *tetra = must_load(INPUTS "gallery.ifs:tetra");
    ck_assert_int_eq(hbem_screen_n(tetra), 3);
    ASSERT_CLOSE(hbem_screen_dimension(tetra), 2, 1e-15);
    hbem_screen_free(tetra);
    hbem_screen_free(koch);
}

START_TEST(point_files_agree) {
    const char *const paths[] = {INPUTS "points-clean.csv", INPUTS "points-matlab.txt",
                                 INPUTS "points-spreadsheet.csv"};
    const double expected[] = {0.5, 0.25, -1.5, 2, 0.001, -3};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        PointList points;
        ck_assert_int_eq(read_points(fresh_context(), paths[i], 2, &points), HBEM_OK);
        ck_assert_uint_eq(points.count, 3);
        assert_same_numbers(COUNT_OF(expected), points.coordinates, expected);
        free(points.coordinates);
    }
}

/* Every reader sees every file, cut short at every seventh byte too. */
START_TEST(fuzz_corpus_keeps_every_promise) {
    const char *(*const checks[])(const char *, size_t) = {check_screen_bytes, check_ifs_bytes,
                                                           check_points_bytes, check_list_bytes};
    glob_t files;
    ck_assert_int_eq(glob(SOURCE_DIR "/tests/fuzz/corpus/*/*", 0, NULL, &files), 0);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        char bytes[4096];
        FILE *file = fopen(files.gl_pathv[i], "rb");
        ck_assert_ptr_nonnull(file);
        const size_t whole = fread(bytes, 1, sizeof bytes, file);
        (void)fclose(file);
        for (size_t size = whole % 7; size <= whole; size += 7) {
            for (size_t c = 0; c < COUNT_OF(checks); c++) {
                const char *fault = checks[c](bytes, size);
                ck_assert_msg(!fault, "%s, %zu bytes: %s", files.gl_pathv[i], size, fault);
            }
        }
    }
    globfree(&files);
}

Suite *test_suite(void) {
    return SUITE_OF("samples", same_files_are_the_twisted_dust, refused_files_name_line_and_cause,
                    gallery_entries, point_files_agree, fuzz_corpus_keeps_every_promise);
}
