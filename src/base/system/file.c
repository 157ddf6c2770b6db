#include "base/system/file.h"

#include "base/containers/intern.h"
#include "base/text/text.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __APPLE__
#define st_mtim st_mtimespec
#endif

/* Identifies one version of one file, as far as the file system can. */
typedef struct {
    uint64_t device, inode, size, seconds, nanoseconds;
} FileStamp;

static pthread_mutex_t written_lock = PTHREAD_MUTEX_INITIALIZER;
static Interner written; /* the stamps of the files that this run has written */

static FileStamp stamp_of(const struct stat *file) {
    return (FileStamp){(uint64_t)file->st_dev, file->st_ino, (uint64_t)file->st_size,
                       (uint64_t)file->st_mtim.tv_sec, (uint64_t)file->st_mtim.tv_nsec};
}

static void remember_as_written(const char *path) {
    struct stat file;
    if (stat(path, &file) != 0)
        return;
    const FileStamp stamp = stamp_of(&file);
    pthread_mutex_lock(&written_lock);
    intern(&written, &stamp, sizeof stamp);
    pthread_mutex_unlock(&written_lock);
}

static void name_cause(const NewFile *file, Error *error) {
    error_set(error, ERROR_SYSTEM, "cannot write %s: %s", file->path, strerror(errno));
}

static bool cannot_write(NewFile *file, Error *error) {
    name_cause(file, error);
    file_abandon(file);
    return false;
}

/* Not mkstemp, whose mode ignores the umask. It replaces the string in *name. */
static int create_beside(const char *target, mode_t mode, char **name) {
    static atomic_uint serial;
    char *folder = path_folder(target);
    int descriptor;
    do {
        free(*name);
        *name = text_format("%s/.planscope-%ld-%u", folder, (long)getpid(), serial++);
        descriptor = open(*name, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    } while (descriptor < 0 && errno == EEXIST);
    free(folder);
    return descriptor;
}

static bool same_inode(const struct stat *file, const struct stat *other) {
    return file->st_dev == other->st_dev && file->st_ino == other->st_ino;
}

bool file_is_same(const char *path, const char *other) {
    struct stat first, second;
    return stat(path, &first) == 0 && stat(other, &second) == 0 && same_inode(&first, &second);
}

/* Replacing the file that the output is redirected to would lose that output. */
static bool is_standard_output(const struct stat *file) {
    struct stat output;
    return fstat(STDOUT_FILENO, &output) == 0 && same_inode(&output, file);
}

static bool has_content(const char *path, struct stat *file) {
    return stat(path, file) == 0 && S_ISREG(file->st_mode) && file->st_size &&
           !is_standard_output(file);
}

bool file_has_content(const char *path) {
    return has_content(path, &(struct stat){0});
}

bool file_is_foreign(const char *path) {
    struct stat file;
    if (!has_content(path, &file))
        return false;
    const FileStamp stamp = stamp_of(&file);
    pthread_mutex_lock(&written_lock);
    const bool foreign = intern_find(&written, &stamp, sizeof stamp) == NO_ID;
    pthread_mutex_unlock(&written_lock);
    return foreign;
}

struct timespec file_modified_at(const char *path) {
    struct stat file;
    return stat(path, &file) == 0 ? file.st_mtim : (struct timespec){0};
}

static int open_descriptor(NewFile *file) {
    struct stat old;
    if (stat(file->path, &old) != 0)
        return errno == ELOOP ? -1 : create_beside(file->target, 0666, &file->temporary);
    if (is_standard_output(&old))
        return dup(STDOUT_FILENO);
    if (!S_ISREG(old.st_mode))
        return open(file->path, O_WRONLY | O_CLOEXEC);
    if (access(file->path, W_OK) != 0)
        return -1;
    const int descriptor = create_beside(file->target, 0600, &file->temporary);
    file->in_place =
        descriptor >= 0 && (old.st_nlink > 1 || fchown(descriptor, old.st_uid, old.st_gid) != 0 ||
                            fchmod(descriptor, old.st_mode & 07777) != 0);
    return descriptor;
}

/* Follows links, also to a file that is not there yet. */
static char *link_target(const char *path) {
    enum { MOST_LINKS = 40 };
    char *target = path_absolute(path), link[PATH_MAX];
    ssize_t length;
    for (int i = 0; i < MOST_LINKS && (length = readlink(target, link, sizeof link - 1)) > 0; i++) {
        link[length] = '\0';
        char *folder = path_folder(target);
        free(target);
        target = path_join(folder, link);
        free(folder);
    }
    return target;
}

bool file_begin(NewFile *file, const char *path, Error *error) {
    *file = (NewFile){.path = mem_strdup(path), .target = link_target(path)};
    const int descriptor = open_descriptor(file);
    if (descriptor < 0)
        return cannot_write(file, error);
    file->stream = fdopen(descriptor, "w");
    if (file->stream)
        return true;
    close(descriptor);
    return cannot_write(file, error);
}

bool file_flush(NewFile *file, Error *error) {
    if (fflush(file->stream) != 0 || ferror(file->stream) ||
        (file->temporary && !file->skips_sync && fsync(fileno(file->stream)) != 0))
        return cannot_write(file, error);
    return true;
}

/* It shortens the file last, so that putting longer content back needs no new room. */
static bool copy_content(int from, int to) {
    char block[1 << 14];
    off_t at = 0;
    for (ssize_t size; (size = pread(from, block, sizeof block, at)) != 0; at += size)
        if (size < 0 || (size = pwrite(to, block, (size_t)size, at)) < 0)
            return false;
    return ftruncate(to, at) == 0 && fsync(to) == 0;
}

static bool copy_into_target(const NewFile *file, Error *error) {
    char *backup_path = NULL;
    const int target = open(file->target, O_RDWR | O_CLOEXEC);
    const int backup = target < 0 ? -1 : create_beside(file->target, 0600, &backup_path);
    const bool backed_up = backup >= 0 && copy_content(target, backup);
    const bool copied = backed_up && copy_content(fileno(file->stream), target);
    if (!copied)
        name_cause(file, error);
    if (backed_up && !copied && !copy_content(backup, target))
        error_set(error, error->kind, "%s\nWhat it held is in %s.", error->message, backup_path);
    else if (backup >= 0)
        unlink(backup_path);
    if (backup >= 0)
        close(backup);
    if (target >= 0)
        close(target);
    free(backup_path);
    return copied;
}

bool file_commit(NewFile *file, Error *error) {
    if (!file_flush(file, error))
        return false;
    if (file->in_place) {
        const bool copied = copy_into_target(file, error);
        if (copied)
            remember_as_written(file->target);
        file_abandon(file);
        return copied;
    }
    const bool closed = fclose(file->stream) == 0;
    file->stream = NULL;
    if (!closed || (file->temporary && rename(file->temporary, file->target) != 0))
        return cannot_write(file, error);
    remember_as_written(file->target);
    free(file->temporary);
    file->temporary = NULL;
    file_abandon(file);
    return true;
}

void file_abandon(NewFile *file) {
    if (file->stream)
        fclose(file->stream);
    if (file->temporary)
        unlink(file->temporary);
    free(file->path);
    free(file->target);
    free(file->temporary);
    *file = (NewFile){0};
}

bool file_write(const char *path, const char *text, Error *error) {
    NewFile file;
    if (!file_begin(&file, path, error))
        return false;
    fputs(text, file.stream);
    return file_commit(&file, error);
}

static bool make_folders(const char *path, mode_t mode, Error *error) {
    struct stat existing;
    if (stat(path, &existing) == 0 && S_ISDIR(existing.st_mode))
        return true;
    char *parent = path_folder(path);
    const bool ready = strcmp(parent, path) == 0 || make_folders(parent, mode, error);
    free(parent);
    if (!ready)
        return false;
    if (mkdir(path, mode) == 0)
        return true;
    const int cause = errno;
    return (stat(path, &existing) == 0 && S_ISDIR(existing.st_mode)) ||
           FAIL(error, ERROR_SYSTEM, "cannot make the folder %s: %s", path, strerror(cause));
}

bool folder_make(const char *path, Error *error) {
    return make_folders(path, 0777, error);
}

bool folder_make_private(const char *path, Error *error) {
    return make_folders(path, 0700, error);
}

const char *path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *path_folder(const char *path) {
    const char *slash = strrchr(path, '/');
    if (!slash)
        return mem_strdup(".");
    return mem_strndup(path, slash == path ? 1 : (size_t)(slash - path));
}

char *path_join(const char *folder, const char *path) {
    if (path[0] == '/' || strcmp(folder, ".") == 0)
        return mem_strdup(path);
    const size_t length = strlen(folder);
    return text_format("%s%s%s", folder, length && folder[length - 1] == '/' ? "" : "/", path);
}

char *path_absolute(const char *path) {
    char *resolved = realpath(path, NULL);
    if (resolved)
        return resolved;
    char *here = getcwd(NULL, 0);
    resolved = path_join(here ? here : ".", path);
    free(here);
    return resolved;
}

char *path_relative(const char *folder, const char *path) {
    char *base = path_join(folder, "");
    size_t shared = 0;
    for (size_t i = 0; base[i] && base[i] == path[i]; i++)
        if (base[i] == '/')
            shared = i + 1;
    Text relative = {0};
    for (const char *rest = base + shared; *rest; rest++)
        if (*rest == '/')
            text_append(&relative, "../");
    text_append(&relative, path + shared);
    free(base);
    return text_take(&relative);
}

char *state_folder(void) {
    const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
    if (state && state[0] == '/') /* the standard says to ignore a relative path */
        return text_format("%s/planscope", state);
    return home && *home ? text_format("%s/.local/state/planscope", home) : NULL;
}
