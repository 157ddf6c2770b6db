#include "read/task_files.h"

#include "base/system/file.h"
#include "base/text/strings.h"
#include "base/text/unicode.h"
#include "read/source.h"

#include <dirent.h>
#include <strings.h>
#include <sys/stat.h>

/* These keep a listing quick in any folder. */
enum { HEAD_BYTES = 16 << 10, WHOLE_BYTES = 64 << 20, MOST_FILES = 5000, NAMED_DEPTH = 2 };

typedef struct {
    char *path;
    char *defined_domain, *problem, *named_domain; /* each NULL if the file has none */
    char *usual_domain; /* the file that read_task would take for a problem; may be NULL */
    bool sas;
    bool undecoded; /* listed all the same, so that opening it says why */
} TaskFile;

typedef VECTOR(TaskFile) TaskFiles;

/* The next bracket or word outside comments, folded, as a new string. "" at the end. */
static char *next_token(const char **text) {
    const char *at = *text;
    while (*(at += strspn(at, " \n")) == ';')
        at += strcspn(at, "\n");
    const size_t length = *at == '(' || *at == ')' ? 1 : strcspn(at, " \n();");
    *text = at + length;
    return unicode_fold(at, length);
}

static void note_definitions(const char *text, TaskFile *file) {
    bool in_title = false; /* the list after `define` is being read */
    for (char *token, *previous = NULL;; previous = token) {
        token = next_token(&text);
        char **name = NULL;
        if (!previous)
            file->sas = strcmp(token, "begin_version") == 0;
        else if (strcmp(previous, ":domain") == 0)
            name = &file->named_domain;
        else if (in_title && strcmp(previous, "domain") == 0)
            name = &file->defined_domain;
        else if (in_title && strcmp(previous, "problem") == 0)
            name = &file->problem;
        if (name && !*name && !strchr("()", *token))
            *name = mem_strdup(token);
        in_title = !name && *token != ')' && (in_title || strcmp(token, "define") == 0);
        free(previous);
        if (!*token) {
            free(token);
            return;
        }
    }
}

/* What cannot be opened is no task file. */
static TaskFile examine(const char *path, size_t most_bytes) {
    TaskFile file = {.path = mem_strdup(path)};
    struct stat status;
    FILE *stream = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "r") : NULL;
    if (!stream)
        return file;
    const size_t size = (size_t)status.st_size < most_bytes ? (size_t)status.st_size : most_bytes;
    char *bytes = mem_alloc(size + 1, 1);
    Source *source;
    Error error = {0};
    if (source_decode(path, bytes, fread(bytes, 1, size, stream), &source, &error)) {
        note_definitions(source->text, &file);
        source_free(source);
    }
    file.undecoded = error.kind == ERROR_INPUT;
    error_clear(&error);
    free(bytes);
    fclose(stream);
    return file;
}

static void task_file_free(TaskFile *file) {
    free(file->path);
    free(file->defined_domain);
    free(file->problem);
    free(file->named_domain);
    free(file->usual_domain);
}

static bool is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static bool holds_problem(const TaskFile *file) {
    return file->problem || file->sas;
}

/* A problem may follow a long domain, or a long comment. */
static TaskFile examine_for_problem(const char *path) {
    TaskFile file = examine(path, HEAD_BYTES);
    if (holds_problem(&file))
        return file;
    task_file_free(&file);
    return examine(path, WHOLE_BYTES);
}

bool path_holds_domain_alone(const char *path) {
    TaskFile file = examine_for_problem(path);
    const bool alone = file.defined_domain && !file.problem;
    task_file_free(&file);
    return alone;
}

bool path_leaves_problem_open(const char *path) {
    return path_holds_domain_alone(path) || is_folder(path);
}

static int compare_naturally(const struct dirent **first, const struct dirent **second) {
    return natural_compare((*first)->d_name, (*second)->d_name);
}

static bool may_be_task(const char *name) {
    const char *dot = strrchr(name, '.');
    return dot && (strcasecmp(dot, ".pddl") == 0 || strcasecmp(dot, ".sas") == 0);
}

static void gather(const char *folder, unsigned depth, size_t most, TaskFiles *files) {
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, NULL, compare_naturally);
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        char *path = path_join(folder, name);
        const bool wanted = *name != '.' && files->count < most;
        if (wanted && depth && is_folder(path))
            gather(path, depth - 1, most, files);
        else if (wanted && may_be_task(name))
            VECTOR_PUSH(*files, examine(path, HEAD_BYTES));
        free(path);
        free(entries[i]);
    }
    free(entries);
}

static bool belongs_to(const TaskFile *problem, const TaskFile *domain) {
    return problem->named_domain && domain->defined_domain &&
           strcmp(problem->named_domain, domain->defined_domain) == 0;
}

/* For a problem whose domain has none of the usual file names: one that is called as it says, and
 * whose path begins most like its own. */
static const char *unusual_domain(const TaskFile *problem, const TaskFiles *files) {
    const char *best = NULL;
    size_t best_shared = 0;
    for (size_t i = 0; !problem->usual_domain && i < files->count; i++) {
        const char *path = files->items[i].path;
        size_t shared = 0;
        while (path[shared] && path[shared] == problem->path[shared])
            shared++;
        if (belongs_to(problem, &files->items[i]) && (!best || shared > best_shared)) {
            best = path;
            best_shared = shared;
        }
    }
    return best;
}

static void find_usual_domain(TaskFile *file) {
    Text tried = {0};
    char *path = file->problem ? find_domain_file(file->path, file->named_domain, &tried) : NULL;
    file->usual_domain = path ? path_absolute(path) : NULL;
    free(path);
    text_free(&tried);
}

FoundTasks tasks_find(const char *path, unsigned depth) {
    TaskFile given = examine(path, HEAD_BYTES);
    const bool for_domain = !is_folder(path);
    char *folder = for_domain ? path_folder(path) : mem_strdup(path);
    TaskFiles files = {0};
    gather(folder, depth, MOST_FILES, &files);
    char *absolute = path_absolute(path);
    bool any_named = false, any_usual = false;
    VECTOR_EACH (file, files) {
        find_usual_domain(file);
        any_named |= belongs_to(file, &given);
        any_usual |= file->usual_domain && strcmp(file->usual_domain, absolute) == 0;
    }
    FoundTasks tasks = {0};
    VECTOR_EACH (file, files) {
        if (file->undecoded) {
            VECTOR_PUSH(tasks,
                        (FoundTask){mem_strdup(file->path), NULL, mem_strdup("not UTF-8 text")});
            continue;
        }
        const bool whole = file->sas || file->defined_domain;
        /* Each test counts only if some problem passes it: the domain may be a renamed copy. */
        const bool foreign =
            whole || (any_named && !belongs_to(file, &given)) ||
            (any_usual && file->usual_domain && strcmp(file->usual_domain, absolute) != 0);
        if (!holds_problem(file) || (for_domain && foreign))
            continue;
        const char *domain = for_domain ? path : whole ? NULL : unusual_domain(file, &files);
        VECTOR_PUSH(tasks, (FoundTask){mem_strdup(file->path), domain ? mem_strdup(domain) : NULL,
                                       text_format("%s%s%s", file->problem ? file->problem : "",
                                                   file->named_domain ? " · " : "",
                                                   file->named_domain ? file->named_domain : "")});
    }
    VECTOR_EACH (file, files)
        task_file_free(file);
    VECTOR_FREE(files);
    task_file_free(&given);
    free(absolute);
    free(folder);
    return tasks;
}

void found_tasks_free(FoundTasks *tasks) {
    VECTOR_EACH (task, *tasks) {
        free(task->problem_path);
        free(task->domain_path);
        free(task->title);
    }
    VECTOR_FREE(*tasks);
}

bool paths_name_several(const Paths *paths) {
    bool several = paths->count > 2;
    VECTOR_EACH (path, *paths)
        several = several || is_folder(*path);
    if (several || paths->count < 2)
        return several;
    TaskFile a = examine(paths->items[0], HEAD_BYTES), b = examine(paths->items[1], HEAD_BYTES);
    /* Tools give a file that holds everything both as the domain and as the problem. */
    const bool repeated = (a.defined_domain || b.defined_domain) && a.problem && b.problem &&
                          strcmp(a.problem, b.problem) == 0 &&
                          (!a.defined_domain || !b.defined_domain || file_is_same(a.path, b.path));
    several = holds_problem(&a) && holds_problem(&b) && !repeated;
    task_file_free(&a);
    task_file_free(&b);
    return several;
}

/* `domain` is the one that the user gave, or NULL. */
static void add_named(const char *path, const char *domain, FoundTasks *tasks) {
    TaskFiles files = {0};
    if (is_folder(path))
        gather(path, NAMED_DEPTH, SIZE_MAX, &files);
    else
        VECTOR_PUSH(files, examine_for_problem(path));
    VECTOR_EACH (file, files) {
        if (!holds_problem(file) && path_holds_domain_alone(file->path))
            continue;
        find_usual_domain(file);
        const char *its_domain = file->sas || file->defined_domain ? NULL
                                 : domain                          ? domain
                                                                   : unusual_domain(file, &files);
        VECTOR_PUSH(*tasks, (FoundTask){.problem_path = mem_strdup(file->path),
                                        .domain_path = its_domain ? mem_strdup(its_domain) : NULL});
    }
    VECTOR_EACH (file, files)
        task_file_free(file);
    VECTOR_FREE(files);
}

bool tasks_named(const Paths *paths, FoundTasks *tasks, Error *error) {
    const char *domain = NULL;
    VECTOR_EACH (path, *paths) {
        if (!path_holds_domain_alone(*path))
            continue;
        if (domain && !file_is_same(domain, *path))
            return FAIL(error, ERROR_INPUT,
                        "a run takes one domain, and '%s' is a second; name only problems or "
                        "folders, and each problem's domain is found beside it",
                        *path);
        domain = *path;
    }
    VECTOR_EACH (path, *paths) {
        const size_t before = tasks->count;
        add_named(*path, domain, tasks);
        if (tasks->count == before && is_folder(*path))
            return FAIL(error, ERROR_INPUT, "found no .pddl or .sas file with a problem in %s",
                        *path);
    }
    return tasks->count || FAIL(error, ERROR_INPUT, "no problem was given with the domain");
}
