/* Notices that files have changed on the disk, by looking at them now and then. Starts as {0}. */
#pragma once

#include "base/containers/vector.h"

#include <stdbool.h>
#include <time.h>

typedef struct {
    char *path;
    time_t read_at;
    uint64_t status;           /* a hash of its size, time and inode */
    uint64_t latest, reported; /* hashes of its content */
} WatchedFile;

typedef struct {
    VECTOR(WatchedFile) files;
    double next_look;
} FileWatch;

/* Does nothing if the path is NULL or watched already. */
void file_watch_add(FileWatch *watch, const char *path);
/* Takes the files as they now are for unchanged. */
void file_watch_accept(FileWatch *watch);
/* True once for each change, when the file has been the same for two looks and so is whole. */
bool file_watch_changed(FileWatch *watch);
/* Leaves it empty. */
void file_watch_free(FileWatch *watch);
