#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include "helpers/test.h"
#include "runtime/machine/limits.h"
#include "runtime/runtime.h"

static void put(const char *root, const char *name, const char *contents)
{
    char path[512];
    snprintf(path, sizeof path, "%s/%s", root, name);
    for (char *slash = path + strlen(root); slash != NULL; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(contents, file);
    assert_int_equal(fclose(file), 0);
}

/* A mock file system whose machine has 1,024,000 bytes available. */
static int make_root(void **state)
{
    char root[] = "/tmp/sparsegb-limits-XXXXXX";
    assert_non_null(mkdtemp(root));
    put(root, "proc/meminfo", "MemTotal:   4000 kB\nMemFree:  10 kB\nMemAvailable:    1000 kB\n");
    *state = strdup(root);
    return *state == NULL;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static int remove_root(void **state)
{
    const int result = nftw(*state, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    free(*state);
    return result;
}

static void version_2_takes_the_tightest_ancestor(void **state)
{
    const char *root = *state;
    put(root, "proc/self/cgroup", "0::/jobs/mine\n");
    put(root, "sys/fs/cgroup/jobs/mine/cpu.max", "max 100000\n");
    put(root, "sys/fs/cgroup/jobs/mine/memory.max", "max\n");
    assert_int_equal(sgb_cpu_quota(root), UINT32_MAX);
    assert_int_equal(sgb_free_memory(root), 1024000);

    put(root, "sys/fs/cgroup/jobs/mine/cpu.max", "800000 100000\n");
    put(root, "sys/fs/cgroup/jobs/cpu.max", "250000 100000\n");
    assert_int_equal(sgb_cpu_quota(root), 3);

    put(root, "sys/fs/cgroup/jobs/mine/memory.max", "700000\n");
    put(root, "sys/fs/cgroup/jobs/memory.max", "900000\n");
    put(root, "sys/fs/cgroup/jobs/memory.current", "800000\n");
    put(root, "sys/fs/cgroup/jobs/memory.stat", "anon 5\ninactive_file 30000\nactive_file 2000\n");
    assert_int_equal(sgb_free_memory(root), 132000);
    put(root, "sys/fs/cgroup/jobs/memory.current", "999999\n");
    assert_int_equal(sgb_free_memory(root), 0);
}

static void the_throttling_threshold_is_a_limit(void **state)
{
    const char *root = *state;
    put(root, "proc/self/cgroup", "0::/jobs/mine\n");
    put(root, "sys/fs/cgroup/jobs/mine/memory.max", "max\n");
    put(root, "sys/fs/cgroup/jobs/mine/memory.high", "max\n");
    put(root, "sys/fs/cgroup/jobs/mine/memory.current", "100000\n");
    assert_int_equal(sgb_free_memory(root), 1024000);
    put(root, "sys/fs/cgroup/jobs/mine/memory.high", "600000\n");
    assert_int_equal(sgb_free_memory(root), 500000);
    put(root, "sys/fs/cgroup/jobs/mine/memory.max", "400000\n");
    assert_int_equal(sgb_free_memory(root), 300000);
    put(root, "sys/fs/cgroup/jobs/memory.high", "250000\n");
    assert_int_equal(sgb_free_memory(root), 250000);
}

static void version_1_is_found_beside_other_controllers(void **state)
{
    const char *root = *state;
    put(root, "proc/self/cgroup",
        "5:cpuset:/other\n4:memory:/a:b\n3:cpuacct,cpu:/c\n1:name=systemd:/\n0::/\n");
    put(root, "sys/fs/cgroup/cpu/other/cpu.cfs_quota_us", "1000\n");
    put(root, "sys/fs/cgroup/cpu/c/cpu.cfs_quota_us", "-1\n");
    put(root, "sys/fs/cgroup/cpu/c/cpu.cfs_period_us", "50000\n");
    put(root, "sys/fs/cgroup/memory/a:b/memory.limit_in_bytes", "9223372036854771712\n");
    assert_int_equal(sgb_cpu_quota(root), UINT32_MAX);
    assert_int_equal(sgb_free_memory(root), 1024000);

    put(root, "sys/fs/cgroup/cpu/c/cpu.cfs_quota_us", "200000\n");
    put(root, "sys/fs/cgroup/memory/a:b/memory.limit_in_bytes", "500000\n");
    put(root, "sys/fs/cgroup/memory/a:b/memory.usage_in_bytes", "300000\n");
    put(root, "sys/fs/cgroup/memory/a:b/memory.stat",
        "inactive_file 7\ntotal_inactive_file 1000\ntotal_active_file 20\n");
    assert_int_equal(sgb_cpu_quota(root), 4);
    assert_int_equal(sgb_free_memory(root), 201020);
}

static void a_container_may_mount_its_group_as_the_root(void **state)
{
    const char *root = *state;
    put(root, "proc/self/cgroup", "2:memory:/docker/1f\n1:cpu,cpuacct:/docker/1f");
    put(root, "sys/fs/cgroup/cpu/cpu.cfs_quota_us", "10000\n");
    put(root, "sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
    put(root, "sys/fs/cgroup/memory/memory.limit_in_bytes", "4096\n");
    assert_int_equal(sgb_cpu_quota(root), 1);
    assert_int_equal(sgb_free_memory(root), 4096);
}

static void missing_and_damaged_files_set_no_limit(void **state)
{
    const char *root = *state;
    const char *const memberships[] = {"", "\n\n", "0", "0:", "0::", "1:cpu", "0::/\n"};
    put(root, "sys/fs/cgroup/cpu.max", "100000 0\n");
    put(root, "sys/fs/cgroup/memory.max", "");
    assert_int_equal(sgb_cpu_quota(root), UINT32_MAX);
    for (size_t i = 0; i < SGB_COUNT_OF(memberships); i++) {
        put(root, "proc/self/cgroup", memberships[i]);
        assert_int_equal(sgb_cpu_quota(root), UINT32_MAX);
        assert_int_equal(sgb_free_memory(root), 1024000);
    }
    put(root, "proc/meminfo", "MemAvailable: unknown\n");
    assert_int_equal(sgb_free_memory(root), SIZE_MAX);
}

static void the_address_space_limit_bounds_the_budget(void **state)
{
    (void)state;
    struct rlimit before;
    assert_int_equal(getrlimit(RLIMIT_AS, &before), 0);
    assert_int_equal(setrlimit(RLIMIT_AS, &(struct rlimit){64 << 20, before.rlim_max}), 0);
    const size_t limited = sgb_available_memory();
    assert_int_equal(setrlimit(RLIMIT_AS, &before), 0);
    assert_in_range(limited, 0, (64 << 20) - 1);
    assert_in_range(sgb_available_memory(), 64 << 20, SIZE_MAX - 1);
}

#define mock_test(test) cmocka_unit_test_setup_teardown(test, make_root, remove_root)

int main(void)
{
    const struct CMUnitTest tests[] = {
        mock_test(version_2_takes_the_tightest_ancestor),
        mock_test(the_throttling_threshold_is_a_limit),
        mock_test(version_1_is_found_beside_other_controllers),
        mock_test(a_container_may_mount_its_group_as_the_root),
        mock_test(missing_and_damaged_files_set_no_limit),
        cmocka_unit_test(the_address_space_limit_bounds_the_budget),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
