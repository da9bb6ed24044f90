/* A sweep that is stopped, by whatever means, goes on and ends with the same numbers. */
#include "cli/support/user.h"

#include <signal.h>
#include <stdio.h>
#include <unistd.h>

/* Long enough to be caught part of the way through. */
#define LONG "solve cantor-set -k 1:60:0.25 --level 6 --theta 0:350:10 --threads 2 --no-plot"
#define SHORT "solve cantor-set -k 1:8:1 --level 3 --threads 2 --no-plot"
enum { LONG_COUNT = 237 };

static void wait_for(const char *path) {
    while (!path_is_there(path)) {
        usleep(500);
    }
}

static Outcome stop_long_sweep(int signal_number, const char *once_there) {
    const Child child = start_program((Launch){0}, LONG " -o out");
    wait_for(once_there);
    ck_assert_int_eq(kill(child.pid, signal_number), 0);
    const Outcome outcome = finish_program(child);
    ck_assert_int_eq(outcome.status, -signal_number);
    return outcome;
}

static void assert_same_as_whole(void) {
    assert_same_text("out/far_field.csv", "whole/far_field.csv");
    assert_same_text("out/cross_sections.csv", "whole/cross_sections.csv");
    ck_assert_uint_eq(count_paths("out/.*.part") + count_paths("out/.hbem/.*.part"), 0);
}

START_TEST(a_killed_sweep_goes_on) {
    enter_scratch_folder();
    run_hbem(0, LONG " -o whole");
    assert_contains(stop_long_sweep(SIGINT, "out/.hbem/5.result").err, "goes on");
    stop_long_sweep(SIGKILL, "out/.hbem/50.result");
    ck_assert_uint_eq(count_paths("out/*"), 0);
    const size_t finished = count_paths("out/.hbem/*.result");
    ck_assert_uint_lt(finished, LONG_COUNT);
    char expected[64];
    (void)snprintf(expected, sizeof expected, "holds %zu of %d", finished, LONG_COUNT);
    assert_contains(run_hbem(0, LONG " -o out").err, expected);
    assert_same_as_whole();
}
END_TEST

START_TEST(a_second_run_cannot_enter_a_busy_folder) {
    enter_scratch_folder();
    const Child first = start_program((Launch){0}, LONG " -o out");
    wait_for("out/.hbem/5.result");
    ck_assert_int_eq(kill(first.pid, SIGSTOP), 0);
    assert_contains(run_hbem(2, LONG " -o out").err, "in use");
    assert_contains(run_hbem(2, SHORT " -o out --force").err, "in use");
    ck_assert_int_eq(kill(first.pid, SIGCONT), 0);
    ck_assert_int_eq(finish_program(first).status, 0);
    ck_assert_uint_eq(read_csv("out/cross_sections.csv").rows, LONG_COUNT);
}
END_TEST

static void fail_to_write(size_t file_size_limit, const char *line, const char *name) {
    const Outcome outcome =
        finish_program(start_program((Launch){.file_size_limit = file_size_limit}, line));
    ck_assert_int_eq(outcome.status, 1);
    assert_contains(outcome.err, name);
    assert_contains(outcome.err, "File too large");
    ck_assert_uint_eq(count_paths("out/.*.part") + count_paths("out/.hbem/.*.part"), 0);
}

/* A checkpoint takes 6 kB here, and far_field.csv 200 kB. */
START_TEST(a_failed_write_leaves_no_part_of_a_file) {
    enter_scratch_folder();
    run_hbem(0, SHORT " -o whole");
    fail_to_write(4000, SHORT " -o out", ".result");
    ck_assert(!path_is_there("out"));
    fail_to_write(50000, SHORT " -o out", "far_field.csv");
    ck_assert_uint_eq(count_paths("out/*"), 0);
    assert_contains(run_hbem(0, SHORT " -o out").err, "holds 8 of 8");
    fail_to_write(50000, SHORT " -o out", "far_field.csv");
    assert_same_as_whole();
}
END_TEST

START_TEST(a_failed_hdf5_write_is_an_error) {
    enter_scratch_folder();
    fail_to_write(30000, "solve cantor-set -k 1 --level 6 --theta 0 --save-matrix -o out",
                  "results.h5");
    ck_assert(!path_is_there("out/results.h5"));
}
END_TEST

START_TEST(damaged_checkpoints_are_computed_again) {
    enter_scratch_folder();
    run_hbem(0, SHORT " -o whole");
    run_hbem(0, SHORT " -o out");
    ck_assert_int_eq(truncate("out/.hbem/2.result", 1000), 0);
    ck_assert_int_eq(rename("out/.hbem/8.result", "out/.hbem/7.result"), 0);
    FILE *file = fopen("out/.hbem/4.result", "r+b");
    ck_assert_ptr_nonnull(file);
    ck_assert_int_ge(fputs("changed", file), 0);
    ck_assert_int_eq(fclose(file), 0);
    const Outcome outcome = run_hbem(0, SHORT " -o out");
    ck_assert_uint_eq(count_occurrences(outcome.err, "damaged"), 3);
    assert_contains(outcome.err, "holds 4 of 8");
    assert_same_as_whole();
}
END_TEST

/* The solvers of a run share the static response, which must not depend on who came first. */
START_TEST(a_sweep_to_a_tolerance_resumes_with_the_same_bits) {
    enter_scratch_folder();
    const char *sweep = "solve cantor-set -k 30,0.1,3,10 --tol 1e-8 --threads 2 --no-plot";
    run_hbem(0, "%s -o whole", sweep);
    run_hbem(0, "%s -o out", sweep);
    ck_assert_int_eq(remove("out/.hbem/3.result"), 0);
    assert_contains(run_hbem(0, "%s -o out", sweep).err, "holds 3 of 4");
    assert_same_as_whole();
}
END_TEST

START_TEST(verbose_traces_every_wavenumber_and_changes_nothing) {
    enter_scratch_folder();
    const char *sweep = "solve cantor-set -k 1,2,3 --tol 1e-6 --threads 2 --no-plot --quiet";
    const char *trace = run_hbem(0, "%s --verbose", sweep).err;
    assert_contains(trace, "hbem: k = 1, ");
    assert_contains(trace, "hbem: k = 2, ");
    assert_contains(trace, "hbem: k = 3, ");
    run_hbem(0, "%s", sweep);
    ck_assert_uint_eq(count_paths("output/*"), 1);
    ck_assert_str_eq(run_hbem(0, "%s -o whole", sweep).err, "");
    run_hbem(0, "%s --verbose -o out", sweep);
    assert_same_as_whole();
}
END_TEST

START_TEST(a_sweeps_messages_name_flags) {
    enter_scratch_folder();
    assert_contains(
        run_hbem(3, "solve square -k 1,2 --tol 1e-13 --max-memory 10MB --threads 2 --no-plot").err,
        "(--max-memory)");
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF(
        "solve: sweep", a_killed_sweep_goes_on, a_second_run_cannot_enter_a_busy_folder,
        a_failed_write_leaves_no_part_of_a_file, a_failed_hdf5_write_is_an_error,
        damaged_checkpoints_are_computed_again, a_sweep_to_a_tolerance_resumes_with_the_same_bits,
        verbose_traces_every_wavenumber_and_changes_nothing, a_sweeps_messages_name_flags);
}
