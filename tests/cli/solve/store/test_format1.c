/* What version 1.0 stored must stay readable. The samples in format1/ were written by it, with the
 * commands below: never regenerate them. */
#include "cli/support/user.h"

#include <math.h>

#define OPTIONS                                                                                    \
    " --level 2 --direction 0,0,-1 --source 0.5,0.5,1 --theta 0,60 --phi 45 --grid 0.5x0.5x1,2 "   \
    "--no-plot --json"
#define SOLVE "solve screen.yaml -k 1:4:1" OPTIONS
#define SOLVE_UNION "solve union.yaml --frequency 100,200" OPTIONS
#define OCTAGON_FOLDER "ring-k1-d753"

static void copy_samples(void) {
    enter_scratch_folder();
    const Child copy =
        start_program((Launch){.program = "cp"}, "-R '" SOURCE_DIR "/tests/cli/format1/.' .");
    ck_assert_int_eq(finish_program(copy).status, 0);
}

static const json_t *result_at(const char *summary, size_t index) {
    return json_array_get(json_object_get(read_json_text(summary), "results"), index);
}

static void assert_close_tables(const char *path, const char *expected_path) {
    const Csv table = read_csv(path);
    const Csv expected = read_csv(expected_path);
    ck_assert_str_eq(table.header, expected.header);
    ck_assert_uint_eq(table.rows, expected.rows);
    for (size_t i = 0; i < table.rows * table.columns; i++) {
        ck_assert((isnan(table.cells[i]) && isnan(expected.cells[i])) ||
                  fabs(table.cells[i] - expected.cells[i]) < 1e-10);
    }
}

START_TEST(the_screen_file_means_what_it_did) {
    copy_samples();
    run_hbem(0, SOLVE " -o fresh");
    assert_close_tables("fresh/far_field.csv", "finished/far_field.csv");
    assert_close_tables("fresh/near_field.csv", "finished/near_field.csv");
}
END_TEST

/* The times show that a result was read, not computed. */
START_TEST(finished_results_are_recognised) {
    copy_samples();
    const char *summary = read_text_file("finished/summary.json");
    const char *near_field = read_text_file("finished/near_field.csv");
    const Outcome outcome = run_hbem(0, SOLVE " -o finished");
    assert_contains(outcome.err, "holds 4 of 4");
    ck_assert(json_equal(result_at(outcome.out, 3), result_at(summary, 3)));
    ck_assert_str_eq(read_text_file("finished/near_field.csv"), near_field);
    run_hbem(2, SOLVE " -o finished --set a=0.3");
}
END_TEST

START_TEST(a_half_finished_sweep_goes_on) {
    copy_samples();
    const Outcome outcome = run_hbem(0, SOLVE " -o half-finished");
    assert_contains(outcome.err, "holds 2 of 4");
    const char *summary = read_text_file("finished/summary.json");
    ck_assert(json_equal(result_at(outcome.out, 1), result_at(summary, 1)));
    assert_close_tables("half-finished/far_field.csv", "finished/far_field.csv");
}
END_TEST

START_TEST(a_stored_sweep_grows) {
    copy_samples();
    const char *summary = read_text_file("finished/summary.json");
    const Outcome outcome = run_hbem(0, "solve screen.yaml -k 0.5:4:0.5 -o finished" OPTIONS);
    assert_contains(outcome.err, "holds 4 of 8");
    for (size_t i = 0; i < 4; i++) {
        ck_assert(json_equal(result_at(outcome.out, 2 * i + 1), result_at(summary, i)));
    }
    assert_contains(run_hbem(0, "solve screen.yaml -k 7,2,1 -o half-finished" OPTIONS).err,
                    "holds 2 of 3");
}
END_TEST

START_TEST(a_unions_results_are_recognised_and_mean_what_they_did) {
    copy_samples();
    const char *summary = read_text_file("union/summary.json");
    const Csv stored = read_csv("union/far_field.csv");
    const Outcome outcome = run_hbem(0, SOLVE_UNION " -o union");
    assert_contains(outcome.err, "holds 2 of 2");
    ck_assert(json_equal(result_at(outcome.out, 1), result_at(summary, 1)));
    const Csv written = read_csv("union/far_field.csv");
    for (size_t i = 0; i < stored.rows * stored.columns; i++) {
        ck_assert_double_eq(csv_cell(&written, i / stored.columns, i % stored.columns),
                            stored.cells[i]);
    }
    run_hbem(0, SOLVE_UNION " -o fresh");
    assert_close_tables("fresh/far_field.csv", "union/far_field.csv");
    assert_close_tables("fresh/near_field.csv", "union/near_field.csv");
    run_hbem(2, SOLVE_UNION " -o union --set gap=2");
}
END_TEST

/* Version 1.0 took the padding of octagon.ifs for digits, and so had other maps. */
START_TEST(a_folder_goes_on_with_the_maps_that_it_was_begun_with) {
    copy_samples();
    const char *line = "solve octagon.ifs --level 2 --theta 0 --phi 0 --no-plot --json";
    const char *folder = "output/" OCTAGON_FOLDER;
    const json_t *begun = json_object_get(
        read_json_text(read_text_file("output/" OCTAGON_FOLDER "/summary.json")), "screen");
    const Outcome resumed = run_hbem(0, "%s -k 1", line);
    assert_contains(resumed.err, "goes on with the maps");
    assert_contains(resumed.err, "holds 1 of 1");
    const Outcome grown = run_hbem(0, "%s -k 1,2 -o %s", line, folder);
    assert_contains(grown.err, "holds 1 of 2");
    ck_assert(json_equal(json_object_get(read_json_text(grown.out), "screen"), begun));
    const Outcome fresh = run_hbem(0, "%s -k 1,2 -o %s --force", line, folder);
    ck_assert(!json_equal(json_object_get(read_json_text(fresh.out), "screen"), begun));
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("format 1", the_screen_file_means_what_it_did, finished_results_are_recognised,
                    a_half_finished_sweep_goes_on, a_stored_sweep_grows,
                    a_folder_goes_on_with_the_maps_that_it_was_begun_with,
                    a_unions_results_are_recognised_and_mean_what_they_did);
}
