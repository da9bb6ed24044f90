/* Where results go, and that none is ever lost. */
#include "cli/support/user.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#define SMALL "solve cantor-set --level 3 --no-plot"

static const char *folder_of(const char *options) {
    const json_t *summary = read_json_text(run_hbem(0, "solve %s --no-plot --json", options).out);
    return json_string_value(json_object_get(summary, "folder"));
}

START_TEST(the_folder_is_named_after_the_inputs) {
    enter_scratch_folder();
    const char *folder = folder_of("cantor-set -k 2 --level 3");
    ck_assert_uint_eq(count_paths("output/cantor-set-k2-[0-9a-f][0-9a-f][0-9a-f][0-9a-f]"), 1);
    ck_assert_str_eq(folder_of("cantor-set -k 4/2 --level 3 --threads 1 --direction -0,-7 --hdf5 "
                               "--quad-level 2 --rule barycentre --ambient 2 --set rho=1/3"),
                     folder);
    const char *const changes[] = {"--set rho=0.3",  "--direction 0,1",     "--source 0,-1",
                                   "--quad-level 1", "--rule high-order",   "--theta 0",
                                   "--grid 0x1",     "--grid 0x2",          "--ambient 3",
                                   "--solver dense", "--method collocation"};
    for (size_t i = 0; i < sizeof changes / sizeof *changes; i++) {
        run_hbem(0, SMALL " -k 2 %s", changes[i]);
        ck_assert_msg(count_paths("output/*") == i + 2, "%s shares a folder", changes[i]);
    }
}
END_TEST

START_TEST(a_screens_name_cannot_lead_out_of_the_output_folder) {
    enter_scratch_folder();
    write_text_file("odd.yaml", "name: '../../my \"dust\", $x'\n"
                                "maps: [{ratio: 0.3, shift: [0]}, {ratio: 0.3, shift: [1]}]\n");
    assert_contains(folder_of("odd.yaml -k 1:3:1 --level 2"), "output/my-dust-x-k1to3-");
}
END_TEST

START_TEST(inputs_that_share_a_name_get_a_longer_one) {
    enter_scratch_folder();
    const char *folder = folder_of("cantor-set -k 2 --level 3");
    run_hbem(0, SMALL " -k 5 -o %s --force", folder);
    const char *longer = folder_of("cantor-set -k 2 --level 3 --force");
    ck_assert_uint_eq(strlen(longer), strlen(folder) + 4);
    assert_contains(run_hbem(0, SMALL " -k 5 -o %s", folder).err, "already holds 1 of 1");
}
END_TEST

START_TEST(other_results_are_refused_until_forced) {
    enter_scratch_folder();
    run_hbem(0, SMALL " -k 1,2 --grid 0x1 -o 'a b/out'");
    write_text_file("a b/out/notes.txt", "mine");
    write_text_file("a b/out/results.h5", "mine too");
    const char *before = read_text_file("a b/out/summary.json");
    assert_contains(run_hbem(2, SMALL " -k 3 -o 'a b/out'").err, "wavenumbers");
    run_hbem(2, SMALL " -k -3 -o 'a b/out' --force");
    ck_assert_str_eq(read_text_file("a b/out/summary.json"), before);

    run_hbem(0, SMALL " -k 3 -o 'a b/out/' --force");
    const Csv sections = read_csv("a b/out/cross_sections.csv");
    ck_assert(sections.rows == 1 && csv_cell(&sections, 0, 0) == 3);
    ck_assert(!path_is_there("a b/out/near_field.csv") && !path_is_there("a b/out/.hbem/2.result"));
    ck_assert_str_eq(read_text_file("a b/out/notes.txt"), "mine");
    ck_assert_str_eq(read_text_file("a b/out/results.h5"), "mine too");
}
END_TEST

START_TEST(someone_elses_file_is_never_replaced) {
    enter_scratch_folder();
    ck_assert_int_eq(mkdir("out", 0700), 0);
    write_text_file("out/far_field.csv", "measured");
    write_text_file("out/far_field.csv.old", "measured before");
    assert_contains(run_hbem(2, SMALL " -k 1 -o out").err, "far_field.csv");
    ck_assert(!path_is_there("out/.hbem"));
    assert_contains(run_hbem(0, SMALL " -k 1 -o out --force").err, "far_field.csv.old2");
    ck_assert_str_eq(read_text_file("out/far_field.csv.old"), "measured before");
    ck_assert_str_eq(read_text_file("out/far_field.csv.old2"), "measured");
}
END_TEST

START_TEST(an_unreadable_or_later_record_is_refused) {
    enter_scratch_folder();
    run_hbem(0, SMALL " -k 1 -o out");
    write_text_file("out/.hbem/inputs.json", "{\"format\": 2}");
    assert_contains(run_hbem(2, SMALL " -k 1 -o out").err, "later version");
    write_text_file("out/.hbem/inputs.json", "{\"form");
    assert_contains(run_hbem(2, SMALL " -k 1 -o out").err, "no readable record");
    run_hbem(0, SMALL " -k 1 -o out --force");
}
END_TEST

START_TEST(pictures_and_hdf5_can_be_added_later) {
    enter_scratch_folder();
    run_hbem(0, SMALL " -k 1,2 -o out");
    ck_assert_uint_eq(count_paths("out/*"), 3);
    const json_t *before = read_json_text(read_text_file("out/summary.json"));
    const json_t *after =
        read_json_text(run_hbem(0, "solve cantor-set --level 3 -k 1,2 -o out --hdf5 --json").out);
    ck_assert(json_equal(json_object_get(before, "results"), json_object_get(after, "results")));
    ck_assert(path_is_there("out/results.h5") && path_is_there("out/screen.png"));
    run_hbem(0, SMALL " -k 3 -o out --force");
    ck_assert_uint_eq(count_paths("out/*"), 3);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("solve: folder", the_folder_is_named_after_the_inputs,
                    a_screens_name_cannot_lead_out_of_the_output_folder,
                    inputs_that_share_a_name_get_a_longer_one,
                    other_results_are_refused_until_forced, someone_elses_file_is_never_replaced,
                    an_unreadable_or_later_record_is_refused, pictures_and_hdf5_can_be_added_later);
}
