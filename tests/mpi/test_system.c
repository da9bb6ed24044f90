/* One dense system on several ranks. */
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

#include "mpi/job.h"

static void check_against_one_process(int ranks, const char *problem) {
    run_hbem(0, "solve %s --solver dense -o alone --force", problem);
    const Outcome outcome =
        run_job(0, NULL, "-np %d " HBEM_MPI " solve %s --solver dense -o job --force --json", ranks,
                problem);
    ck_assert_int_eq(strstr(outcome.err, "one system on all") != NULL, ranks > 1);
    ck_assert_ptr_nonnull(json_object_get(read_json_text(outcome.out), "results"));
    assert_same_table("job", "alone", "far_field.csv");
}

/* 243 elements: three blocks of 64, and one of 51. */
START_TEST(one_to_four_ranks_match_one_process) {
    enter_scratch_folder();
    for (int ranks = 1; ranks <= 4; ranks++) {
        check_against_one_process(ranks, "sierpinski-triangle -k 9 --level 5 --direction 1,2,-3 "
                                         "--source 0.3,0.2,1 --grid 0,1x0.4x0.5,2 " FEW_ANGLES);
        assert_same_table("job", "alone", "near_field.csv");
    }
}
END_TEST

START_TEST(a_rank_may_own_no_block) {
    enter_scratch_folder();
    check_against_one_process(4, "cantor-dust -k 3 --level 2 " FEW_ANGLES);
    check_against_one_process(3, "cantor-set -k 30,40 --level 7 --theta 0:350:10 --no-plot");
}
END_TEST

/* Collocation's matrix is not symmetric, so a transposed block would show. */
START_TEST(other_rules_and_unequal_pieces_match) {
    enter_scratch_folder();
    check_against_one_process(4, "twisted-dust -k 7 --h 0.03 --method collocation " FEW_ANGLES);
    check_against_one_process(2, "vicsek -k 5 --level 3 --rule high-order --threads 2 " FEW_ANGLES);
}
END_TEST

START_TEST(the_waves_may_fill_several_blocks) {
    enter_scratch_folder();
    char problem[4096] = "cantor-set -k 12 --level 8 --theta 10,200 --no-plot";
    char *end = problem + strlen(problem);
    for (int wave = 0; wave < 150; wave++) {
        end += sprintf(end, " --direction %d,-40", wave - 70);
    }
    check_against_one_process(4, problem);
}
END_TEST

static double peak_of_any_rank(int level) {
    run_job(0, NULL,
            "-np 4 " HBEM_MPI " solve vicsek -k 5 --level %d --quad-level 1 --solver dense "
            "--theta 0 --phi 0 --no-plot",
            level);
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    return 1024 * (double)usage.ru_maxrss;
}

START_TEST(each_rank_holds_only_its_share) {
    enter_scratch_folder();
    const double slice = 16.0 * 3125 * 3125 / 4;
    const double fixed = peak_of_any_rank(4) - slice / 25;
    const double growth = peak_of_any_rank(5) - fixed;
    ck_assert_double_gt(growth, 0.8 * slice);
    ck_assert_double_lt(growth, 1.3 * slice);
}
END_TEST

START_TEST(input_and_other_commands_work_as_in_hbem) {
    enter_scratch_folder();
    const char *screen = SOURCE_DIR "/screens/cantor-dust.yaml";
    run_hbem(0, "solve cantor-dust -k 4 --level 3 -o alone " FEW_ANGLES);
    run_job(0, screen,
            "-np 2 " HBEM_MPI " solve - -k 4 --level 3 --solver dense -o job " FEW_ANGLES);
    assert_same_table("job", "alone", "far_field.csv");

    const char *expected = run_hbem(0, "info cantor-set").out;
    const char *printed = run_job(0, NULL, "-np 3 " HBEM_MPI " info cantor-set").out;
    ck_assert_str_eq(printed, expected);
    printed = run_job(0, NULL, "-np 2 " HBEM_MPI " solve --help").out;
    ck_assert_uint_eq(count_occurrences(printed, "Scatter waves from a screen"), 1);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("one system on many ranks", one_to_four_ranks_match_one_process,
                    a_rank_may_own_no_block, other_rules_and_unequal_pieces_match,
                    the_waves_may_fill_several_blocks, each_rank_holds_only_its_share,
                    input_and_other_commands_work_as_in_hbem);
}
