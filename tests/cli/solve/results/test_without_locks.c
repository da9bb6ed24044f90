#include "cli/program/program.h"
#include "cli/support/user.h"

#include <errno.h>
#include <hdf5.h>
#include <sys/file.h>

/* As on a file system without locks. HDF5's calls come here too. */
__attribute__((visibility("default"))) int flock(int fd, int operation) {
    (void)fd;
    (void)operation;
    errno = ENOLCK;
    return -1;
}

START_TEST(hdf5_is_written_where_nothing_can_be_locked) {
    enter_scratch_folder();
    char *const words[] = {"hbem", "solve",  "cantor-set", "-k", "2",   "--level",
                           "3",    "--hdf5", "--no-plot",  "-o", "out", NULL};
    Context context = {0};
    ck_assert_msg(program_run(&context, sizeof words / sizeof *words - 1, words) == HBEM_OK, "%s",
                  context.message);
    const hid_t file = H5Fopen("out/results.h5", H5F_ACC_RDONLY, H5P_DEFAULT);
    ck_assert_int_gt(H5Lexists(file, "far_field", H5P_DEFAULT), 0);
    H5Fclose(file);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("without locks", hdf5_is_written_where_nothing_can_be_locked);
}
