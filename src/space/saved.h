/* The saved-route file: a version line, `key value` lines, and `end`. docs/json.md describes it. */
#pragma once

#include "space/space.h"

typedef struct {
    char *domain_path; /* NULL where one file holds everything */
    char *problem_path;
    size_t domain_line, problem_line; /* that name them, if it was read from a file */
    uint64_t fingerprint;
    Settings settings; /* read without paths */
    Entries entries;   /* detached */
} SavedRoute;

/* The file's text. It names the task's files from `folder`, which is absolute; from "/" it gives
 * their absolute paths. */
char *saved_route_text(const Space *space, const char *folder);
/* `path` names the file in messages, and paths in the text are taken from its folder. */
MUST_CHECK bool saved_route_parse(const char *path, const char *text, SavedRoute *saved,
                                  Error *error);
/* The same from a file. After a failure of either, there is nothing to free. */
MUST_CHECK bool saved_route_read(const char *path, SavedRoute *saved, Error *error);
void saved_route_free(SavedRoute *saved);
