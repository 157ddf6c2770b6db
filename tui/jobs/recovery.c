#include "tui/jobs/recovery.h"

#include "base/system/file.h"
#include "base/system/state_folder.h"
#include "command/restart.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>
#include <xxhash.h>

/* A file is named TASK-RUN.route, with both in hexadecimal. Without RUN it is no live run's. */
#define SUFFIX ".route"
/* By this a process that starts again for lack of memory stays the same run. */
#define RUN_VARIABLE "PLANSCOPE_RUN"

struct Recovery {
    char *folder; /* NULL where there is no home */
    uint64_t run;
    int locks; /* the file of which each live run locks a byte, or -1 until it is needed */
};

/* ---- Which runs live ---- */

static struct flock lock_of(uint64_t run) {
    return (struct flock){
        .l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = (off_t)(run % INT32_MAX), .l_len = 1};
}

/* Where locks do not work, a live run's route is offered too, which loses nothing. */
static void take_lock(Recovery *recovery) {
    if (recovery->locks >= 0)
        return;
    char *path = path_join(recovery->folder, "runs.lock");
    recovery->locks = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    free(path);
    struct flock lock = lock_of(recovery->run);
    if (recovery->locks >= 0)
        fcntl(recovery->locks, F_SETLK, &lock);
}

static bool is_live(const Recovery *recovery, uint64_t run) {
    struct flock lock = lock_of(run);
    return run == recovery->run ||
           (recovery->locks >= 0 && fcntl(recovery->locks, F_GETLK, &lock) == 0 &&
            lock.l_type != F_UNLCK);
}

/* ---- This run ---- */

Recovery *recovery_new(void) {
    const char *inherited = restart_notice() ? getenv(RUN_VARIABLE) : NULL;
    const double unique[] = {getpid(), (double)time(NULL), budget_now()};
    Recovery *recovery = NEW(Recovery);
    *recovery = (Recovery){
        state_folder(),
        inherited ? strtoull(inherited, NULL, 16) : XXH3_64bits(unique, sizeof unique), -1};
    char *run = text_format("%" PRIx64, recovery->run);
    setenv(RUN_VARIABLE, run, true);
    free(run);
    if (inherited && recovery->folder)
        take_lock(recovery);
    return recovery;
}

void recovery_free(Recovery *recovery) {
    if (!recovery)
        return;
    if (recovery->locks >= 0)
        close(recovery->locks);
    free(recovery->folder);
    free(recovery);
}

/* ---- The routes ---- */

/* A task is known by where its files are, so that its route outlives an edit. */
static char *task_name(const LoadedTask *loaded) {
    const char *const files[] = {loaded->problem_path, loaded->domain_path};
    Text identity = {0};
    for (size_t i = 0; i < COUNT_OF(files) && files[i]; i++) {
        char *absolute = path_absolute(files[i]);
        text_printf(&identity, "%s\n", absolute);
        free(absolute);
    }
    const uint64_t hash = XXH3_64bits(identity.items, identity.count);
    text_free(&identity);
    return text_format("%016" PRIx64, hash);
}

bool recovery_save(Recovery *recovery, const Space *space, Error *error) {
    if (!recovery->folder)
        return FAIL(error, ERROR_SYSTEM, "neither XDG_STATE_HOME nor HOME is set");
    char *task = task_name(space_loaded(space));
    char *path = text_format("%s/%s-%016" PRIx64 SUFFIX, recovery->folder, task, recovery->run);
    const bool empty = !space_whole_route(space)->count;
    bool saved = empty || folder_make_private(recovery->folder, error);
    if (empty) {
        unlink(path);
    } else if (saved) {
        take_lock(recovery);
        saved = space_save(space, path, error);
    }
    free(path);
    free(task);
    return saved;
}

static bool is_left_on(const Recovery *recovery, const char *task, char *name) {
    if (strncmp(name, task, strlen(task)) != 0)
        return false;
    char *rest = name + strlen(task);
    const bool live = *rest == '-' && is_live(recovery, strtoull(rest + 1, &rest, 16));
    return !live && strcmp(rest, SUFFIX) == 0;
}

static int latest_first(const void *left, const void *right) {
    const struct timespec a = ((const LeftRoute *)left)->saved_at,
                          b = ((const LeftRoute *)right)->saved_at;
    return a.tv_sec != b.tv_sec ? (a.tv_sec < b.tv_sec) - (a.tv_sec > b.tv_sec)
                                : (a.tv_nsec < b.tv_nsec) - (a.tv_nsec > b.tv_nsec);
}

LeftRoutes recovery_find(Recovery *recovery, const Space *space) {
    LeftRoutes routes = {0};
    DIR *folder = recovery->folder ? opendir(recovery->folder) : NULL;
    if (!folder)
        return routes;
    take_lock(recovery);
    char *task = task_name(space_loaded(space));
    for (struct dirent *file; (file = readdir(folder));) {
        if (is_left_on(recovery, task, file->d_name)) {
            char *path = path_join(recovery->folder, file->d_name);
            VECTOR_PUSH(routes, (LeftRoute){path, file_modified_at(path)});
        }
    }
    free(task);
    closedir(folder);
    if (routes.count)
        qsort(routes.items, routes.count, sizeof *routes.items, latest_first);
    return routes;
}

bool left_routes_discard(LeftRoutes *routes, size_t position, Error *error) {
    char *path = routes->items[position].path;
    if (unlink(path) != 0 && errno != ENOENT)
        return FAIL(error, ERROR_SYSTEM, "cannot delete %s: %s", path, strerror(errno));
    free(path);
    VECTOR_REMOVE(*routes, position);
    return true;
}

void left_routes_free(LeftRoutes *routes) {
    VECTOR_EACH (route, *routes)
        free(route->path);
    VECTOR_FREE(*routes);
}
