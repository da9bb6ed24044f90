/* hbem screens, info, mesh, convert and capacity. */
#include "cli/support/json_number.h"

#include <math.h>
#include <string.h>

static const char PAIR[] = "parts:\n"
                           "  - {screen: cantor-set}\n"
                           "  - {screen: cantor-set, shift: [1.25, 0]}\n";
static const char OVERLAPPING[] = "maps:\n"
                                  "  - {ratio: 1/4, shift: [0]}\n"
                                  "  - {ratio: 1/4, shift: [0]}\n"
                                  "  - {ratio: 1/4, shift: [3/4]}\n";

static const char *text_in(const json_t *object, const char *key) {
    return json_string_value(json_object_get(object, key));
}

START_TEST(screens_lists_every_bundled_file) {
    enter_scratch_folder();
    const size_t files = count_paths(SOURCE_DIR "/screens/*.yaml");
    ck_assert_uint_eq(count_occurrences(run_hbem(0, "screens").out, "\n"), files);
    const json_t *list =
        json_object_get(read_json_text(run_hbem(0, "screens --json").out), "screens");
    ck_assert_uint_eq(json_array_size(list), files);
    ck_assert_str_eq(text_in(json_array_get(list, 0), "name"), "cantor-cube");
    ASSERT_CLOSE(number_in(json_array_get(list, 0), "dimension"), log(8) / log(3), 1e-14);
}
END_TEST

START_TEST(info_describes_a_cantor_set) {
    enter_scratch_folder();
    const json_t *info =
        read_json_text(run_hbem(0, "info cantor-set --set rho=1/4 --level 2 --json").out);
    ASSERT_CLOSE(number_in(info, "dimension"), 0.5, 1e-14);
    ASSERT_CLOSE(number_in(info, "gap"), 0.5, 1e-9);
    ASSERT_CLOSE(number_in(info, "energy_threshold"), 0.5, 1e-9);
    ASSERT_CLOSE(number_in(info, "mesh_hull_gap"), 0.5, 1e-9);
    ck_assert_str_eq(text_in(info, "separation"), "hull-disjoint");
    ck_assert_uint_eq(json_array_size(json_object_get(info, "fixed_point_gaps")), 2);
    const json_t *last = json_array_get(json_object_get(info, "fixed_points"), 1);
    ASSERT_CLOSE(json_number_value(json_array_get(last, 0)), 1, 1e-14);

    const json_t *bare = read_json_text(run_hbem(0, "info cantor-set --json").out);
    ck_assert_ptr_null(json_object_get(bare, "mesh_hull_gap"));
    assert_contains(run_hbem(0, "info cantor-set").out, "dimension         0.630929753571\n");
}
END_TEST

START_TEST(info_describes_unions_and_overlaps) {
    enter_scratch_folder();
    write_text_file("pair.yaml", PAIR);
    const json_t *pair = read_json_text(run_hbem(0, "info pair.yaml --h 0.1 --json").out);
    ASSERT_CLOSE(number_in(pair, "diameter"), 2.25, 1e-12);
    ASSERT_CLOSE(number_in(pair, "gap"), 0.25, 1e-9);
    ck_assert_uint_eq(json_array_size(json_object_get(pair, "fixed_points")), 0);

    write_text_file("twice.yaml", OVERLAPPING);
    const json_t *twice = read_json_text(run_hbem(0, "info twice.yaml --h 0.1 --json").out);
    ck_assert_str_eq(text_in(twice, "separation"), "overlapping");
    assert_contains(run_hbem(0, "info twice.yaml").out, "overlapping");
    assert_contains(run_hbem(0, "convert twice.yaml").out, "maps:");
}
END_TEST

/* Element i of the Cantor set has i's binary digits, doubled, as its ternary ones. The mesh is
 * longer than one batch of the listing. */
START_TEST(mesh_lists_the_elements_in_order) {
    enum { LEVEL = 13 };
    enter_scratch_folder();
    write_text_file("mesh.csv", run_hbem(0, "mesh cantor-set --level %d", LEVEL).out);
    const Csv mesh = read_csv("mesh.csv");
    ck_assert_str_eq(mesh.header, "x,diameter,weight");
    ck_assert_uint_eq(mesh.rows, 1 << LEVEL);
    for (size_t i = 0; i < mesh.rows; i += 37) {
        double centre = 0.5;
        for (int digit = 0; digit < LEVEL; digit++) {
            centre = (centre + 2 * (double)(i >> digit & 1)) / 3;
        }
        ck_assert_double_eq_tol(csv_cell(&mesh, i, 0), centre, 1e-14);
        ASSERT_CLOSE(csv_cell(&mesh, i, 1), pow(3, -LEVEL), 1e-13);
        ASSERT_CLOSE(csv_cell(&mesh, i, 2), pow(2, -LEVEL), 1e-13);
    }
}
END_TEST

START_TEST(mesh_lists_as_json_with_other_weights) {
    enter_scratch_folder();
    const json_t *listing =
        read_json_text(run_hbem(0, "mesh cantor-set --level 2 --weights 1/4,3/4 --json").out);
    const json_t *elements = json_object_get(listing, "mesh");
    ck_assert_uint_eq(json_array_size(elements), 4);
    ASSERT_CLOSE(number_in(json_array_get(elements, 3), "weight"), 9.0 / 16, 1e-14);
}
END_TEST

START_TEST(mesh_counts_what_it_could_never_list) {
    enter_scratch_folder();
    ck_assert_str_eq(run_hbem(0, "mesh cantor-set --level 50 --count").out, "1125899906842624\n");
    const json_t *count = read_json_text(run_hbem(0, "mesh square --level 40 --count --json").out);
    ASSERT_CLOSE(number_in(count, "elements"), 0x1p80, 1e-14);
    const Outcome listing = run_hbem(2, "mesh square --level 40");
    ck_assert_str_eq(listing.out, "");
    assert_contains(listing.err, "--count");
    assert_contains(run_hbem(2, "mesh square").err, "--level");
}
END_TEST

START_TEST(mesh_stops_when_its_output_is_full) {
    const Outcome outcome =
        finish_program(start_program((Launch){.output = "/dev/full"}, "mesh square --level 16"));
    ck_assert_int_eq(outcome.status, 1);
}
END_TEST

START_TEST(convert_writes_what_reads_back) {
    enter_scratch_folder();
    write_text_file("list.ifs", "other { .5 0 0 .5 0 0 .5\n .5 0 0 .5 1 0 .5 }\n"
                                "dragon { .5 -.5 .5 .5 0 0 .5\n -.5 -.5 .5 -.5 1 0 .5 }\n");
    write_text_file("dragon.yaml", run_hbem(0, "convert list.ifs:dragon").out);
    ck_assert_str_eq(run_hbem(0, "mesh dragon.yaml --level 4").out,
                     run_hbem(0, "mesh list.ifs:dragon --level 4").out);
    write_text_file("dragon.json", run_hbem(0, "convert dragon.yaml --json").out);
    const json_t *info = read_json_text(run_hbem(0, "info dragon.json --json").out);
    ASSERT_CLOSE(number_in(info, "dimension"), 2, 1e-12);
}
END_TEST

START_TEST(capacity_of_the_interval_is_a_quarter) {
    enter_scratch_folder();
    const json_t *result = read_json_text(run_hbem(0, "capacity interval --tol 1e-8 --json").out);
    ASSERT_CLOSE(number_in(result, "capacity"), 0.25, 1e-8);
    ck_assert_double_le(number_in(result, "error_estimate"), 1e-8);
    assert_contains(run_hbem(0, "capacity cantor-set").out, "logarithmic capacity  0.2209");
    assert_contains(run_hbem(0, "capacity cantor-set --ambient 3").out,
                    "capacity              0\n");
    assert_contains(run_hbem(2, "capacity cantor-set --ambient 4").err, "--ambient");
}
END_TEST

START_TEST(capacity_is_traced_on_request) {
    enter_scratch_folder();
    const Outcome plain = run_hbem(0, "capacity cantor-set --tol 1e-8 --quiet");
    const Outcome traced = run_hbem(0, "capacity cantor-set --tol 1e-8 --quiet --verbose");
    ck_assert_str_eq(plain.err, "");
    assert_contains(traced.err, "unknowns");
    ck_assert_str_eq(traced.out, plain.out);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("screen commands", screens_lists_every_bundled_file,
                    info_describes_a_cantor_set, info_describes_unions_and_overlaps,
                    mesh_lists_the_elements_in_order, mesh_lists_as_json_with_other_weights,
                    mesh_counts_what_it_could_never_list, mesh_stops_when_its_output_is_full,
                    convert_writes_what_reads_back, capacity_of_the_interval_is_a_quarter,
                    capacity_is_traced_on_request);
}
