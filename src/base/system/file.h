/* Writing a file so that it is replaced whole or not at all.
 *
 * The text goes to a temporary file in the same folder, which takes the old file's place only when
 * all of it is on the disk. Links, owner, group and mode stay: where a new file cannot have them,
 * the text is copied into the old one, with a backup for as long as that takes. What cannot be
 * replaced (a pipe, /dev/stdout) is written directly. */
#pragma once

#include "base/error.h"

#include <stdio.h>
#include <time.h>

typedef struct {
    FILE *stream;
    char *path;      /* as given, for messages */
    char *target;    /* with links followed */
    char *temporary; /* NULL when writing directly */
    bool in_place;   /* the temporary file is copied into the target, not renamed */
    bool skips_sync; /* may be set before the commit, not to wait for the disk */
} NewFile;

MUST_CHECK bool file_begin(NewFile *file, const char *path, Error *error);
/* Finds out early whether the text fits on the disk, and abandons the file if it does not. */
MUST_CHECK bool file_flush(NewFile *file, Error *error);
/* Both end the file. After a failed commit or an abandonment the old file is as it was. Abandoning
 * a file that has ended, or failed to begin, does nothing. */
MUST_CHECK bool file_commit(NewFile *file, Error *error);
void file_abandon(NewFile *file);

MUST_CHECK bool file_write(const char *path, const char *text, Error *error);

/* Whether it is a regular file that is not empty, other than this run's standard output. */
bool file_has_content(const char *path);
/* Whether it has content that this run did not write, which replacing it would lose. */
bool file_is_foreign(const char *path);
/* Whether both are names of one file that exists. */
bool file_is_same(const char *path, const char *other);
/* Zero if there is no such file. */
struct timespec file_modified_at(const char *path);

/* Makes a folder and those above it. It is no error if they exist. */
MUST_CHECK bool folder_make(const char *path, Error *error);
/* The same, but only their owner may look into the folders that it makes. */
MUST_CHECK bool folder_make_private(const char *path, Error *error);

/* What follows the last slash. */
const char *path_name(const char *path);
/* Each gives a new string. */
char *path_folder(const char *path);
/* `path` itself if that is absolute. */
char *path_join(const char *folder, const char *path);
/* With links followed, if the file exists. */
char *path_absolute(const char *path);
/* How to get to `path` from `folder`. Both are absolute, without `.` or `..`. */
char *path_relative(const char *folder, const char *path);

/* Where a user's history and last routes are kept between runs: $XDG_STATE_HOME/planscope or
 * ~/.local/state/planscope, as a new string. It need not exist. NULL if there is no home. */
char *state_folder(void);
