/* The pictures are redrawn as SVG, whose text can be read. */
#include "cli/support/user.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void assert_is_png(const char *path) {
    ck_assert_msg(strncmp(read_text_file(path), "\x89PNG", 4) == 0, "%s is no PNG file", path);
}

/* Solves into a new folder, moves there, and runs plot.gp. */
static void solve_and_redraw(const char *arguments) {
    const Outcome solved = run_hbem(0, "solve %s --threads 1 -o out", arguments);
    ck_assert_msg(strstr(solved.err, "gnuplot") == NULL, "%s", solved.err);
    ck_assert_int_eq(chdir("out"), 0);
    const bool is_backscatter = strstr(arguments, "--backscatter") != NULL;
    assert_is_png(is_backscatter ? "backscatter.png" : "far_field.png");
    ck_assert(!path_is_there(is_backscatter ? "far_field.png" : "backscatter.png"));
    assert_is_png("screen.png");
    const Outcome redrawn = finish_program(
        start_program((Launch){.program = "/usr/bin/env"}, "gnuplot -e 'format=\"svg\"' plot.gp"));
    ck_assert_msg(redrawn.status == 0 && !strstr(redrawn.err, "Skipping"), "%s", redrawn.err);
}

static const struct {
    const char *arguments, *far_field, *near_field;
} KINDS[] = {
    {"cantor-set -k 2,3 --level 2 --source 0,1 --direction 1,-1 --grid 0:1:0.5x0:1:0.5",
     "source at (0, 1)", "total field, Re"},
    {"cantor-set -k 2,3 --level 2 --theta 45 --grid 0:1:0.1x0.25", "θ = 45°", " = 0.25"},
    {"cantor-dust -k 2 --level 1 --theta 0:180:30 --phi 0:330:30 --grid 0,1,3x0.125x0,1",
     "hemisphere", " = 0.125"},
    {"cantor-dust -k 2 --level 1 --phi 0,90 --grid 0:1:0.5x0:1:0.5x1:3:1", "φ = 90°", " = 2"},
    {"cantor-set --ambient 3 -k 2 --level 1 --theta 0,5,6,7,90 --phi 0:40:10 --grid 0,1x0,1x1",
     "azimuth", "scattered field"},
    {"cantor-set --ambient 3 -k 2 --level 1 --theta 0:330:30 --phi 0 --grid 0x0x1", "against θ",
     "near field"},
};

START_TEST(each_kind_of_picture_is_drawn) {
    enter_scratch_folder();
    solve_and_redraw(KINDS[_i].arguments);
    assert_contains(read_text_file("far_field.svg"), KINDS[_i].far_field);
    assert_contains(read_text_file("near_field.svg"), KINDS[_i].near_field);
    assert_is_png("near_field.png");
    ck_assert(path_is_there("sweep.png") == (strstr(KINDS[_i].arguments, "-k 2,3") != NULL));
}
END_TEST

static const char *const BACKSCATTERS[][2] = {
    {"cantor-set -k 2 --direction-theta 0:350:10", "against θ of arrival"},
    {"cantor-set --frequency 100,200", "(Hz)"},
    {"cantor-set --frequency 100:800:100 --direction-theta 200:340:20", "(Hz)"},
    {"cantor-dust -k 2 --direction-theta 180:90:-15 --direction-phi 0:330:30", "hemisphere"},
};

START_TEST(backscatter_has_its_own_picture) {
    enter_scratch_folder();
    char arguments[128];
    snprintf(arguments, sizeof arguments, "%s --level 1 --backscatter", BACKSCATTERS[_i][0]);
    solve_and_redraw(arguments);
    assert_contains(read_text_file("backscatter.svg"), BACKSCATTERS[_i][1]);
}
END_TEST

/* The grid has fewer than two points a wavelength. */
START_TEST(pictures_are_in_hertz_and_show_no_false_fringes) {
    enter_scratch_folder();
    solve_and_redraw("cantor-set --frequency 300,700 --level 2 --grid 0:1:0.5x1:2:0.5");
    assert_contains(read_text_file("far_field.svg"), " = 700 Hz");
    assert_contains(read_text_file("screen.svg"), " = 700 Hz");
    assert_contains(read_text_file("sweep.svg"), "(Hz)");
    assert_contains(read_text_file("sweep.svg"), " 650<");
    ck_assert_msg(!strstr(read_text_file("sweep.svg"), " 100<"), "hertz on the other axis too");
    assert_contains(read_text_file("near_field.svg"), "total field, |");
}
END_TEST

START_TEST(a_screen_in_space_gets_the_whole_sphere) {
    enter_scratch_folder();
    write_text_file("corner.yaml", "maps:\n"
                                   "  - {ratio: 0.3, shift: [0, 0, 0]}\n"
                                   "  - {ratio: 0.3, shift: [1, 0, 0]}\n"
                                   "  - {ratio: 0.3, shift: [0, 1, 0]}\n"
                                   "  - {ratio: 0.3, shift: [0, 0, 1]}\n");
    solve_and_redraw("corner.yaml -k 2 --level 1 --theta 0:180:30 --phi 0:330:30");
    assert_contains(read_text_file("far_field.svg"), "polar angle");
    assert_contains(read_text_file("screen.svg"), ">z<");
}
END_TEST

/* gnuplot can tabulate what it would draw. */
START_TEST(the_script_draws_the_rows_that_it_names) {
    enter_scratch_folder();
    run_hbem(0, "solve cantor-set -k 2,3,4 --level 2 --direction 1,-1 --direction 0,-1 "
                "--theta 10,30,80 -o out");
    ck_assert_int_eq(chdir("out"), 0);
    finish_program(start_program((Launch){.program = "/usr/bin/env"},
                                 "gnuplot -e 'set table \"drawn\"' plot.gp"));
    const char *drawn = read_text_file("drawn");
    const Csv far_field = read_csv("far_field.csv");
    for (size_t row = 0; row < far_field.rows; row++) {
        char line[64];
        snprintf(line, sizeof line, " %g  %g ", csv_cell(&far_field, row, 2),
                 csv_cell(&far_field, row, 5));
        ck_assert_msg((strstr(drawn, line) != NULL) == (csv_cell(&far_field, row, 0) == 4), "%s",
                      line);
    }
}
END_TEST

/* For D = 3 the far field at low frequency is the total charge over 4 pi, up to its sign. */
START_TEST(the_density_integrates_to_the_charge) {
    enter_scratch_folder();
    run_hbem(0, "solve twisted-dust -k 1e-6 --level 3 --theta 0 --phi 0 -o out");
    const json_t *info = read_json_text(run_hbem(0, "info twisted-dust --json").out);
    const double dimension = json_number_value(json_object_get(info, "dimension"));
    const Csv density = read_csv("out/density.csv");
    double complex charge = 0;
    for (size_t row = 0; row < density.rows; row++) {
        charge +=
            csv_complex(&density, row, 4) * pow(csv_cell(&density, row, 3) / sqrt(2), dimension);
    }
    const Csv far_field = read_csv("out/far_field.csv");
    ASSERT_CLOSE(cabs(charge) / (4 * M_PI), csv_cell(&far_field, 0, 6), 1e-9);
}
END_TEST

START_TEST(a_name_stays_text) {
    enter_scratch_folder();
    write_text_file("odd.json",
                    "{\"name\": \"\\\"7 `touch ran` @font a_b^c \\\\n '\\n#é\", \"maps\":"
                    "[{\"ratio\": 0.3, \"shift\": [0]}, {\"ratio\": 0.3, \"shift\": [1]}]}");
    solve_and_redraw("odd.json -k 1 --level 1");
    assert_contains(read_text_file("far_field.svg"), "\"7 `touch ran` @font a_b^c \\n ' #é");
    ck_assert(!path_is_there("ran"));
}
END_TEST

START_TEST(a_path_stays_text) {
    enter_scratch_folder();
    run_hbem(0, "mesh cantor-set --level 2 --plot '|touch ran; \"`touch ran`.SVG'");
    assert_contains(read_text_file("|touch ran; \"`touch ran`.SVG"), "cantor-set: 4 elements");
    run_hbem(0, "solve cantor-set -k 1 --level 1 -o '<touch ran `touch ran`'");
    assert_is_png("<touch ran `touch ran`/far_field.png");
    ck_assert_uint_eq(count_paths("ran") + count_paths("*/ran"), 0);
    assert_contains(run_hbem(2, "mesh cantor-set --level 2 --plot mesh.csv").err, ".png");
    assert_contains(run_hbem(1, "mesh cantor-set --level 2 --plot no/mesh.png").err, "no/mesh.png");
}
END_TEST

START_TEST(an_edited_script_is_kept_and_not_run) {
    const char *const line = "solve cantor-set -k 1 --level 1 -o out";
    const char *const edited = "set print 'ran'; print 1\n";
    enter_scratch_folder();
    run_hbem(0, "%s", line);
    write_text_file("out/plot.gp", edited);
    ck_assert_int_eq(unlink("out/far_field.png"), 0);
    run_hbem(0, "%s", line);
    assert_is_png("out/far_field.png");
    ck_assert_str_eq(read_text_file("out/plot.gp"), edited);
    ck_assert(!path_is_there("out/ran"));
}
END_TEST

START_TEST(the_numbers_do_not_need_gnuplot) {
    const char *const line = "solve cantor-set -k 1 --level 1 -o out";
    enter_scratch_folder();
    char *folder = getcwd(NULL, 0);
    setenv("PATH", folder, 1);
    free(folder);
    assert_contains(run_hbem(0, "%s", line).err, "gnuplot is not installed");
    ck_assert(path_is_there("out/far_field.csv") && path_is_there("out/plot.gp"));
    assert_contains(run_hbem(1, "mesh cantor-set --level 1 --plot mesh.png").err, "gnuplot");

    write_text_file("gnuplot", "#!/bin/sh\necho half a picture\necho no terminal >&2\nexit 1\n");
    ck_assert_int_eq(chmod("gnuplot", 0700), 0);
    assert_contains(run_hbem(0, "%s", line).err, "no terminal");
    ck_assert_uint_eq(count_paths("out/*.png"), 0);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite =
        SUITE_OF("pictures", a_screen_in_space_gets_the_whole_sphere,
                 the_script_draws_the_rows_that_it_names, the_density_integrates_to_the_charge,
                 a_name_stays_text, a_path_stays_text, an_edited_script_is_kept_and_not_run,
                 the_numbers_do_not_need_gnuplot, pictures_are_in_hertz_and_show_no_false_fringes);
    TCase *kinds = tcase_create("kinds");
    tcase_add_loop_test(kinds, each_kind_of_picture_is_drawn, 0, sizeof KINDS / sizeof *KINDS);
    tcase_add_loop_test(kinds, backscatter_has_its_own_picture, 0,
                        sizeof BACKSCATTERS / sizeof *BACKSCATTERS);
    suite_add_tcase(suite, kinds);
    return suite;
}
