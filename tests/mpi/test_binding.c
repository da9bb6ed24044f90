#include "mpi/job.h"

#include "core/machine/thread_count.h"

#include <stdlib.h>

#define SOLVE HBEM_MPI " solve cantor-set -k 2 --level 3 --no-plot"

static size_t binding_notes(const char *job) {
    return count_occurrences(run_job(0, NULL, "%s", job).err, "--bind-to none");
}

START_TEST(a_rank_with_fewer_cores_than_it_could_use_gets_a_note) {
    enter_scratch_folder();
    unsetenv("OMP_NUM_THREADS");
    ck_assert_uint_eq(binding_notes("-np 1 --bind-to hwthread " SOLVE),
                      threads_by_default(0, 0).count > 1);
    ck_assert_uint_eq(binding_notes("-np 1 --bind-to hwthread " SOLVE " --threads 1"), 0);
    ck_assert_uint_eq(binding_notes("-np 2 --bind-to none " SOLVE), 0);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("binding", a_rank_with_fewer_cores_than_it_could_use_gets_a_note);
}
