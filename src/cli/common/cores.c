#include "cli/common/cores.h"

#include <fcntl.h>
#include <limits.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { FILE_BYTES = 4096 };

/* Leaves the text empty if the file cannot be read. */
static void read_small_file(const char *folder, const char *name, char text[FILE_BYTES]) {
    char path[PATH_MAX];
    const bool fits = snprintf(path, sizeof path, "%s/%s", folder, name) < (int)sizeof path;
    const int descriptor = fits ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    const ssize_t length = descriptor >= 0 ? read(descriptor, text, FILE_BYTES - 1) : 0;
    text[length > 0 ? length : 0] = '\0';
    if (descriptor >= 0) {
        close(descriptor);
    }
}

/* A group may run for `quota` microseconds in each `period`. No limit reads "max", or -1. */
static uint64_t quota_of(const char *folder, bool is_version_2) {
    char text[FILE_BYTES];
    char *rest;
    read_small_file(folder, is_version_2 ? "cpu.max" : "cpu.cfs_quota_us", text);
    const long long quota = strtoll(text, &rest, 10);
    if (quota > 0 && !is_version_2) {
        read_small_file(folder, "cpu.cfs_period_us", text);
        rest = text;
    }
    const long long period = quota > 0 ? strtoll(rest, NULL, 10) : 0;
    return period > 0 ? (uint64_t)((quota - 1) / period + 1) : UINT64_MAX;
}

/* Every group above binds too. In a container, its own group is mounted as the topmost. */
static uint64_t tightest_from(const char *root, const char *group, bool is_version_2) {
    char folder[PATH_MAX];
    const int length = snprintf(folder, sizeof folder, "%s/sys/fs/cgroup%s%s", root,
                                is_version_2 ? "" : "/cpu", strcmp(group, "/") != 0 ? group : "");
    if (length >= (int)sizeof folder) {
        return UINT64_MAX;
    }
    char *below_mount = folder + length - (strcmp(group, "/") != 0 ? strlen(group) : 0);
    uint64_t tightest = UINT64_MAX;
    for (char *end = folder + length; end != NULL; end = strrchr(below_mount, '/')) {
        *end = '\0';
        const uint64_t quota = quota_of(folder, is_version_2);
        tightest = quota < tightest ? quota : tightest;
    }
    return tightest;
}

static bool lists_cpu(char *controllers) {
    for (const char *name; (name = strsep(&controllers, ",")) != NULL;) {
        if (strcmp(name, "cpu") == 0) {
            return true;
        }
    }
    return false;
}

uint64_t quota_in_cores(const char *root) {
    char text[FILE_BYTES];
    read_small_file(root, "proc/self/cgroup", text);
    uint64_t tightest = UINT64_MAX;
    /* Each line is NUMBER:CONTROLLERS:GROUP, and version 2 lists no controllers. */
    for (char *rest = text, *line; (line = strsep(&rest, "\n")) != NULL;) {
        strsep(&line, ":");
        char *controllers = strsep(&line, ":");
        const bool is_version_2 = controllers != NULL && controllers[0] == '\0';
        if (line != NULL && (is_version_2 || lists_cpu(controllers))) {
            const uint64_t quota = tightest_from(root, line, is_version_2);
            tightest = quota < tightest ? quota : tightest;
        }
    }
    return tightest;
}

uint64_t usable_cores(void) {
    cpu_set_t allowed;
    const long count = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                           ? CPU_COUNT(&allowed)
                           : sysconf(_SC_NPROCESSORS_ONLN);
    if (count <= 1) {
        return 1;
    }
    const uint64_t quota = quota_in_cores("");
    return quota < (uint64_t)count ? quota : (uint64_t)count;
}
