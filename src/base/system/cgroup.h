/* The limits that Linux's control groups, of version 1 or 2, put on this process. Each is the
 * tightest on the way from its group up to the root.
 *
 * `root` is the folder that holds proc/ and sys/, or "" for the system's own. */
#pragma once

#include <stddef.h>

/* SIZE_MAX if there is no limit. */
size_t cgroup_memory_bytes(const char *root);
/* The CPU quota in cores, rounded up. UINT_MAX if there is none. */
unsigned cgroup_cores(const char *root);
