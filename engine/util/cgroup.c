#include "cgroup.h"

#include "integers.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static FILE *open_in(const char *folder, const char *name) {
    char path[PATH_MAX];
    const int length = snprintf(path, sizeof path, "%s/%s", folder, name);
    return length > 0 && length < PATH_MAX ? fopen(path, "re") : NULL;
}

/* Number `index` on a file's first line, or UINT64_MAX. "max" and "-1" both mean no limit. */
static uint64_t read_number(const char *folder, const char *name, unsigned index) {
    char line[64] = "", *text = line;
    FILE *file = open_in(folder, name);
    if (!file)
        return UINT64_MAX;
    const bool read = fgets(line, sizeof line, file) != NULL;
    fclose(file);
    uint64_t value = 0;
    for (unsigned k = 0; read && k <= index; k++)
        value = strtoull(text, &text, 10);
    return value ? value : UINT64_MAX;
}

static void tighten_cores(cgroup_limits *limits, uint64_t quota, uint64_t period) {
    if (quota != UINT64_MAX && period != UINT64_MAX)
        limits->cores = min_u64(limits->cores, divide_up(quota, period));
}

/* A group has only the files of its version and its controllers, so all can be tried. */
static void tighten(cgroup_limits *limits, const char *folder) {
    static const char *const memory_files[] = {"memory.max", "memory.high",
                                               "memory.limit_in_bytes"};
    for (size_t k = 0; k < LENGTH_OF(memory_files); k++)
        limits->memory = min_u64(limits->memory, read_number(folder, memory_files[k], 0));
    tighten_cores(limits, read_number(folder, "cpu.max", 0), read_number(folder, "cpu.max", 1));
    tighten_cores(limits, read_number(folder, "cpu.cfs_quota_us", 0),
                  read_number(folder, "cpu.cfs_period_us", 0));
}

/* Goes from the group's folder up to the mount point. A container may see only its own part of the
 * tree, mounted there under the host's name for it. Then the deeper folders are missing, and the
 * mount point has the limits. */
static void tighten_by_ancestors(cgroup_limits *limits, const char *root, const char *controllers,
                                 char *group) {
    for (char *slash = group + strlen(group); slash; slash = strrchr(group, '/')) {
        char folder[PATH_MAX];
        *slash = 0;
        const int length =
            snprintf(folder, sizeof folder, "%s/sys/fs/cgroup/%s%s", root, controllers, group);
        if (length > 0 && length < PATH_MAX)
            tighten(limits, folder);
    }
}

/* Each line of the list is ID:CONTROLLERS:GROUP. Version 2 names no controllers and is mounted at
 * /sys/fs/cgroup. Version 1 has a mount below that for each list of controllers. */
cgroup_limits read_cgroup_limits(const char *root) {
    cgroup_limits limits = {UINT64_MAX, UINT64_MAX};
    FILE *list = open_in(root, "proc/self/cgroup");
    if (!list)
        return limits;
    for (char line[PATH_MAX]; fgets(line, sizeof line, list);) {
        line[strcspn(line, "\n")] = 0;
        char *controllers = strchr(line, ':');
        char *group = controllers ? strchr(++controllers, ':') : NULL;
        if (!group)
            continue;
        *group++ = 0;
        if (!*controllers || strstr(controllers, "cpu") || strstr(controllers, "memory"))
            tighten_by_ancestors(&limits, root, controllers, group);
    }
    fclose(list);
    return limits;
}
