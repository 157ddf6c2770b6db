#include "tui/jobs/recovery.h"

#include "base/system/file.h"
#include "base/system/state_folder.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>
#include <xxhash.h>

/* A task is known by where its files are, so that its route outlives an edit. */
static char *route_path(const char *folder, const LoadedTask *loaded) {
    const char *const files[] = {loaded->problem_path, loaded->domain_path};
    Text identity = {0};
    for (size_t i = 0; i < COUNT_OF(files) && files[i]; i++) {
        char *absolute = path_absolute(files[i]);
        text_printf(&identity, "%s\n", absolute);
        free(absolute);
    }
    const uint64_t hash = XXH3_64bits(identity.items, identity.count);
    text_free(&identity);
    return text_format("%s/%016" PRIx64 ".route", folder, hash);
}

void recovery_save(const Space *space, Error *error) {
    char *folder = state_folder();
    if (!folder) {
        error_set(error, ERROR_SYSTEM, "neither XDG_STATE_HOME nor HOME is set");
        return;
    }
    char *path = route_path(folder, space_loaded(space));
    if (space_route(space)->count == 0)
        unlink(path);
    else if (folder_make_private(folder, error) && space_save(space, path, error))
        error_clear(error);
    free(path);
    free(folder);
}

static void summarise(char *saved, Text *summary) {
    const char *const shown[] = {"horizon", entry_verb(ENTRY_REQUIRE), entry_verb(ENTRY_FORBID),
                                 entry_verb(ENTRY_STEP)};
    for (const char *line; (line = strsep(&saved, "\n"));)
        for (size_t i = 0; i < COUNT_OF(shown); i++)
            if (strncmp(line, shown[i], strlen(shown[i])) == 0)
                text_printf(summary, "%s\n", line);
}

char *recovery_find(const Space *space, Text *summary) {
    char *folder = state_folder(), *saved = NULL;
    char *path = folder ? route_path(folder, space_loaded(space)) : NULL;
    Error error = {0};
    if (path && read_text_file(path, &saved, &error)) {
        summarise(saved, summary);
    } else {
        free(path);
        path = NULL;
    }
    error_clear(&error);
    free(saved);
    free(folder);
    return path;
}
