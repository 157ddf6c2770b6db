#include "base/system/cgroup.h"

#include "base/text/text.h"

#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The limit that one group sets, or 0. */
typedef uint64_t LimitReader(const char *folder, bool is_version2);

static FILE *open_in(const char *folder, const char *name) {
    char *path = text_format("%s/%s", folder, name);
    FILE *file = fopen(path, "re");
    free(path);
    return file;
}

/* The file's first number, or the one after `skipped` others. 0 for "max", -1 or no file. */
static uint64_t read_number(const char *folder, const char *name, int skipped) {
    FILE *file = open_in(folder, name);
    if (!file)
        return 0;
    char line[64];
    char *at = fgets(line, sizeof line, file);
    fclose(file);
    long long number = 0;
    for (int i = 0; at && i <= skipped; i++)
        number = strtoll(at, &at, 10);
    return number > 0 ? (uint64_t)number : 0;
}

static uint64_t read_bytes(const char *folder, bool is_version2) {
    return read_number(folder, is_version2 ? "memory.max" : "memory.limit_in_bytes", 0);
}

static uint64_t read_cores(const char *folder, bool is_version2) {
    const uint64_t quota = read_number(folder, is_version2 ? "cpu.max" : "cpu.cfs_quota_us", 0);
    const uint64_t period = is_version2 ? read_number(folder, "cpu.max", 1)
                                        : read_number(folder, "cpu.cfs_period_us", 0);
    return period ? (quota + period - 1) / period : 0;
}

static bool has_controller(char *list, const char *controller) {
    for (char *rest, *name = strtok_r(list, ",", &rest); name; name = strtok_r(NULL, ",", &rest))
        if (strcmp(name, controller) == 0)
            return true;
    return false;
}

static uint64_t tightest_limit(const char *root, const char *controller, LimitReader *read_limit,
                               uint64_t tightest) {
    FILE *groups = open_in(root, "proc/self/cgroup");
    if (!groups)
        return tightest;
    /* A line is ID:CONTROLLERS:GROUP, and names no controllers in version 2. */
    for (char line[PATH_MAX]; fgets(line, sizeof line, groups);) {
        char *list = strchr(line, ':'), *group = list ? strchr(++list, ':') : NULL;
        if (!group)
            continue;
        *group++ = '\0';
        const bool is_version2 = !*list;
        if (!is_version2 && !has_controller(list, controller))
            continue;
        /* A container may see its own group as the root, and none of the folders below it. */
        for (size_t end = 0, length = strcspn(group, "\n"); end <= length; end++) {
            if (end < length && group[end] != '/')
                continue;
            char *folder = text_format("%s/sys/fs/cgroup/%s%.*s", root,
                                       is_version2 ? "" : controller, (int)end, group);
            const uint64_t limit = read_limit(folder, is_version2);
            tightest = limit && limit < tightest ? limit : tightest;
            free(folder);
        }
    }
    fclose(groups);
    return tightest;
}

size_t cgroup_memory_bytes(const char *root) {
    return (size_t)tightest_limit(root, "memory", read_bytes, SIZE_MAX);
}

unsigned cgroup_cores(const char *root) {
    return (unsigned)tightest_limit(root, "cpu", read_cores, UINT_MAX);
}
