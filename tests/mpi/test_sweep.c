/* Sweeps shared out by wavenumber, and jobs in which a rank fails. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "mpi/job.h"

#define SWEEP "solve cantor-set -k 1:7:1 --tol 1e-11 --theta 0:350:10 --no-plot"
#define SYSTEM "solve cantor-dust -k 5 --level 4 --solver dense -o job " FEW_ANGLES

START_TEST(a_sweep_resumes_with_any_number_of_ranks) {
    enter_scratch_folder();
    run_hbem(0, SWEEP " -o alone");
    assert_contains(run_job(0, NULL, "-np 3 " HBEM_MPI " " SWEEP " -o job --threads 2").err,
                    "sharing 7 wavenumbers among 3 ranks");
    assert_same_table("job", "alone", "far_field.csv");

    ck_assert_int_eq(unlink("job/.hbem/2.result") | unlink("job/.hbem/7.result"), 0);
    assert_contains(run_job(0, NULL, "-np 4 " HBEM_MPI " " SWEEP " -o job").err,
                    "sharing 2 wavenumbers among 4 ranks");
    assert_same_table("job", "alone", "far_field.csv");
    assert_contains(run_hbem(0, SWEEP " -o job").err, "holds 7 of 7");
}
END_TEST

START_TEST(a_dense_sweep_is_shared_out_only_if_a_system_fits_a_rank) {
    enter_scratch_folder();
    const char *sweep = "solve cantor-set -k 3,4 --level 10 --solver dense --theta 30,70 --no-plot";
    run_hbem(0, "%s -o alone", sweep);
    assert_contains(run_job(0, NULL, "-np 2 " HBEM_MPI " %s -o shared", sweep).err, "sharing 2");
    const char *refusal = run_hbem(1, "%s --max-memory 1MB", sweep).err;
    assert_contains(refusal, "needs ");
    const double too_little = 0.9 * strtod(strstr(refusal, "needs ") + strlen("needs "), NULL);
    assert_contains(
        run_job(0, NULL, "-np 2 " HBEM_MPI " %s -o spread --max-memory %.0fMB", sweep, too_little)
            .err,
        "one system on all 2 ranks");
    assert_same_table("shared", "alone", "far_field.csv");
    assert_same_table("spread", "alone", "far_field.csv");
}
END_TEST

START_TEST(bad_input_gives_one_message) {
    enter_scratch_folder();
    assert_contains(run_job(2, NULL, "-np 4 " HBEM_MPI " solve cantor-dusk -k 1").err,
                    "cantor-dust");
    assert_contains(
        run_job(1, NULL, "-np 2 " HBEM_MPI " solve cantor-dust -k 1 --level 9 --solver dense").err,
        "ranks would do");
    ck_assert_uint_eq(count_paths("*"), 0);
}
END_TEST

START_TEST(one_rank_that_cannot_start_ends_the_job) {
    enter_scratch_folder();
    const char *first = "-np 2 " HBEM_MPI " " SYSTEM " : -np 1";
    assert_contains(run_job(2, NULL, "%s env HBEM_ISA=none " HBEM_MPI " " SYSTEM, first).err,
                    "on rank 2: HBEM_ISA");
    assert_contains(run_job(1, NULL, "%s " HBEM_MPI " " SYSTEM " --max-memory 1MB", first).err,
                    "on rank 2:");
    assert_contains(run_job(2, NULL, "%s " HBEM_MPI " " SYSTEM " --set rho=0.3", first).err,
                    "inputs differ");
    ck_assert_uint_eq(count_paths("*"), 0);
}
END_TEST

/* Takes a result away, and puts a folder where its draft must go. */
static void obstruct(const char *result, const char *draft) {
    ck_assert_int_eq(unlink(result), 0);
    ck_assert_int_eq(mkdir(draft, 0700), 0);
}

START_TEST(the_leader_may_fail_while_the_others_wait_to_factor) {
    enter_scratch_folder();
    run_hbem(0, SYSTEM);
    obstruct("job/.hbem/1.result", "job/.hbem/.1.result.part");
    assert_contains(run_job(1, NULL, "-np 3 " HBEM_MPI " " SYSTEM).err, "cannot write");
}
END_TEST

/* The leader takes the dearer of the two wavenumbers that are left. */
START_TEST(a_rank_that_fails_in_a_sweep_loses_no_finished_result) {
    enter_scratch_folder();
    run_hbem(0, SWEEP " -o alone");
    run_hbem(0, SWEEP " -o job");
    ck_assert_int_eq(unlink("job/.hbem/7.result"), 0);
    obstruct("job/.hbem/1.result", "job/.hbem/.1.result.part");
    const Outcome outcome = run_job(1, NULL, "-np 2 " HBEM_MPI " " SWEEP " -o job");
    assert_contains(outcome.err, "on rank 1: cannot write");
    assert_contains(outcome.err, "finished wavenumbers are safe");
    ck_assert_uint_eq(count_paths("job/.hbem/[2-6].result"), 5);

    rmdir("job/.hbem/.1.result.part");
    run_job(0, NULL, "-np 2 " HBEM_MPI " " SWEEP " -o job");
    assert_same_table("job", "alone", "far_field.csv");
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("sweeps and failures on many ranks", a_sweep_resumes_with_any_number_of_ranks,
                    a_dense_sweep_is_shared_out_only_if_a_system_fits_a_rank,
                    bad_input_gives_one_message, one_rank_that_cannot_start_ends_the_job,
                    the_leader_may_fail_while_the_others_wait_to_factor,
                    a_rank_that_fails_in_a_sweep_loses_no_finished_result);
}
