/* What the system says about this process's memory. */
#include "base/memory.h"
#include "base/text.h"

#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

/* Reads a short system file without allocating, since memory may have run out. */
static bool read_short_file(const char *path, char *buffer, size_t size) {
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    const ssize_t length = read(file, buffer, size - 1);
    close(file);
    buffer[length > 0 ? length : 0] = '\0';
    return length > 0;
}

size_t mem_resident_bytes(void) {
    char fields[128];
    if (!read_short_file("/proc/self/statm", fields, sizeof fields))
        return 0;
    const char *resident = strchr(fields, ' ');
    return resident ? strtoull(resident, NULL, 10) * (size_t)sysconf(_SC_PAGESIZE) : 0;
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* The tightest limit on the way from a cgroup up to the root of its hierarchy. */
static size_t hierarchy_limit(const char *root, const char *group, const char *file) {
    size_t limit = SIZE_MAX;
    for (const char *end = group + strlen(group); end;
         end = memrchr(group, '/', (size_t)(end - group))) {
        char *path = text_format("%s%.*s/%s", root, (int)(end - group), group, file);
        char value[32];
        if (read_short_file(path, value, sizeof value) && value[0] >= '0' && value[0] <= '9')
            limit = smaller(limit, strtoull(value, NULL, 10));
        free(path);
    }
    return limit;
}

static size_t cgroup_limit(void) {
    char groups[4096];
    size_t limit = SIZE_MAX;
    if (!read_short_file("/proc/self/cgroup", groups, sizeof groups))
        return limit;
    char *rest = NULL;
    for (char *line = strtok_r(groups, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        const char *version1 = strstr(line, ":memory:");
        if (version1)
            limit = smaller(limit,
                            hierarchy_limit("/sys/fs/cgroup/memory", version1 + strlen(":memory:"),
                                            "memory.limit_in_bytes"));
        else if (strncmp(line, "0::", 3) == 0)
            limit = smaller(limit, hierarchy_limit("/sys/fs/cgroup", line + 3, "memory.max"));
    }
    return limit;
}

size_t mem_default_limit(void) {
    const size_t physical = (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE);
    size_t limit = smaller(physical, cgroup_limit()) / 4 * 3;
    /* These count address space, of which growing arrays reserve up to twice what they touch. */
    const int resources[] = {RLIMIT_AS, RLIMIT_DATA};
    for (size_t i = 0; i < COUNT_OF(resources); i++) {
        struct rlimit bound;
        if (getrlimit(resources[i], &bound) == 0 && bound.rlim_cur != RLIM_INFINITY)
            limit = smaller(limit, bound.rlim_cur / 5 * 2);
    }
    return limit;
}
