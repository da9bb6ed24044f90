#include "cli/support/json_number.h"

#include <math.h>
#include <string.h>

START_TEST(an_aperture_is_another_run_than_its_screen) {
    enter_scratch_folder();
    const char *run = "solve cantor-set -k 3 --level 2 --no-plot -o out";
    run_hbem(0, "%s", run);
    ck_assert_ptr_null(strstr(read_text_file("out/.hbem/inputs.json"), "aperture"));
    ck_assert_str_eq(read_csv("out/cross_sections.csv").header, "k,wave,scattering,extinction");
    assert_contains(run_hbem(2, "%s --aperture", run).err, "aperture");
    assert_contains(run_hbem(0, "%s --aperture --force", run).out, "transmission");
}
END_TEST

START_TEST(a_wrong_aperture_leaves_no_folder) {
    enter_scratch_folder();
    assert_contains(run_hbem(2, "solve cube -k 1 --aperture").err, "obstacle");
    assert_contains(run_hbem(2, "solve square -k 1 --aperture --direction-theta 90").err, "along");
    assert_contains(run_hbem(2, "solve square -k 1 --aperture --source 2,2,0").err, "source in");
    ck_assert(!path_is_there("output"));
}
END_TEST

START_TEST(info_gives_the_volume) {
    enter_scratch_folder();
    ASSERT_CLOSE(number_in(read_json_text(run_hbem(0, "info triangle --json").out), "volume"),
                 sqrt(3) / 4, 1e-13);
    ck_assert_double_eq(number_in(read_json_text(run_hbem(0, "info vicsek --json").out), "volume"),
                        0);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("aperture option", an_aperture_is_another_run_than_its_screen,
                    a_wrong_aperture_leaves_no_folder, info_gives_the_volume);
}
