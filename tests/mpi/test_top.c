/* Solves to a tolerance, whose top systems the ranks hold and factor for rank 0. */
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "mpi/job.h"

/* Too few wavelengths outside for an iteration, and so many inside that the two tops have 1650 and
 * 1900 unknowns. They take 120 MB, or 70 MB on each of three ranks. */
#define MEDIUM                                                                                     \
    "solve koch-snowflake --index 8+0.2i --tol 3e-2 --theta 0:350:10 --no-plot --threads 1 "       \
    "--verbose"
#define LITTLE_MEMORY " --max-memory 90MB"

static size_t spread_systems(Outcome outcome) {
    return count_occurrences(outcome.err, "is factored on");
}

START_TEST(one_to_three_ranks_match_one_process) {
    enter_scratch_folder();
    const char *solve = MEDIUM " -k 4 --direction 1,-2 --direction 0,1 --force";
    run_hbem(0, "%s -o alone", solve);
    for (int ranks = 1; ranks <= 3; ranks++) {
        const Outcome outcome = run_job(0, NULL, "-np %d " HBEM_MPI " %s -o job", ranks, solve);
        ck_assert_int_eq(spread_systems(outcome) >= 2, ranks > 1);
        assert_same_table("job", "alone", "far_field.csv");
        assert_same_table("job", "alone", "cross_sections.csv");
    }
}
END_TEST

/* Four ranks make a grid of two rows, and the waves fill several blocks. */
START_TEST(many_waves_match_on_a_square_grid) {
    enter_scratch_folder();
    const char *solve = "solve cantor-set -k 20000 --tol 1e-6 --direction-theta 1:359:2 "
                        "--backscatter --no-plot --threads 1 --verbose";
    run_hbem(0, "%s -o alone", solve);
    ck_assert_uint_ge(spread_systems(run_job(0, NULL, "-np 4 " HBEM_MPI " %s -o job", solve)), 2);
    assert_same_table("job", "alone", "far_field.csv");
}
END_TEST

START_TEST(a_small_top_stays_on_rank_0) {
    enter_scratch_folder();
    run_hbem(0, MEDIUM " -k 0.5 -o alone");
    const Outcome outcome = run_job(0, NULL, "-np 3 " HBEM_MPI " " MEDIUM " -k 0.5 -o job");
    ck_assert_uint_eq(spread_systems(outcome), 0);
    assert_contains(outcome.err, "only one rank was at work");
    assert_same_table("job", "alone", "far_field.csv");
}
END_TEST

START_TEST(a_top_that_does_not_fit_one_rank_is_solved) {
    enter_scratch_folder();
    run_hbem(0, MEDIUM " -k 0.5,1,4 -o alone");
    assert_contains(run_hbem(1, MEDIUM " -k 4" LITTLE_MEMORY).err, "of memory");
    const Outcome outcome =
        run_job(0, NULL, "-np 3 " HBEM_MPI " " MEDIUM " -k 0.5,1,4 -o job" LITTLE_MEMORY);
    assert_contains(outcome.err, "sharing 3 wavenumbers");
    assert_contains(outcome.err, "rank 0 solves 1 wavenumber,");
    assert_same_table("job", "alone", "far_field.csv");
}
END_TEST

START_TEST(a_sweep_that_fits_is_only_shared_out) {
    enter_scratch_folder();
    const Outcome outcome =
        run_job(0, NULL, "-np 2 " HBEM_MPI " " MEDIUM " -k 3.9,4 --max-memory 200MB");
    assert_contains(outcome.err, "sharing 2 wavenumbers");
    ck_assert_ptr_null(strstr(outcome.err, "rank 0 solves"));
    ck_assert_uint_eq(spread_systems(outcome), 0);
}
END_TEST

/* In both, the ranks hold the first system when the second is refused. */
START_TEST(a_refusal_on_any_rank_ends_the_job) {
    enter_scratch_folder();
    const char *rank = HBEM_MPI " " MEDIUM " -k 4 -o job";
    Outcome outcome = run_job(1, NULL, "-np 2 %s --max-memory 56MB", rank);
    ck_assert_uint_gt(spread_systems(outcome), 0);
    assert_contains(outcome.err, "more ranks would");
    outcome = run_job(1, NULL, "-np 1 %s : -np 1 %s --max-memory 56MB", rank, rank);
    ck_assert_uint_gt(spread_systems(outcome), 0);
    assert_contains(outcome.err, "on rank 1:");
}
END_TEST

START_TEST(a_refused_refinement_keeps_the_best_result) {
    enter_scratch_folder();
    const char *rank = HBEM_MPI " solve koch-snowflake --index 8+0.1i -k 4 --tol 1e-8 --theta 0,90 "
                                "--no-plot --threads 1 -o job";
    const Outcome outcome = run_job(3, NULL, "-np 1 %s : -np 1 %s --max-memory 70MB", rank, rank);
    assert_contains(outcome.err, "on rank 1:");
    ck_assert_uint_eq(count_paths("job/far_field.csv"), 1);
}
END_TEST

START_TEST(the_leader_may_fail_while_the_others_serve) {
    enter_scratch_folder();
    run_hbem(0, MEDIUM " -k 0.5 -o job");
    ck_assert_int_eq(unlink("job/.hbem/1.result"), 0);
    ck_assert_int_eq(mkdir("job/.hbem/.1.result.part", 0700), 0);
    assert_contains(run_job(1, NULL, "-np 3 " HBEM_MPI " " MEDIUM " -k 0.5 -o job").err,
                    "cannot write");
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("top systems on many ranks", one_to_three_ranks_match_one_process,
                    many_waves_match_on_a_square_grid, a_small_top_stays_on_rank_0,
                    a_top_that_does_not_fit_one_rank_is_solved,
                    a_sweep_that_fits_is_only_shared_out, a_refusal_on_any_rank_ends_the_job,
                    a_refused_refinement_keeps_the_best_result,
                    the_leader_may_fail_while_the_others_serve);
}
