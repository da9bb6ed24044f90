/* The limits of memory and work, and what a run that meets them says and keeps. */
#include "cli/support/user.h"

#include <math.h>
#include <string.h>
#include <sys/resource.h>

#define SMALL "solve cantor-set -k 2 --no-plot -o kept"

static double first_estimate(const char *summary) {
    const json_t *result = json_array_get(json_object_get(read_json_text(summary), "results"), 0);
    return json_number_value(json_object_get(result, "error_estimate"));
}

/* The largest difference in the complex column that starts here, over the largest value. */
static double difference_of(const Csv *actual, const Csv *expected, size_t column) {
    ck_assert_uint_eq(actual->rows, expected->rows);
    double difference = 0;
    double largest = 0;
    for (size_t row = 0; row < actual->rows; row++) {
        const double complex value = csv_complex(expected, row, column);
        difference = fmax(difference, cabs(csv_complex(actual, row, column) - value));
        largest = fmax(largest, cabs(value));
    }
    return difference / largest;
}

/* 3 MB holds a few thousand of these points at a time. One row of them lies on the screen's line.
 */
START_TEST(a_near_field_in_batches_is_within_its_estimate) {
    enter_scratch_folder();
    const char *line = "solve cantor-set -k 6 --direction 1,-2 --source 0.3,0.7123 "
                       "--grid -1:2:1/64x-1:1:1/32 --no-plot --json";
    run_hbem(0, "%s --tol 1e-10 -o whole", line);
    const double estimate =
        first_estimate(run_hbem(0, "%s --tol 1e-4 --max-memory 3MB -o parts", line).out);
    const Csv whole = read_csv("whole/near_field.csv");
    const Csv parts = read_csv("parts/near_field.csv");
    ck_assert_double_le(estimate, 1e-4);
    ck_assert_double_le(difference_of(&parts, &whole, 4), estimate);
    ck_assert_double_le(difference_of(&parts, &whole, 6), estimate);
    assert_contains(run_hbem(0, "%s --tol 1e-4 -o parts", line).err, "already holds 1 of 1");
}
END_TEST

START_TEST(batches_that_miss_report_the_worst_once) {
    enter_scratch_folder();
    const Outcome outcome =
        run_hbem(3, "solve cantor-set -k 2 --grid 2:3:0.01x1:2:0.01 --tol 1e-15 "
                    "--max-memory 4MB --no-plot --json");
    ck_assert_uint_le(count_occurrences(outcome.err, "the near field reached"), 1);
    ck_assert_double_gt(first_estimate(outcome.out), 1e-15);
    assert_contains(outcome.err, "use a larger --tol");
}
END_TEST

START_TEST(a_million_points_keep_to_the_limit) {
    enter_scratch_folder();
    run_hbem(0, "solve cantor-set -k 2 --grid 2:3:0.001x1:2:0.001 --max-memory 50MB --no-plot "
                "--threads 1");
#ifndef __SANITIZE_ADDRESS__ /* which takes memory of its own */
    struct rusage usage;
    ck_assert_int_eq(getrusage(RUSAGE_CHILDREN, &usage), 0);
    /* The program and its libraries take about 20 MB. */
    ck_assert_double_lt(1024.0 * (double)usage.ru_maxrss, 50e6 + 25e6);
#endif
}
END_TEST

START_TEST(a_run_that_fails_puts_back_what_it_replaced) {
    enter_scratch_folder();
    run_hbem(0, SMALL " --hdf5");
    const char *before = read_text_file("kept/far_field.csv");
    assert_contains(run_hbem(2, SMALL " --grid 0,1e101x1 --force").err, "(point 2)");
    run_hbem(1, "solve cantor-dust -k 2 --no-plot -o kept --force --max-memory 100kB --theta 0 "
                "--phi 0");
    ck_assert_str_eq(read_text_file("kept/far_field.csv"), before);
    assert_contains(run_hbem(0, SMALL " --hdf5").err, "already holds 1 of 1");
    ck_assert_uint_eq(count_paths("kept/*.old*") + count_paths("kept/.hbem/replaced"), 0);

    run_hbem(0, SMALL " --theta 10 --force");
    ck_assert_uint_eq(read_csv("kept/far_field.csv").rows, 1);
    ck_assert_uint_eq(count_paths("kept/results.h5") + count_paths("kept/.hbem/replaced"), 0);
}
END_TEST

START_TEST(capacity_stops_at_the_limit_with_its_best_result) {
    enter_scratch_folder();
    const Outcome outcome = run_hbem(3, "capacity cantor-dust --tol 1e-12 --max-memory 2MB --json");
    const json_t *result = read_json_text(outcome.out);
    const double tight = json_number_value(json_object_get(
        read_json_text(run_hbem(0, "capacity cantor-dust --tol 1e-9 --json").out), "capacity"));
    ck_assert_double_le(fabs(json_number_value(json_object_get(result, "capacity")) / tight - 1),
                        json_number_value(json_object_get(result, "error_estimate")));
    assert_contains(outcome.err, "use a larger --tol, or raise --max-memory");
}
END_TEST

START_TEST(integrals_stop_at_the_limit_and_say_so) {
    enter_scratch_folder();
    assert_contains(
        run_hbem(3, "integrate square --f 'abs(x-y*y)' --tol 1e-12 --max-memory 100kB").err,
        "memory holds no more pieces; raise --max-memory");
    write_text_file("uneven.yaml",
                    "maps: [{ratio: 0.3, shift: [0]}, {ratio: 0.7, shift: [0.3]}]\n");
    const Outcome outcome =
        run_hbem(3, "integrate uneven.yaml --energy 0.5 --tol 1e-10 --max-memory 40kB --json");
    assert_contains(outcome.err, "raise --max-memory");
    const json_t *result = read_json_text(outcome.out);
    ck_assert_double_le(fabs(json_number_value(json_object_get(result, "re")) - 8.0 / 3),
                        json_number_value(json_object_get(result, "error_estimate")));
}
END_TEST

START_TEST(rounding_far_from_the_origin_gets_its_own_advice) {
    enter_scratch_folder();
    write_text_file("far.yaml",
                    "maps: [{ratio: 1/3, shift: [1e8]}, {ratio: 1/3, shift: [1e8+1]}]\n");
    const char *message = run_hbem(3, "capacity far.yaml --tol 1e-10").err;
    assert_contains(message, "move the screen to the origin");
    ck_assert_ptr_null(strstr(message, "memory"));
}
END_TEST

START_TEST(overlap_is_refused_and_bounds_the_threshold) {
    enter_scratch_folder();
    write_text_file("segment.ifs", "seg {\n.6 0 0 .6 0 0\n.6 0 0 .6 .4 0\n}\n");
    assert_contains(run_hbem(2, "solve segment.ifs -k 5 --level 6").err, "maps 1 and 2 overlap");
    assert_contains(run_hbem(2, "integrate segment.ifs --energy 1.2").err, "maps 1 and 2 overlap");
    write_text_file("folded.yaml",
                    "maps:\n- {ratio: .5, reflect: true, rotation_deg: 180, shift: [.96, .04]}\n"
                    "- {ratio: .5, reflect: true, shift: [0, 1]}\n- {ratio: .5, shift: [0, 0]}\n"
                    "- {ratio: .5, rotation_deg: 180, shift: [1, 1]}\n");
    const json_t *facts = read_json_text(run_hbem(0, "info folded.yaml --json").out);
    const double threshold = json_number_value(json_object_get(facts, "energy_threshold"));
    ck_assert(threshold > 0 && threshold <= 2);
    /* Thirds that were rounded up still make a segment. */
    write_text_file("thirds.ifs", "thirds {\n.3334 0 0 .3334 0 1\n.3334 0 0 .3334 .3333 1\n"
                                  ".3334 0 0 .3334 .6667 1\n}\n");
    facts = read_json_text(run_hbem(0, "info thirds.ifs --json").out);
    ck_assert_str_ne(json_string_value(json_object_get(facts, "separation")), "overlapping");
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("limits", a_near_field_in_batches_is_within_its_estimate,
                    batches_that_miss_report_the_worst_once, a_million_points_keep_to_the_limit,
                    a_run_that_fails_puts_back_what_it_replaced,
                    capacity_stops_at_the_limit_with_its_best_result,
                    integrals_stop_at_the_limit_and_say_so,
                    rounding_far_from_the_origin_gets_its_own_advice,
                    overlap_is_refused_and_bounds_the_threshold);
}
