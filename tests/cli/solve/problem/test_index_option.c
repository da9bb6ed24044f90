#include "cli/support/user.h"

START_TEST(a_wrong_index_leaves_no_folder) {
    enter_scratch_folder();
    assert_contains(run_hbem(2, "solve square -k 1 --index 1.5-0.1i").err, "time convention");
    assert_contains(run_hbem(2, "solve square -k 1 --index 0").err, "positive");
    assert_contains(run_hbem(2, "solve square -k 1 --index 1/0").err, "--index");
    assert_contains(run_hbem(2, "solve square -k 1 --index 2 --aperture").err, "--aperture");
    assert_contains(run_hbem(2, "solve square -k 1 --index 2 --ambient 3").err, "index");
    assert_contains(run_hbem(2, "solve vicsek -k 1 --index 2").err, "index");
    ck_assert(!path_is_there("output"));
}
END_TEST

START_TEST(a_folder_knows_its_index_however_it_is_spelt) {
    enter_scratch_folder();
    const char *run = "solve square -k 1 --level 1 --no-plot -o out";
    run_hbem(0, "%s --index 1.5+0.25i", run);
    run_hbem(0, "%s --index 3/2+0.25j", run);
    assert_contains(run_hbem(2, "%s --index 1.5", run).err, "index");
    assert_contains(run_hbem(2, "%s --ambient 2", run).err, "index");
}
END_TEST

START_TEST(the_pictured_outline_is_the_squares) {
    enter_scratch_folder();
    run_hbem(0, "solve square -k 1,2 --index 2+0.1i --level 1 --grid -1:2:1x-1:2:1 -o out");
    ck_assert(path_is_there("out/near_field.png") && path_is_there("out/sweep.png"));
    const Csv outline = read_csv("out/medium_outline.csv");
    double length = 0;
    for (size_t row = 0; row < outline.rows; row++) {
        length += cabs(csv_complex(&outline, row, 2));
    }
    ASSERT_CLOSE(length, 4, 0.02);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("index option", a_wrong_index_leaves_no_folder,
                    a_folder_knows_its_index_however_it_is_spelt,
                    the_pictured_outline_is_the_squares);
}
