#include "base/system/machine.h"

#include "base/system/cgroup.h"
#include "base/text/text.h"
#include "config.h"

#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifdef HAVE_MACH_O_DYLD_H
#include <mach-o/dyld.h>
#endif

static const char *program_name;
static char program_path[PATH_MAX];

static bool resolve(const char *path) {
    if (access(path, X_OK) == 0 && realpath(path, program_path))
        return true;
    program_path[0] = '\0';
    return false;
}

static bool ask_system_for_program(void) {
#if defined(HAVE_PROC)
    return resolve("/proc/self/exe");
#elif defined(HAVE_MACH_O_DYLD_H)
    char path[PATH_MAX];
    return _NSGetExecutablePath(path, &(uint32_t){sizeof path}) == 0 && resolve(path);
#else
    return false;
#endif
}

/* Where the system does not tell, it looks as a shell would have. */
static void find_program(void) {
    if (ask_system_for_program() || !program_name)
        return;
    if (strchr(program_name, '/')) {
        resolve(program_name);
        return;
    }
    for (const char *at = getenv("PATH"); at && !*program_path;) {
        const int length = (int)strcspn(at, ":");
        char *candidate = text_format("%.*s%s%s", length, at, length ? "/" : "", program_name);
        resolve(candidate);
        free(candidate);
        at = at[length] ? at + length + 1 : NULL;
    }
}

const char *machine_program_path(void) {
    static pthread_once_t found = PTHREAD_ONCE_INIT;
    pthread_once(&found, find_program);
    return *program_path ? program_path : NULL;
}

void machine_setup(const char *name) {
    program_name = name;
}

static unsigned allowed_cores(void) {
#ifdef HAVE_SCHED_GETAFFINITY
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (unsigned)CPU_COUNT(&allowed);
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (unsigned)online : 1;
}

unsigned machine_cores(void) {
    const unsigned allowed = allowed_cores(), quota = cgroup_cores("");
    return quota < allowed ? quota : allowed;
}

bool machine_pipe(int ends[2]) {
#ifdef HAVE_PIPE2
    return pipe2(ends, O_CLOEXEC | O_NONBLOCK) == 0;
#else
    if (pipe(ends) != 0)
        return false;
    for (int i = 0; i < 2; i++) {
        fcntl(ends[i], F_SETFD, FD_CLOEXEC);
        fcntl(ends[i], F_SETFL, O_NONBLOCK);
    }
    return true;
#endif
}
