/* Bad input to hbem solve gives its cause and writes nothing. */
#include "cli/support/user.h"

#include <stdio.h>

typedef struct {
    const char *line, *message;
} Refusal;

static void assert_refused(int status, const Refusal *cases) {
    for (; cases->line; cases++) {
        const Outcome outcome = run_hbem(status, "solve %s", cases->line);
        assert_contains(outcome.err, cases->message);
        ck_assert_str_eq(outcome.out, "");
        ck_assert_msg(!path_is_there("output"), "%s made a folder", cases->line);
    }
}

START_TEST(bad_waves_are_refused) {
    enter_scratch_folder();
    assert_refused(2, (const Refusal[]){
                          {"cantor-set", "wavenumber is missing"},
                          {"cantor-set -k 0", "must be positive"},
                          {"cantor-set -k 5,-1 --json", "must be positive, not -1"},
                          {"cantor-set -k nan", "-k nan"},
                          {"cantor-set -k 1:5:0", "step"},
                          {"cantor-set -k 1 --frequency 5", "exclude each other"},
                          {"cantor-set -k 1 --speed 1500", "--speed needs --frequency"},
                          {"cantor-set --frequency 1e300 --speed 1e-300", "units"},
                          {"cantor-set -k 1 --direction 0,0", "cannot be zero"},
                          {"cantor-set -k 1 --direction 0,0,1", "--direction 0,0,1"},
                          {"cantor-set -k 1 --source 0,0", "on the screen"},
                          {"cantor-set -k 1 --ambient 4", "--ambient 4"},
                          {NULL, NULL},
                      });
}
END_TEST

START_TEST(bad_screens_are_refused) {
    enter_scratch_folder();
    write_text_file("four.yaml", "maps: [{ratio: 0.3, shift: [0, 0, 0, 0]},\n"
                                 "       {ratio: 0.3, shift: [1, 1, 1, 1]}]\n");
    assert_refused(2, (const Refusal[]){
                          {"cantor-dsut -k 1", "cantor-dust"},
                          {"cantor-set -k 1 --set rho=1.5", "ratio"},
                          {"cantor-set -k 1 --set rho=0.7", "dimension"},
                          {"four.yaml -k 1", "4 dimensions"},
                          {"cube -k 1 --ambient 2", "ambient"},
                          {NULL, NULL},
                      });
}
END_TEST

START_TEST(options_that_would_be_ignored_are_refused) {
    enter_scratch_folder();
    assert_refused(2, (const Refusal[]){
                          {"cantor-set -k 1 --tol 1e-3 --level 2", "exclude each other"},
                          {"cantor-set -k 1 --level 2.5", "whole number"},
                          {"cantor-set -k 1 --quad-level 1", "needs a given mesh"},
                          {"cantor-set -k 1 --tol 1e-3 --solver dense", "replace --tol"},
                          {"cantor-set -k 1 --method collocation", "needs a given mesh"},
                          {"cantor-set -k 1 --save-matrix", "needs a given mesh"},
                          {"cantor-set -k 1 --level 2 --collocation-map 2", "--method collocation"},
                          {"cantor-set -k 1 --level 2 --rule gauss", "barycentre or high-order"},
                          {"cantor-set -k 1 --phi 0", "--theta alone"},
                          {"cantor-set -k 1 --points p --grid 0x1", "exclude each other"},
                          {"cantor-set -k 1 --points missing.csv", "missing.csv"},
                          {"cantor-set -k 1 --threads 0", "--threads 0"},
                          {NULL, NULL},
                      });
}
END_TEST

START_TEST(what_would_not_fit_in_memory_is_refused) {
    enter_scratch_folder();
    assert_refused(1, (const Refusal[]){
                          {"cantor-dust -k 1 --level 40 --solver dense", "memory"},
                          {"cantor-dust -k 1 --level 9 --solver dense --max-memory 8GB", "memory"},
                          {"cantor-dust -k 1 --level 20 --save-matrix --max-memory 1GB",
                           "--level 6 would fit"},
                          {"cantor-dust -k 1 --theta 1:1e6:1 --phi 1:1e6:1", "fewer angles"},
                          {NULL, NULL},
                      });
}
END_TEST

START_TEST(a_folder_that_cannot_be_made_is_refused) {
    enter_scratch_folder();
    write_text_file("file", "mine");
    assert_contains(run_hbem(2, "solve cantor-set -k 1 --level 2 -o file --force").err, "-o");
    assert_contains(run_hbem(2, "solve cantor-set -k 1 --level 2 -o file/below").err, "file/below");
    ck_assert_str_eq(read_text_file("file"), "mine");
}
END_TEST

START_TEST(a_screen_that_lies_flat_gets_a_note) {
    enter_scratch_folder();
    static const char *const cases[][2] = {
        {".3 0 0 .3 0 1\n-.3 0 0 -.3 2 3\n", "--ambient 2 gives"},
        {".3 0 0 .3 0 0\n0 -.3 .3 0 1 0\n", NULL},
        {"maps: [{ratio: .3, shift: [0, 0, 0]}, {ratio: .3, shift: [1, 1, 1]}]", "on a line"},
        {"maps: [{ratio: .3, shift: [0, 0, 1]}, {ratio: .3, shift: [1, 0, 1], rotation_deg: 90}]",
         "in a plane"},
        {"parts: [screen0, {screen: screen0, shift: [0, 9]}]", NULL},
        /* The fixed points of screen0 are (0, 10/7) and (20/13, 30/13). */
        {"parts: [screen0, {screen: screen0, shift: [14, 8]}]", "--ambient 2 gives"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        char name[16];
        (void)snprintf(name, sizeof name, "screen%zu", i);
        write_text_file(name, cases[i][0]);
        const char *notes = run_hbem(0, "solve %s -k 1 --level 2 --theta 0 --no-plot", name).err;
        ck_assert_uint_eq(count_occurrences(notes, "the screen lies"), cases[i][1] != NULL);
        assert_contains(notes, cases[i][1] ? cases[i][1] : "");
    }
    assert_contains(run_hbem(0, "capacity screen0").err, "--ambient 2 gives");
    ck_assert_uint_eq(count_occurrences(run_hbem(0, "capacity screen0 --ambient 3").err, "lies"),
                      0);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("solve: input", bad_waves_are_refused, bad_screens_are_refused,
                    options_that_would_be_ignored_are_refused,
                    what_would_not_fit_in_memory_is_refused,
                    a_folder_that_cannot_be_made_is_refused, a_screen_that_lies_flat_gets_a_note);
}
