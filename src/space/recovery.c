#include "space/recovery.h"

#include "base/system/file.h"
#include "space/saved.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

/* A file is named TASK-RUN.route, with both in hexadecimal. Without RUN it is no live run's. */
#define SUFFIX ".route"

typedef struct {
    char *text, *path; /* the path is NULL where there is no home */
} NotedRoute;

static pthread_mutex_t noted_lock = PTHREAD_MUTEX_INITIALIZER;
static NotedRoute noted;
static atomic_bool noted_is_saved;

/* ---- Which runs live ---- */

static uint64_t this_run(void) {
    static uint64_t run;
    const double unique[] = {getpid(), (double)time(NULL), budget_now()};
    return run ? run : (run = XXH3_64bits(unique, sizeof unique));
}

/* Each live run locks a byte of one file. */
static struct flock lock_of(uint64_t run) {
    return (struct flock){
        .l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = (off_t)(run % INT32_MAX), .l_len = 1};
}

/* Takes this run's lock, and gives the file; -1 if it cannot be opened. Where locks do not work, a
 * live run's route is offered too, which loses nothing. */
static int hold_lock(const char *folder) {
    static int locks = -1;
    if (locks >= 0)
        return locks;
    char *path = path_join(folder, "runs.lock");
    locks = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    free(path);
    struct flock lock = lock_of(this_run());
    if (locks >= 0)
        fcntl(locks, F_SETLK, &lock);
    return locks;
}

static bool is_live(int locks, uint64_t run) {
    struct flock lock = lock_of(run);
    return run == this_run() ||
           (locks >= 0 && fcntl(locks, F_GETLK, &lock) == 0 && lock.l_type != F_UNLCK);
}

/* ---- This run's routes ---- */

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

void recovery_note(const Space *space) {
    char *folder = state_folder(), *task = task_name(space_loaded(space));
    const NotedRoute old = noted, fresh = {saved_route_text(space, "/"),
                                           folder ? text_format("%s/%s-%016" PRIx64 SUFFIX, folder,
                                                                task, this_run())
                                                  : NULL};
    pthread_mutex_lock(&noted_lock);
    noted = fresh;
    noted_is_saved = false;
    pthread_mutex_unlock(&noted_lock);
    free(old.text);
    free(old.path);
    free(task);
    free(folder);
}

bool recovery_save(const Space *space, Error *error) {
    recovery_note(space);
    if (!noted.path)
        return FAIL(error, ERROR_SYSTEM, "neither XDG_STATE_HOME nor HOME is set");
    if (!space_whole_route(space)->count) {
        unlink(noted.path);
        return true;
    }
    char *folder = path_folder(noted.path);
    if (folder_make_private(folder, error)) {
        hold_lock(folder);
        noted_is_saved = file_write(noted.path, noted.text, error);
    }
    free(folder);
    return noted_is_saved;
}

/* Not file_write, which allocates. */
static bool write_noted(void) {
    char folder[PATH_MAX];
    for (const char *slash = noted.path; (slash = strchr(slash + 1, '/'));) {
        snprintf(folder, sizeof folder, "%.*s", (int)(slash - noted.path), noted.path);
        mkdir(folder, 0700);
    }
    const int file = open(noted.path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
    const size_t length = strlen(noted.text);
    return file >= 0 && write(file, noted.text, length) == (ssize_t)length && close(file) == 0;
}

RescuedRoute recovery_rescue(void) {
    pthread_mutex_lock(&noted_lock); /* for good, so that the strings stay */
    const bool saved = noted.path && (noted_is_saved || write_noted());
    return (RescuedRoute){noted.text, saved ? noted.path : NULL};
}

/* ---- The routes that other runs left ---- */

static bool is_left_on(int locks, const char *task, char *name) {
    if (strncmp(name, task, strlen(task)) != 0)
        return false;
    char *rest = name + strlen(task);
    const bool live = *rest == '-' && is_live(locks, strtoull(rest + 1, &rest, 16));
    return !live && strcmp(rest, SUFFIX) == 0;
}

static int latest_first(const void *left, const void *right) {
    const struct timespec a = ((const LeftRoute *)left)->saved_at,
                          b = ((const LeftRoute *)right)->saved_at;
    return a.tv_sec != b.tv_sec ? (a.tv_sec < b.tv_sec) - (a.tv_sec > b.tv_sec)
                                : (a.tv_nsec < b.tv_nsec) - (a.tv_nsec > b.tv_nsec);
}

LeftRoutes recovery_find(const Space *space) {
    LeftRoutes routes = {0};
    char *folder = state_folder(), *task = task_name(space_loaded(space));
    DIR *listing = folder ? opendir(folder) : NULL;
    for (struct dirent *file; listing && (file = readdir(listing));) {
        if (is_left_on(hold_lock(folder), task, file->d_name)) {
            char *path = path_join(folder, file->d_name);
            VECTOR_PUSH(routes, (LeftRoute){path, file_modified_at(path)});
        }
    }
    if (listing)
        closedir(listing);
    free(task);
    free(folder);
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
