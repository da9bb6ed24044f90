/* The program under the settings and limits of shared machines. */
#include "cli/support/user.h"

#include "core/machine/blas_build.h"
#include "hbem.h"

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define HBEM " '" HBEM_PROGRAM "' "
#define DENSE "solve cantor-set -k 5 --level 9 --solver dense --theta 30 --no-plot -q"

static Outcome run_under(const char *wrapper, const char *line, int status) {
    const Outcome outcome = finish_program(start_program((Launch){.program = wrapper}, line));
    ck_assert_msg(outcome.status == status, "%s: status %d: %.1500s", line, outcome.status,
                  outcome.err);
    return outcome;
}

static void assert_far_field_is_as_usual(const char *path) {
    run_hbem(0, DENSE " --threads 1 -o usual");
    const Csv usual = read_csv("usual/far_field.csv"), found = read_csv(path);
    for (size_t column = 0; column < usual.columns; column++) {
        ASSERT_CLOSE(csv_cell(&found, 0, column), csv_cell(&usual, 0, column), 1e-10);
    }
}

START_TEST(version_says_what_a_run_would_use_and_why) {
    enter_scratch_folder();
    const json_t *json =
        read_json_text(run_under("env", "OMP_NUM_THREADS=3" HBEM "--version --json", 0).out);
    ck_assert_str_eq(json_string_value(json_object_get(json, "blas_kernels")), hbem_blas_kernels());
    ck_assert_int_eq(json_integer_value(json_object_get(json, "threads")), 3);
    ck_assert_str_eq(json_string_value(json_object_get(json, "threads_source")), "OMP_NUM_THREADS");
    const json_int_t memory = json_integer_value(json_object_get(json, "memory_bytes"));
    ck_assert(memory > 0 && memory <= sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
    assert_contains(
        run_under("env", "OMP_NUM_THREADS=3 OMP_THREAD_LIMIT=2" HBEM "--version", 0).out,
        "threads: 2 (OMP_THREAD_LIMIT)\n");

    cpu_set_t one_core;
    CPU_ZERO(&one_core);
    CPU_SET((size_t)sched_getcpu(), &one_core);
    ck_assert_int_eq(sched_setaffinity(0, sizeof one_core, &one_core), 0);
    assert_contains(run_under("env", "-u OMP_NUM_THREADS" HBEM "--version", 0).out, "threads: 1 (");
}
END_TEST

START_TEST(a_solve_finishes_with_the_threads_that_openmp_gives) {
    enter_scratch_folder();
    assert_contains(run_under("env", "OMP_THREAD_LIMIT=1" HBEM DENSE " --threads 2 -o a", 0).err,
                    "using 1 of 2 threads, because of OMP_THREAD_LIMIT");
    assert_far_field_is_as_usual("a/far_field.csv");
    run_under("env", "OMP_MAX_ACTIVE_LEVELS=0 OMP_NUM_THREADS=2" HBEM DENSE " -o b", 0);
    assert_far_field_is_as_usual("b/far_field.csv");
    run_under("env", "OMP_DYNAMIC=true" HBEM DENSE " --threads 4 -o c", 0);
    assert_far_field_is_as_usual("c/far_field.csv");
}
END_TEST

START_TEST(a_sweep_on_192_threads_keeps_within_the_buffers) {
    enter_scratch_folder();
    const Outcome outcome = run_hbem(
        0, "solve cantor-set -k 1:200:1 --level 4 --theta 30 --no-plot -q --threads 192 -o out");
    ck_assert_uint_eq(read_csv("out/far_field.csv").rows, 200);
    ck_assert_uint_eq(count_occurrences(outcome.err, "of 192 threads, because of OpenBLAS's"),
                      blas_build().most_threads < 192);
}
END_TEST

/* GNU OpenMP's own account. With clang it is still loaded, by OpenBLAS. */
static long spin_count(const char *setting) {
    static const char key[] = "GOMP_SPINCOUNT = '";
    char line[1024];
    (void)snprintf(line, sizeof line, "-i OMP_DISPLAY_ENV=verbose %s %s", setting, HBEM "--help");
    const char *found = strstr(run_under("env", line, 0).err, key);
    ck_assert_ptr_nonnull(found);
    return strtol(found + strlen(key), NULL, 10);
}

START_TEST(idle_threads_spin_briefly_unless_the_user_says_otherwise) {
    enter_scratch_folder();
    ck_assert_int_le(spin_count(""), 10000);
    ck_assert_int_gt(spin_count("OMP_WAIT_POLICY=active"), 1000000);
    ck_assert_int_eq(spin_count("GOMP_SPINCOUNT=77"), 77);
}
END_TEST

/* AddressSanitizer maps terabytes. */
#ifndef __SANITIZE_ADDRESS__
START_TEST(any_limit_on_the_address_space_ends_in_a_result_or_its_cause) {
    enter_scratch_folder();
    int refused = 0, solved = 0;
    for (int megabytes = 200; megabytes <= 1600; megabytes += megabytes / 4) {
        for (int is_data = 0; is_data < 2; is_data++) {
            char line[1024];
            (void)snprintf(line, sizeof line, "--%s=%d000000 %s -o out%d", is_data ? "data" : "as",
                           megabytes, HBEM DENSE " --threads 4", refused + solved);
            const Outcome outcome =
                finish_program(start_program((Launch){.program = "prlimit"}, line));
            if (outcome.status == 0) {
                solved++;
                assert_contains(outcome.err, "of 4 threads, because of the ");
            } else {
                refused++;
                ck_assert_int_eq(outcome.status, 1);
                assert_contains(outcome.err,
                                is_data ? "data-segment limit" : "address-space limit");
            }
        }
    }
    ck_assert(refused > 0 && solved > 0);
    assert_contains(
        run_under("env", "OMP_NUM_THREADS=3 prlimit --as=8000000000" HBEM "--version", 0).out,
        "threads: 3 (OMP_NUM_THREADS)\n");
}
END_TEST
#endif

Suite *test_suite(void) {
    const TTest *const tests[] = {version_says_what_a_run_would_use_and_why,
                                  a_solve_finishes_with_the_threads_that_openmp_gives,
                                  a_sweep_on_192_threads_keeps_within_the_buffers,
                                  idle_threads_spin_briefly_unless_the_user_says_otherwise,
#ifndef __SANITIZE_ADDRESS__
                                  any_limit_on_the_address_space_ends_in_a_result_or_its_cause,
#endif
                                  NULL};
    return suite_of("machine", tests);
}
