#include "tui/jobs/file_watch.h"

#include "base/budget.h"

#include <stdio.h>
#include <sys/stat.h>
#include <xxhash.h>

static const double SECONDS_BETWEEN_LOOKS = 0.3;
/* A file's time may be this coarse, so a change so soon after another need not show in it. */
enum { COARSEST_SECONDS = 2 };

/* A file that is missing, as in the middle of an editor's save, counts as it last was. */
static void look_at(WatchedFile *file) {
    struct stat status;
    if (stat(file->path, &status) != 0 || !S_ISREG(status.st_mode))
        return;
    const uint64_t marks[] = {(uint64_t)status.st_size, (uint64_t)status.st_ctime, status.st_ino};
    const uint64_t hash = XXH3_64bits(marks, sizeof marks);
    if (hash == file->status && llabs(file->read_at - status.st_ctime) > COARSEST_SECONDS)
        return;
    FILE *stream = fopen(file->path, "r");
    if (!stream)
        return;
    file->status = hash;
    file->read_at = time(NULL);
    file->latest = 0;
    char block[1 << 14];
    for (size_t size = sizeof block; size == sizeof block;) {
        size = fread(block, 1, sizeof block, stream);
        file->latest = XXH3_64bits_withSeed(block, size, file->latest);
    }
    fclose(stream);
}

void file_watch_add(FileWatch *watch, const char *path) {
    VECTOR_EACH (file, watch->files)
        if (path && strcmp(file->path, path) == 0)
            return;
    if (!path)
        return;
    WatchedFile file = {.path = mem_strdup(path)};
    look_at(&file);
    file.reported = file.latest;
    VECTOR_PUSH(watch->files, file);
}

void file_watch_accept(FileWatch *watch) {
    VECTOR_EACH (file, watch->files) {
        look_at(file);
        file->reported = file->latest;
    }
}

bool file_watch_changed(FileWatch *watch) {
    if (budget_now() < watch->next_look)
        return false;
    watch->next_look = budget_now() + SECONDS_BETWEEN_LOOKS;
    bool changed = false, steady = true;
    VECTOR_EACH (file, watch->files) {
        const uint64_t before = file->latest;
        look_at(file);
        steady &= file->latest == before;
        changed |= file->latest != file->reported;
    }
    for (size_t i = 0; steady && i < watch->files.count; i++)
        watch->files.items[i].reported = watch->files.items[i].latest;
    return changed && steady;
}

void file_watch_free(FileWatch *watch) {
    VECTOR_EACH (file, watch->files)
        free(file->path);
    VECTOR_FREE(watch->files);
}
