#include "../harness.h"
#include "engine/util/cgroup.h"

#include <ftw.h>
#include <sys/stat.h>

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

/* The limits in a tree that holds these pairs of a path and its content. */
static cgroup_limits limits_of(const char *const files[][2]) {
    char root[] = "cgroups-XXXXXX", path[256];
    REQUIRE(mkdtemp(root));
    for (; (*files)[0]; files++) {
        snprintf(path, sizeof path, "%s/%s", root, (*files)[0]);
        for (char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
            *slash = 0;
            mkdir(path, 0700);
            *slash = '/';
        }
        FILE *file = fopen(path, "w");
        REQUIRE(file && fputs((*files)[1], file) >= 0 && !fclose(file));
    }
    const cgroup_limits limits = read_cgroup_limits(root);
    REQUIRE(!nftw(root, remove_entry, 16, FTW_DEPTH));
    return limits;
}

TEST(a_slurm_step_inherits_the_limits_of_its_job) {
    static const char *const files[][2] = {
        {"proc/self/cgroup", "0::/slurm/job_7/step_0\n"},
        {"sys/fs/cgroup/slurm/memory.max", "8589934592\n"},
        {"sys/fs/cgroup/slurm/job_7/memory.max", "268435456\n"},
        {"sys/fs/cgroup/slurm/job_7/cpu.max", "250000 100000\n"},
        {"sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n"},
        {"sys/fs/cgroup/slurm/job_7/step_0/cpu.max", "max 100000\n"},
        {"sys/fs/cgroup/slurm/job_8/memory.max", "4096\n"},
        {NULL, NULL}};
    const cgroup_limits limits = limits_of(files);
    assert_int_equal(limits.memory, 256 << 20);
    assert_int_equal(limits.cores, 3);
}

TEST(a_container_of_version_1_finds_its_limits_at_the_mount_points) {
    static const char *const files[][2] = {
        {"proc/self/cgroup", "5:memory:/docker/abc\n4:cpu,cpuacct:/docker/abc\n1:name=systemd:/\n"},
        {"sys/fs/cgroup/memory/memory.limit_in_bytes", "1073741824\n"},
        {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "50000\n"},
        {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n"},
        {NULL, NULL}};
    const cgroup_limits limits = limits_of(files);
    assert_int_equal(limits.memory, 1 << 30);
    assert_int_equal(limits.cores, 1);
}

TEST(what_is_missing_or_unlimited_sets_no_limit) {
    static const char *const files[][2] = {{"proc/self/cgroup", "nonsense\n3:cpu:/\n0::/\n"},
                                           {"sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n"},
                                           {"sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n"},
                                           {"sys/fs/cgroup/memory.max", ""},
                                           {NULL, NULL}};
    for (size_t first = 0; first < 2; first++) {
        const cgroup_limits limits = limits_of(files + first);
        assert_true(limits.memory == UINT64_MAX && limits.cores == UINT64_MAX);
    }
}

RUN_TESTS(CASE(a_slurm_step_inherits_the_limits_of_its_job),
          CASE(a_container_of_version_1_finds_its_limits_at_the_mount_points),
          CASE(what_is_missing_or_unlimited_sets_no_limit))
