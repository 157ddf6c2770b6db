#include "tui/teaching/lesson.h"

#include "base/system/file.h"
#include "base/text/unicode.h"
#include "command/commands.h"
#include "read/bundled.h"
#include "read/read.h"
#include "tui/views/tabs.h"

#include <dirent.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#define SUFFIX ".lesson"

typedef struct {
    Lesson *lesson;
    const char *folder;
    Text *prose; /* where text now goes */
} LessonReader;

static LessonPage *current_page(const LessonReader *reader) {
    return &VECTOR_LAST(reader->lesson->pages);
}

/* Takes over the path, for as long as the lesson lives. */
static const char *keep_path(const LessonReader *reader, char *path) {
    VECTOR_PUSH(reader->lesson->paths, path);
    return path;
}

static bool read_example(LessonReader *reader, const char *name, Error *error) {
    Example example;
    if (!example_find(name, &example, error))
        return false;
    Settings *task = &current_page(reader)->task;
    task->first_path = keep_path(reader, mem_strdup(example.domain_path));
    task->second_path = keep_path(reader, mem_strdup(example.problem_path));
    task->sequential = example.sequential;
    const bool ok = horizon_parse(example.horizon ? example.horizon : "+0", &task->horizon, error);
    example_free(&example);
    return ok;
}

/* The errors of a file that is no task would quote it. */
static bool read_task_file(LessonReader *reader, const char *path, Error *error) {
    Settings *task = &current_page(reader)->task;
    *task = (Settings){keep_path(reader, path_join(reader->folder, path)),
                       .sequential = task->sequential};
    char *real = path_absolute(task->first_path);
    const char *dot = strrchr(real, '.');
    const bool is_task = dot && (strcasecmp(dot, ".pddl") == 0 || strcasecmp(dot, ".sas") == 0);
    free(real);
    return is_task || FAIL(error, ERROR_INPUT, "@task takes a .pddl or .sas file");
}

static bool read_horizon(LessonReader *reader, const char *horizon, Error *error) {
    return horizon_parse(horizon, &current_page(reader)->task.horizon, error);
}

static bool read_view(LessonReader *reader, const char *name, Error *error) {
    for (int view = 0; view <= ROUTE_TAB; view++) {
        if (strcasecmp(name, key_scope_name(VIEWS[view]->scope)) == 0) {
            current_page(reader)->view = view;
            return true;
        }
    }
    return FAIL(error, ERROR_INPUT, "there is no view '%s'", name);
}

/* A lesson from someone else must not read or write the student's files. */
static bool read_do(LessonReader *reader, const char *line, Error *error) {
    VECTOR_PUSH(current_page(reader)->commands, line);
    return command_check_fileless(line, error);
}

static bool read_until(LessonReader *reader, const char *line, Error *error) {
    current_page(reader)->until_command = line;
    return command_check_fileless(line, error) &&
           (command_of_line(line) == &ASSERT_COMMAND ||
            FAIL(error, ERROR_INPUT, "@until takes an assert command"));
}

static bool read_key(LessonReader *reader, const char *key, Error *error) {
    current_page(reader)->until_key = key;
    for (KeyScope scope = 0; scope < SCOPE_COUNT; scope++)
        if (key_request(scope, key) != REQUEST_NONE)
            return true;
    return FAIL(error, ERROR_INPUT, "'%s' is no key of the navigator", key);
}

/* Lines run on until a blank one. `This` is something to type, and *this* is a term. */
static void read_text(Text *prose, const char *line) {
    const bool starts = prose->count == 0 || prose->items[prose->count - 1] == '\n';
    if (!starts)
        text_append(prose, *line ? " " : "\n");
    while (*line) {
        const size_t plain = strcspn(line, "`*");
        unicode_append_safe(prose, line, plain);
        line += plain;
        const char *end = *line ? strchr(line + 1, *line) : NULL;
        if (end) {
            text_append(prose, *line == '`' ? HEADING : STRONG);
            unicode_append_safe(prose, line + 1, (size_t)(end - line - 1));
            text_append(prose, PLAIN);
            line = end + 1;
        } else if (*line) {
            text_append_bytes(prose, line++, 1);
        }
    }
}

static bool read_done(LessonReader *reader, const char *text, Error *error) {
    LessonPage *page = current_page(reader);
    reader->prose = &page->done_prose;
    read_text(reader->prose, text);
    return page->until_command || page->until_key ||
           FAIL(error, ERROR_INPUT, "@done needs an @until or an @until-key before it");
}

static bool read_directive(LessonReader *reader, const char *line, Error *error) {
    static const struct {
        const char *name;
        bool (*read)(LessonReader *reader, const char *argument, Error *error);
    } directives[] = {
        {"@example", read_example}, {"@task", read_task_file}, {"@horizon", read_horizon},
        {"@view", read_view},       {"@do", read_do},          {"@until", read_until},
        {"@until-key", read_key},   {"@done", read_done},
    };
    const size_t length = strcspn(line, " ");
    const char *argument = line + length + strspn(line + length, " ");
    for (size_t i = 0; i < COUNT_OF(directives); i++) {
        if (strlen(directives[i].name) != length || strncmp(line, directives[i].name, length) != 0)
            continue;
        if (!*argument)
            return FAIL(error, ERROR_INPUT, "%s needs something after it", line);
        return directives[i].read(reader, argument, error);
    }
    return FAIL(error, ERROR_INPUT, "there is no directive '%.*s'", (int)length, line);
}

static void begin_page(LessonReader *reader, const char *title) {
    LessonPage page = {.title = title, .view = -1};
    if (reader->lesson->pages.count)
        page.task = current_page(reader)->task;
    VECTOR_PUSH(reader->lesson->pages, page);
    reader->prose = &current_page(reader)->prose;
}

static bool read_line(LessonReader *reader, const char *line, Error *error) {
    if (*line == ';' || (!*line && !reader->prose))
        return true;
    if (strncmp(line, "## ", 3) == 0)
        begin_page(reader, line + 3);
    else if (strncmp(line, "# ", 2) == 0)
        reader->lesson->title = line + 2;
    else if (!reader->prose)
        return FAIL(error, ERROR_INPUT, "expected '## TITLE' to begin a page");
    else if (*line == '@')
        return read_directive(reader, line, error);
    else
        read_text(reader->prose, line);
    return true;
}

static bool read_lines(const char *path, char *text, Lesson *lesson, Error *error) {
    char *folder = path_folder(path);
    LessonReader reader = {lesson, folder, NULL};
    bool ok = true;
    unsigned number = 0;
    for (char *line; ok && (line = strsep(&text, "\n")); number++) {
        for (char *end = strchr(line, '\0'); end > line && end[-1] == ' ';)
            *--end = '\0';
        ok = read_line(&reader, line + strspn(line, " "), error);
    }
    free(folder);
    if (!ok)
        return FAIL(error, ERROR_INPUT, "%s:%u:1: error: %s", path, number, error->message);
    if (!lesson->title || lesson->pages.count == 0 || !lesson->pages.items[0].task.first_path)
        return FAIL(
            error, ERROR_INPUT,
            "%s:1:1: error: a lesson needs a '# TITLE', and a first page with @example or @task",
            path);
    return true;
}

static bool is_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && !S_ISDIR(status.st_mode);
}

bool lesson_read(const char *name, Lesson *lesson, Error *error) {
    *lesson = (Lesson){0};
    char *file = text_format("lessons/%s" SUFFIX, name);
    char *bundled = bundled_path(file);
    const char *path = is_file(bundled) ? bundled : name;
    const bool ok =
        (is_file(path) || FAIL(error, ERROR_INPUT, "'%s' is neither a lesson nor a file", name)) &&
        read_text_file(path, &lesson->text, error) && read_lines(path, lesson->text, lesson, error);
    if (!ok)
        lesson_free(lesson);
    free(bundled);
    free(file);
    return ok;
}

void lesson_free(Lesson *lesson) {
    VECTOR_EACH (page, lesson->pages) {
        text_free(&page->prose);
        text_free(&page->done_prose);
        VECTOR_FREE(page->commands);
    }
    VECTOR_FREE(lesson->pages);
    strings_free(&lesson->paths);
    free(lesson->text);
    *lesson = (Lesson){0};
}

Strings lesson_names(void) {
    Strings names = {0};
    char *folder = bundled_path("lessons");
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        const char *suffix = strrchr(name, '.');
        if (suffix && strcmp(suffix, SUFFIX) == 0)
            VECTOR_PUSH(names, mem_strndup(name, (size_t)(suffix - name)));
        free(entries[i]);
    }
    free(entries);
    free(folder);
    return names;
}
