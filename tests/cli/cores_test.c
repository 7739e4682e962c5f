#include "cli/common/cores.h"

#include <criterion/criterion.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static char root[] = "/tmp/trawl-cores-XXXXXX";

static void make_root(void) {
    cr_assert_not_null(mkdtemp(root));
}

static int remove_one(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

static void remove_root(void) {
    nftw(root, remove_one, 8, FTW_DEPTH);
}

static void write_file(const char *name, const char *text) {
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%s/%s", root, name);
    for (char *slash = path + strlen(root); (slash = strchr(slash + 1, '/')) != NULL;) {
        *slash = '\0';
        mkdir(path, S_IRWXU);
        *slash = '/';
    }
    FILE *file = fopen(path, "w");
    cr_assert(file != NULL && fputs(text, file) >= 0 && fclose(file) == 0);
}

TestSuite(cores, .init = make_root, .fini = remove_root);

Test(cores, without_a_quota_there_is_no_limit) {
    cr_assert_eq(quota_in_cores(root), UINT64_MAX);
    write_file("proc/self/cgroup", "3:cpu:/\n0::/\n");
    write_file("sys/fs/cgroup/cpu.max", "max 100000\n");
    write_file("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
    cr_assert_eq(quota_in_cores(root), UINT64_MAX);
}

Test(cores, the_tightest_group_above_binds_and_is_rounded_up) {
    write_file("proc/self/cgroup", "0::/pods/one\n");
    write_file("sys/fs/cgroup/pods/one/cpu.max", "800000 100000\n");
    write_file("sys/fs/cgroup/pods/cpu.max", "250000 100000\n");
    cr_assert_eq(quota_in_cores(root), 3);
}

Test(cores, a_container_of_version_1_sees_its_group_as_the_topmost) {
    write_file("proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/docker/abc\n");
    write_file("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "50000\n");
    write_file("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
    cr_assert_eq(quota_in_cores(root), 1);
}
