#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/support/user.h"
#include "core/machine/system_files.h"

static void put(const char *path, const char *text) {
    for (const char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
        char folder[PATH_MAX];
        (void)snprintf(folder, sizeof folder, "%.*s", (int)(slash - path), path);
        (void)mkdir(folder, 0700);
    }
    write_text_file(path, text);
}

START_TEST(version_2_takes_the_tightest_group_on_the_way_up) {
    enter_scratch_folder();
    put("proc/self/cgroup", "0::/job/step\n");
    put("sys/fs/cgroup/job/step/cpu.max", "max 100000\n");
    put("sys/fs/cgroup/job/step/memory.max", "max\n");
    put("sys/fs/cgroup/job/step/memory.high", "max\n");
    put("sys/fs/cgroup/other/cpu.max", "1000 100000\n");
    ck_assert(isinf(cgroup_cores(".")) && isinf(cgroup_memory_room(".")));

    put("sys/fs/cgroup/job/cpu.max", "125000 50000\n");
    ck_assert_double_eq(cgroup_cores("."), 2.5);
    put("sys/fs/cgroup/job/step/cpu.max", "50000 100000\n");
    ck_assert_double_eq(cgroup_cores("."), 0.5);

    put("sys/fs/cgroup/job/memory.max", "9000\n");
    put("sys/fs/cgroup/job/memory.stat", "inactive_anon 7\nanon 1000\nfile 5000\n");
    ck_assert_double_eq(cgroup_memory_room("."), 8000);
    put("sys/fs/cgroup/job/memory.high", "6000\n");
    ck_assert_double_eq(cgroup_memory_room("."), 5000);
}
END_TEST

START_TEST(version_1_is_read_by_controller) {
    enter_scratch_folder();
    put("proc/self/cgroup", "5:cpuset:/other\n4:memory:/job\n3:cpuacct,cpu:/job\n0::/\n");
    put("sys/fs/cgroup/cpu/other/cpu.cfs_quota_us", "1000\n");
    put("sys/fs/cgroup/cpu/other/cpu.cfs_period_us", "100000\n");
    put("sys/fs/cgroup/cpu/job/cpu.cfs_quota_us", "-1\n");
    put("sys/fs/cgroup/cpu/job/cpu.cfs_period_us", "100000\n");
    put("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "9223372036854771712\n");
    ck_assert(isinf(cgroup_cores(".")) && isinf(cgroup_memory_room(".")));

    put("sys/fs/cgroup/cpu/job/cpu.cfs_quota_us", "300000\n");
    put("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "4096\n");
    put("sys/fs/cgroup/memory/job/memory.stat", "rss 1\ntotal_rss 96\n");
    ck_assert_double_eq(cgroup_cores("."), 3);
    ck_assert_double_eq(cgroup_memory_room("."), 4000);
}
END_TEST

/* A container sees its own group at the top, whatever the host calls it. */
START_TEST(missing_and_malformed_files_set_no_limit) {
    enter_scratch_folder();
    ck_assert(isinf(cgroup_cores(".")) && isinf(cgroup_memory_room(".")));
    put("proc/self/cgroup", "nonsense\n7:\n0::/not/mounted\n");
    put("sys/fs/cgroup/cpu.max", "200000");
    put("sys/fs/cgroup/memory.max", "");
    ck_assert(isinf(cgroup_cores(".")) && isinf(cgroup_memory_room(".")));
    put("sys/fs/cgroup/cpu.max", "200000 100000");
    ck_assert_double_eq(cgroup_cores("."), 2);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("system files", version_2_takes_the_tightest_group_on_the_way_up,
                    version_1_is_read_by_controller, missing_and_malformed_files_set_no_limit);
}
