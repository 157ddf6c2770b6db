/* The limits of control groups, read from a folder that stands in for /proc and /sys. */
#include "base/system/cgroup.h"
#include "base/system/file.h"
#include "base/text/text.h"

#include <ftw.h>
#include <limits.h>
#include <setjmp.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

static char *root;

static int make_root(void **state) {
    (void)state;
    const char *folder = getenv("TMPDIR");
    root = text_format("%s/planscope-cgroup-XXXXXX", folder ? folder : "/tmp");
    return mkdtemp(root) ? 0 : -1;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

static int remove_root(void **state) {
    (void)state;
    const int result = nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    free(root);
    return result;
}

static void put(const char *name, const char *text) {
    char *path = path_join(root, name), *folder = path_folder(path);
    Error error = {0};
    assert_true(folder_make(folder, &error) && file_write(path, text, &error));
    free(folder);
    free(path);
}

static void assert_no_limits(void) {
    assert_int_equal(cgroup_cores(root), UINT_MAX);
    assert_int_equal(cgroup_memory_bytes(root), SIZE_MAX);
}

static void version_2_gives_the_tightest_limit_up_to_the_root(void **state) {
    (void)state;
    put("proc/self/cgroup", "0::/user/job\n");
    put("sys/fs/cgroup/user/job/cpu.max", "max 100000\n");
    put("sys/fs/cgroup/user/job/memory.max", "max\n");
    put("sys/fs/cgroup/other/cpu.max", "100000 100000\n");
    assert_no_limits();
    put("sys/fs/cgroup/user/job/cpu.max", "400000 100000\n");
    put("sys/fs/cgroup/user/job/memory.max", "1000\n");
    assert_int_equal(cgroup_cores(root), 4);
    put("sys/fs/cgroup/user/cpu.max", "75000 50000\n");
    put("sys/fs/cgroup/user/memory.max", "2000\n");
    assert_int_equal(cgroup_cores(root), 2);
    assert_int_equal(cgroup_memory_bytes(root), 1000);
    put("sys/fs/cgroup/cpu.max", "1000 100000\n");
    assert_int_equal(cgroup_cores(root), 1);
}

static void version_1_has_a_group_for_each_controller(void **state) {
    (void)state;
    put("proc/self/cgroup", "5:cpuset:/other\n4:memory:/big\n3:cpuacct,cpu:/a:b\n0::/\n");
    put("sys/fs/cgroup/cpu/other/cpu.cfs_quota_us", "100000\n");
    put("sys/fs/cgroup/cpu/other/cpu.cfs_period_us", "100000\n");
    put("sys/fs/cgroup/cpu/a:b/cpu.cfs_quota_us", "-1\n");
    put("sys/fs/cgroup/cpu/a:b/cpu.cfs_period_us", "100000\n");
    assert_no_limits();
    put("sys/fs/cgroup/cpu/a:b/cpu.cfs_quota_us", "250000\n");
    put("sys/fs/cgroup/memory/big/memory.limit_in_bytes", "4096\n");
    assert_int_equal(cgroup_cores(root), 3);
    assert_int_equal(cgroup_memory_bytes(root), 4096);
}

static void a_container_has_its_group_at_the_root(void **state) {
    (void)state;
    put("proc/self/cgroup", "3:cpu,cpuacct:/docker/0123\n");
    put("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "200000\n");
    put("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
    assert_int_equal(cgroup_cores(root), 2);
}

static void files_that_are_missing_or_malformed_set_no_limit(void **state) {
    (void)state;
    assert_no_limits();
    put("proc/self/cgroup", "\nnonsense\n1:cpu\n0::/");
    static const char *const QUOTAS[] = {"", "100000", "100000 0", "0 100000", "a b"};
    for (size_t i = 0; i < COUNT_OF(QUOTAS); i++) {
        put("sys/fs/cgroup/cpu.max", QUOTAS[i]);
        assert_no_limits();
    }
}

#define IN_NEW_ROOT(test) cmocka_unit_test_setup_teardown(test, make_root, remove_root)

int main(void) {
    const struct CMUnitTest tests[] = {
        IN_NEW_ROOT(version_2_gives_the_tightest_limit_up_to_the_root),
        IN_NEW_ROOT(version_1_has_a_group_for_each_controller),
        IN_NEW_ROOT(a_container_has_its_group_at_the_root),
        IN_NEW_ROOT(files_that_are_missing_or_malformed_set_no_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
