/* Waves by angles and from files, their backscatter, and frequencies. */
#include "cli/support/user.h"

#include <math.h>
#include <string.h>

#define PLANE "solve uneven-cantor -k 7 --level 5 --no-plot --force"
#define SPACE "solve twisted-dust -k 5 --level 2 --no-plot --force"

static void assert_close_fields(size_t re_column) {
    const Csv many = read_csv("many/far_field.csv");
    const Csv each = read_csv("each/far_field.csv");
    ck_assert_uint_eq(many.rows, each.rows);
    for (size_t row = 0; row < many.rows; row++) {
        ASSERT_CLOSE(csv_complex(&many, row, re_column), csv_complex(&each, row, re_column), 1e-12);
    }
}

START_TEST(waves_are_numbered_in_the_order_of_their_options) {
    enter_scratch_folder();
    write_text_file("speakers.csv", "name;y;x\r\nleft;1,5;0\r\nright;2;0,25\r\n");
    run_hbem(0, PLANE " --source 0,3 --direction-theta 210,-90 --sources speakers.csv "
                      "--direction 1,1 -o many");
    run_hbem(0, PLANE " --source 0,3 --direction -sqrt(3),-1 --direction 0,-1 --source 0,1.5 "
                      "--source 0.25,2 --direction 1,1 -o each");
    assert_close_fields(3);
    run_hbem(0, SPACE " --direction-theta 135,90 --direction-phi 90,180 --theta 20 -o many");
    run_hbem(0, SPACE " --direction 0,1,-1 --direction -1,0,-1 --direction 0,1,0 "
                      "--direction -1,0,0 --theta 20 -o each");
    assert_close_fields(4);
}
END_TEST

/* Each row is checked against a run of that wave alone, observed at the angles written here. */
static const struct {
    const char *solve, *waves, *direction;
    size_t row;
    double theta, phi;
} ECHOES[] = {
    {PLANE, "--direction-theta 0:359:1", "-1,-1", 225, 45, NAN},
    {PLANE, "--direction-theta 0:359:1", "0,1", 90, 270, NAN},
    {PLANE, "--direction 1,0 --direction 1,-1", "1,-1", 1, 135, NAN},
    {SPACE, "--direction-theta 90,135 --direction-phi 0,270", "0,-1,-1", 3, 45, 90},
    {SPACE, "--direction-theta 0:359:1", "-1,0,-1", 225, 45, 0},
    {SPACE, "--direction 0,1,1 --direction 1,0,0", "0,1,1", 0, 135, 270},
    {SPACE, "", "0,0,-1", 0, 0, 0},
};

START_TEST(backscatter_is_the_far_field_where_each_wave_came_from) {
    enter_scratch_folder();
    for (size_t i = 0; i < sizeof ECHOES / sizeof *ECHOES; i++) {
        const bool in_space = !isnan(ECHOES[i].phi);
        const size_t row = ECHOES[i].row;
        run_hbem(0, "%s %s --backscatter -o many", ECHOES[i].solve, ECHOES[i].waves);
        run_hbem(0,
                 in_space ? "%s -o each --direction %s --theta %g --phi %g"
                          : "%s -o each --direction %s --theta %g",
                 ECHOES[i].solve, ECHOES[i].direction, ECHOES[i].theta, ECHOES[i].phi);
        const Csv many = read_csv("many/far_field.csv");
        const Csv each = read_csv("each/far_field.csv");
        ck_assert_str_eq(many.header, each.header);
        ck_assert_uint_eq(many.rows, read_csv("many/cross_sections.csv").rows);
        for (size_t column = 2; column < many.columns; column++) {
            ck_assert_double_eq_tol(csv_cell(&many, row, column), csv_cell(&each, 0, column),
                                    1e-12);
        }
    }
}
END_TEST

START_TEST(backscatter_is_an_input_of_the_folder) {
    enter_scratch_folder();
    const char *line = "solve cantor-set -k 1 --level 2 --no-plot --json";
    const json_t *summary = read_json_text(run_hbem(0, "%s --backscatter -o back", line).out);
    ck_assert(json_is_true(json_object_get(summary, "backscatter")));
    assert_contains(run_hbem(2, "%s --theta 90 -o back", line).err, "backscatter");
    run_hbem(0, "%s --theta 90 -o far", line);
    assert_contains(run_hbem(2, "%s --backscatter -o far", line).err, "backscatter");
}
END_TEST

START_TEST(wrong_waves_are_refused) {
    enter_scratch_folder();
    write_text_file("sources.csv", "x,y\n0,1\n0,0\n");
    static const char *const cases[][2] = {
        {PLANE " --direction-theta 10 --direction-phi 0", "--direction-theta alone"},
        {SPACE " --direction-phi 0", "needs --direction-theta"},
        {SPACE " --direction-theta 0:180:0.01 --direction-phi 0:359:1", "limit of a million"},
        {PLANE " --backscatter --theta 10", "--backscatter and --theta"},
        {PLANE " --backscatter --sources sources.csv", "--backscatter and --sources"},
        {PLANE " --sources sources.csv", "wave 2 is a source that lies on the screen"},
        {SPACE " --sources sources.csv", "sources.csv, line 1"},
        {PLANE " --sources - --points -", "--sources and --points cannot both"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_contains(run_hbem(2, "%s", cases[i][0]).err, cases[i][1]);
    }
    ck_assert(!path_is_there("output"));
}
END_TEST

START_TEST(frequencies_are_the_last_column) {
    enter_scratch_folder();
    const char *line = "solve cantor-set --frequency 100,250.5 --speed 1500 --level 2 --theta 0 "
                       "--grid 0x1 --no-plot -o out";
    assert_contains(run_hbem(0, "%s", line).out, "2 frequencies from 100 to 250.5 Hz");
    const char *const tables[] = {"out/far_field.csv", "out/near_field.csv",
                                  "out/cross_sections.csv"};
    for (size_t i = 0; i < 3; i++) {
        const Csv table = read_csv(tables[i]);
        ck_assert_str_eq(strrchr(table.header, ','), ",frequency");
        ck_assert_double_eq(csv_cell(&table, 1, table.columns - 1), 250.5);
        ck_assert_double_eq_tol(csv_cell(&table, 1, 0), 2 * M_PI * 0.167, 1e-14);
    }
}
END_TEST

START_TEST(likely_slips_get_a_note) {
    enter_scratch_folder();
    assert_contains(run_hbem(0, "solve cantor-set -k 1 --solver recursive --no-plot -q").err,
                    "--solver applies to a given mesh");
    static const char *const cases[][2] = {
        {"--frequency 1,500", "write 1500"},
        {"--frequency 800,1,500", "write 1500"},
        {"--frequency 12,500", "write 12500"},
        {"--frequency 125,250,500", NULL},
        {"--frequency 20,40,80,160", NULL},
        {"--frequency 1;500", NULL},
        {"-k 1 --theta 0:2*pi:pi/18", "radians"},
        {"-k 1 --theta 0:6.28:0.01", "radians"},
        {"-k 1 --theta 0:3.1:0.1", "radians"},
        {"-k 1 --theta 1.5708", "radians"},
        {"-k 1 --direction-theta -pi/2", "radians"},
        {"-k 1 --theta 0:3:0.5", NULL},
        {"-k 1 --theta 0:90:1.57", NULL},
        {"-k 1 --theta 0.1*180/pi", NULL},
        {"-k 1 --theta 0", NULL},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const char *notes =
            run_hbem(0, "solve cantor-set --level 9 --no-plot -q %s", cases[i][0]).err;
        ck_assert_msg(cases[i][1] ? strstr(notes, cases[i][1]) != NULL : !*notes, "%s: %s",
                      cases[i][0], notes);
    }
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("solve: many waves", waves_are_numbered_in_the_order_of_their_options,
                    backscatter_is_the_far_field_where_each_wave_came_from,
                    backscatter_is_an_input_of_the_folder, wrong_waves_are_refused,
                    frequencies_are_the_last_column, likely_slips_get_a_note);
}
