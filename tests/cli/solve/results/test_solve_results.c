/* What the result files of hbem solve say, checked by identities between their numbers. */
#include "cli/support/user.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static json_t *first_result(const json_t *summary) {
    return json_array_get(json_object_get(summary, "results"), 0);
}

static json_t *wave_entry(const json_t *summary, size_t wave, const char *key) {
    return json_object_get(json_array_get(json_object_get(first_result(summary), "waves"), wave),
                           key);
}

START_TEST(rows_go_by_wavenumber_wave_theta_and_phi) {
    enter_scratch_folder();
    run_hbem(0, "solve twisted-dust -k 3,2 --level 2 --source 0,0,1 --direction 1,2,-3 "
                "--theta 30,-30,30+360*2^40 --phi 20,200 -o out --no-plot");
    const Csv far = read_csv("out/far_field.csv");
    ck_assert_str_eq(far.header, "k,wave,theta_deg,phi_deg,re,im,abs");
    ck_assert_uint_eq(far.rows, 24);
    const double theta[] = {30, -30, 30 + 360 * 0x1p40};
    for (size_t row = 0; row < far.rows; row++) {
        ck_assert_double_eq(csv_cell(&far, row, 0), row < 12 ? 3 : 2);
        ck_assert_double_eq(csv_cell(&far, row, 1), row % 12 < 6 ? 1 : 2);
        ck_assert_double_eq(csv_cell(&far, row, 2), theta[row / 2 % 3]);
        ck_assert_double_eq(csv_cell(&far, row, 3), row % 2 ? 200 : 20);
        ASSERT_CLOSE(csv_cell(&far, row, 6), cabs(csv_complex(&far, row, 4)), 1e-15);
    }
    /* (30, 20) is the direction (-30, 200), and whole turns change nothing. */
    ASSERT_CLOSE(csv_complex(&far, 3, 4), csv_complex(&far, 0, 4), 1e-14);
    ASSERT_CLOSE(csv_complex(&far, 4, 4), csv_complex(&far, 0, 4), 1e-14);
}
END_TEST

START_TEST(default_angles_resolve_the_far_field) {
    enter_scratch_folder();
    const json_t *summary = read_json_text(
        run_hbem(0, "solve cantor-set -k 500 --level 7 --direction 3e200,-4e200 -o out --no-plot "
                    "--json")
            .out);
    const Csv far = read_csv("out/far_field.csv");
    double integral = 0;
    for (size_t row = 0; row < far.rows; row++) {
        integral += pow(csv_cell(&far, row, 5), 2) * 2 * M_PI / (double)far.rows;
    }
    const double scattering = json_number_value(wave_entry(summary, 0, "scattering_cross_section"));
    ASSERT_CLOSE(integral, scattering, 1e-10);
    ASSERT_CLOSE(json_number_value(json_array_get(wave_entry(summary, 0, "direction"), 0)), 0.6,
                 1e-15);
    const Csv sections = read_csv("out/cross_sections.csv");
    ck_assert_double_eq(csv_cell(&sections, 0, 2), scattering);
    ASSERT_CLOSE(csv_cell(&sections, 0, 3), scattering, 1e-10);
}
END_TEST

START_TEST(the_summary_is_what_json_prints) {
    enter_scratch_folder();
    const Outcome outcome = run_hbem(0, "solve cantor-dust --frequency 1000 --speed 1500 --level 2 "
                                        "--solver dense --source 0,0,2 -o out --no-plot --json");
    ck_assert_str_eq(outcome.out, read_text_file("out/summary.json"));
    json_t *summary = read_json_text(outcome.out);
    int format = 0;
    int elements = 0;
    double k = 0;
    double h = 0;
    const char *rule = NULL;
    const char *solver = NULL;
    ck_assert_int_eq(
        json_unpack(summary, "{si s{s[]} s[!] s[{sF si sF ss ss sn s{} s[{s[] sn}!]}!]}", "format",
                    &format, "screen", "maps", "notes", "results", "k", &k, "elements", &elements,
                    "h", &h, "rule", &rule, "solver", &solver, "error_estimate", "seconds", "waves",
                    "source", "extinction_cross_section"),
        0);
    ck_assert_int_eq(format, 1);
    ck_assert_int_eq(elements, 16);
    ASSERT_CLOSE(k, 2 * M_PI / 1.5, 1e-15);
    ASSERT_CLOSE(h, sqrt(2) / 9, 1e-14);
    ck_assert_str_eq(rule, "barycentre");
    ck_assert_str_eq(solver, "dense");
}
END_TEST

/* A source's far field, for D = 3, is 1/(4 pi) of the scattered field there of the reverse wave. */
START_TEST(near_and_far_fields_are_reciprocal) {
    enter_scratch_folder();
    write_text_file("points.csv", "x,y,z\n0.3,0.2,0.5\n2,1,-1\n");
    const Outcome outcome =
        run_hbem(0, "solve cantor-dust -k 4 --level 2 --rule high-order --source 0.3,0.2,0.5 "
                    "--direction 0,0,-1 --theta 0 --phi 0 --points points.csv -o out --no-plot");
    const Csv far = read_csv("out/far_field.csv");
    const Csv near = read_csv("out/near_field.csv");
    ck_assert_str_eq(near.header, "k,wave,x,y,z,scattered_re,scattered_im,total_re,total_im");
    ASSERT_CLOSE(4 * M_PI * csv_complex(&far, 0, 4), csv_complex(&near, 2, 5), 1e-8);
    ASSERT_CLOSE(csv_complex(&near, 3, 7) - csv_complex(&near, 3, 5), cexp(4 * I), 1e-14);
    /* The first point is on the source. */
    ck_assert(isfinite(csv_cell(&near, 0, 5)) && isfinite(csv_cell(&near, 1, 7)));
    ck_assert(isnan(csv_cell(&near, 0, 7)) && isnan(csv_cell(&near, 0, 8)));
    ck_assert_uint_eq(count_occurrences(outcome.err, "note:"), 1);
    assert_contains(outcome.err, "source");
}
END_TEST

START_TEST(waves_beyond_one_batch_keep_their_places) {
    enter_scratch_folder();
    enum { COUNT = 2050 };
    static char waves[COUNT * 24];
    size_t length = 0;
    for (int i = 1; i <= COUNT; i++) {
        length +=
            (size_t)snprintf(waves + length, sizeof waves - length, " --direction %d,-999", i);
    }
    const char *common = "solve cantor-set -k 5 --level 2 --theta 10 --grid 0x1 --no-plot";
    run_hbem(0, "%s -o all%s", common, waves);
    run_hbem(0, "%s -o last --direction %d,-999", common, COUNT);
    const char *const files[][2] = {{"all/far_field.csv", "last/far_field.csv"},
                                    {"all/near_field.csv", "last/near_field.csv"},
                                    {"all/cross_sections.csv", "last/cross_sections.csv"}};
    for (size_t i = 0; i < 3; i++) {
        const Csv all = read_csv(files[i][0]);
        const Csv last = read_csv(files[i][1]);
        ck_assert_uint_eq(all.rows, COUNT);
        ASSERT_CLOSE(csv_complex(&all, COUNT - 1, all.columns - 2),
                     csv_complex(&last, 0, last.columns - 2), 1e-12);
    }
}
END_TEST

START_TEST(a_note_is_given_once_and_again_on_resuming) {
    enter_scratch_folder();
    for (int attempt = 0; attempt < 2; attempt++) {
        const Outcome outcome = run_hbem(0, "solve cantor-dust --set rho=0.2 -k 1,2,3 --level 2 "
                                            "--theta 0 --phi 0 -o out --no-plot --quiet");
        ck_assert_str_eq(outcome.out, "");
        ck_assert_uint_eq(count_occurrences(outcome.err, "\n"), 1);
        const json_t *summary = read_json_text(read_text_file("out/summary.json"));
        ck_assert_uint_eq(json_array_size(json_object_get(summary, "notes")), 1);
    }
    assert_contains(read_text_file("out/far_field.csv"), "\n3,1,0,0,0,0,0\n");
}
END_TEST

START_TEST(the_limit_has_an_estimate_and_no_mesh) {
    enter_scratch_folder();
    const Outcome outcome = run_hbem(0, "solve cantor-set -k 5 --tol 1e-7 -o out --no-plot");
    assert_contains(outcome.out, "error estimate");
    assert_contains(outcome.out, "out/far_field.csv");
    const json_t *result = first_result(read_json_text(read_text_file("out/summary.json")));
    ck_assert(json_is_null(json_object_get(result, "elements")));
    ck_assert(json_is_null(json_object_get(result, "h")));
    const double estimate = json_number_value(json_object_get(result, "error_estimate"));
    ck_assert(estimate > 0 && estimate <= 1e-7);
}
END_TEST

START_TEST(a_missed_tolerance_still_writes_and_exits_3) {
    enter_scratch_folder();
    for (int attempt = 0; attempt < 2; attempt++) {
        const Outcome outcome = run_hbem(
            3, "solve cantor-set -k 2,3 --tol 1e-16 --theta 0 --threads 2 -o out --no-plot --json");
        assert_contains(outcome.err, "not reached");
        const json_t *result = first_result(read_json_text(outcome.out));
        ck_assert_double_gt(json_number_value(json_object_get(result, "error_estimate")), 1e-16);
        ck_assert_uint_eq(read_csv("out/far_field.csv").rows, 2);
    }
}
END_TEST

START_TEST(h5py_reads_the_hdf5_file) {
    enter_scratch_folder();
    const char *const runs[] = {
        "twisted-dust --h 0.4 --quad-level 0 --save-matrix",
        "twisted-dust --h 0.4 --quad-level 0 --save-matrix --method collocation",
        "cantor-dust --tol 1e-3 --hdf5",
    };
    for (size_t i = 0; i < sizeof runs / sizeof *runs; i++) {
        run_hbem(0,
                 "solve %s -k 0.5,0.3 --direction 1,2,-2 --source 0,0,3 --theta 10,50,100 "
                 "--phi 0,90 --grid 0,1x0x3 -o out%zu --no-plot",
                 runs[i], i);
    }
    const Outcome outcome = finish_program(
        start_program((Launch){.program = "/usr/bin/python3"},
                      "'" SOURCE_DIR "/tests/cli/solve/results/read_hdf5.py' out0 out1 out2"));
    ck_assert_msg(outcome.status == 0, "%.3000s", outcome.err);
    ck_assert_str_eq(outcome.out, "out0 matrix\nout1 matrix\nout2\n");
}
END_TEST

START_TEST(the_hdf5_file_has_every_axis) {
    enter_scratch_folder();
    run_hbem(0,
             "solve cantor-dust --frequency 50,70 --level 2 --direction-theta 100,120,180 "
             "--direction-phi 0,30 --backscatter --grid 0,1x0:2:1x1:4:1 --hdf5 --no-plot -o out");
    const Outcome outcome =
        finish_program(start_program((Launch){.program = "/usr/bin/python3"},
                                     "'" SOURCE_DIR "/tests/cli/solve/results/read_axes.py' out"));
    ck_assert_msg(outcome.status == 0, "%.3000s", outcome.err);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("solve: results", rows_go_by_wavenumber_wave_theta_and_phi,
                    default_angles_resolve_the_far_field, the_summary_is_what_json_prints,
                    near_and_far_fields_are_reciprocal, waves_beyond_one_batch_keep_their_places,
                    a_note_is_given_once_and_again_on_resuming,
                    the_limit_has_an_estimate_and_no_mesh,
                    a_missed_tolerance_still_writes_and_exits_3, h5py_reads_the_hdf5_file,
                    the_hdf5_file_has_every_axis);
}
