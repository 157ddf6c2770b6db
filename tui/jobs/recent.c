#include "tui/jobs/recent.h"

#include "base/system/file.h"
#include "read/bundled.h"

#include <sys/stat.h>

enum { MOST_RECENT = 5 };

static bool is_lasting_file(const char *path) {
    struct stat status;
    return !strpbrk(path, "\n") && stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

/* The file has three lines for each task: its problem, its domain (or nothing) and its title. */
FoundTasks recent_tasks(void) {
    FoundTasks tasks = {0};
    char *folder = state_folder(), *text = NULL;
    char *path = folder ? path_join(folder, "recent") : NULL;
    Error error = {0};
    for (char *rest = path && read_text_file(path, &text, &error) ? text : NULL; rest;) {
        const char *problem = strsep(&rest, "\n"), *domain = strsep(&rest, "\n");
        const char *title = strsep(&rest, "\n");
        if (title && is_lasting_file(problem) && (!*domain || is_lasting_file(domain)))
            VECTOR_PUSH(tasks, (FoundTask){mem_strdup(problem), *domain ? mem_strdup(domain) : NULL,
                                           mem_strdup(title)});
    }
    error_clear(&error);
    free(text);
    free(path);
    free(folder);
    return tasks;
}

static bool is_bundled(const char *path) {
    char *data = bundled_path("."), *folder = path_absolute(data);
    const bool inside = strncmp(path, folder, strlen(folder)) == 0 && path[strlen(folder)] == '/';
    free(folder);
    free(data);
    return inside;
}

void recent_note(const LoadedTask *loaded) {
    char *folder = state_folder(), *problem = path_absolute(loaded->problem_path);
    char *domain = loaded->domain_path ? path_absolute(loaded->domain_path) : mem_strdup("");
    Error error = {0};
    if (folder && is_lasting_file(problem) && !is_bundled(problem) &&
        folder_make_private(folder, &error)) {
        Text text = {0};
        text_printf(&text, "%s\n%s\n%s · %s\n", problem, domain, loaded->task->problem_name,
                    loaded->task->domain_name);
        FoundTasks earlier = recent_tasks();
        size_t count = 1;
        VECTOR_EACH (task, earlier)
            if (strcmp(task->problem_path, problem) != 0 && count++ < MOST_RECENT)
                text_printf(&text, "%s\n%s\n%s\n", task->problem_path,
                            task->domain_path ? task->domain_path : "", task->title);
        char *path = path_join(folder, "recent");
        if (!file_write(path, text_string(&text), &error))
            error_clear(&error);
        free(path);
        found_tasks_free(&earlier);
        text_free(&text);
    }
    error_clear(&error);
    free(domain);
    free(problem);
    free(folder);
}
