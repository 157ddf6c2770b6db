#include "tui/teaching/lesson.h"

#include "base/system/file.h"
#include "base/text/spelling.h"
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
#define BLANKS " \t"
#define FENCE "```"

typedef struct {
    Lesson *lesson;
    const char *folder;
    Text *prose;       /* where text now goes */
    unsigned line;     /* from 1 */
    const char *place; /* within that line, of what is being read */
    unsigned fence;    /* the line that began a block of verbatim text, or 0 */
    bool is_foreign;   /* the task's problem is neither bundled nor in the lesson's folder */
} LessonReader;

static LessonPage *current_page(const LessonReader *reader) {
    return &VECTOR_LAST(reader->lesson->pages);
}

/* Takes over the path, for as long as the lesson lives. */
static const char *keep_path(const LessonReader *reader, char *path) {
    VECTOR_PUSH(reader->lesson->paths, path);
    return path;
}

/* ---- The task ---- */

/* A page that names a task is not about the student's copy of an earlier one. */
static bool leave_copy(LessonPage *page, Error *error) {
    page->in_copy = false;
    return !page->reference || FAIL(error, ERROR_INPUT, "the task must stand before @reference");
}

static bool read_example(LessonReader *reader, char *name, Error *error) {
    Example example;
    if (!leave_copy(current_page(reader), error) || !example_find(name, &example, error))
        return false;
    Settings *task = &current_page(reader)->task;
    task->first_path = keep_path(reader, mem_strdup(example.domain_path));
    task->second_path = keep_path(reader, mem_strdup(example.problem_path));
    task->sequential = example.sequential;
    reader->is_foreign = false;
    const bool ok = horizon_parse(example.horizon ? example.horizon : "+0", &task->horizon, error);
    example_free(&example);
    return ok;
}

/* With links followed. The errors of a file that is no task would quote it. */
static bool find_file(LessonReader *reader, const char *name, const char **path, bool *is_foreign,
                      Error *error) {
    *path = keep_path(reader, path_join(reader->folder, name));
    char *real = path_absolute(*path), *folder = path_absolute(reader->folder);
    char *relative = path_relative(folder, real);
    const char *dot = strrchr(real, '.');
    const bool is_task = dot && (strcasecmp(dot, ".pddl") == 0 || strcasecmp(dot, ".sas") == 0);
    *is_foreign = strncmp(relative, "../", strlen("../")) == 0;
    free(real);
    free(folder);
    free(relative);
    return (is_task || FAIL(error, ERROR_INPUT, "this must be a .pddl or .sas file")) &&
           (file_has_content(*path) || FAIL(error, ERROR_INPUT, "%s is missing or empty", *path));
}

static bool find_own_file(LessonReader *reader, const char *name, const char **path, Error *error) {
    bool is_foreign;
    return find_file(reader, name, path, &is_foreign, error) &&
           (!is_foreign || FAIL(error, ERROR_INPUT, "%s is outside the lesson's folder", name));
}

static bool read_task_file(LessonReader *reader, char *name, Error *error) {
    LessonPage *page = current_page(reader);
    page->task = (Settings){.sequential = page->task.sequential};
    return leave_copy(page, error) &&
           find_file(reader, name, &page->task.first_path, &reader->is_foreign, error);
}

static bool read_domain(LessonReader *reader, char *name, Error *error) {
    Settings *task = &current_page(reader)->task;
    if (!task->first_path)
        return FAIL(error, ERROR_INPUT, "@domain needs an @example or a @task before it");
    task->second_path = task->second_path ? task->second_path : task->first_path;
    return leave_copy(current_page(reader), error) &&
           find_own_file(reader, name, &task->first_path, error);
}

static bool read_horizon(LessonReader *reader, char *horizon, Error *error) {
    return horizon_parse(horizon, &current_page(reader)->task.horizon, error);
}

static bool read_view(LessonReader *reader, char *line, Error *error) {
    LessonPage *page = current_page(reader);
    const char *name = strsep(&line, BLANKS);
    page->view = ROUTE_TAB;
    while (page->view >= 0 && strcasecmp(name, key_scope_name(VIEWS[page->view]->scope)) != 0)
        page->view--;
    if (page->view < 0)
        return FAIL(error, ERROR_INPUT, "there is no view '%s'", name);
    page->shows_facts = line;
    return !line || strcasecmp(line + strspn(line, BLANKS), "facts") == 0 ||
           FAIL(error, ERROR_INPUT, "only 'facts' can follow the name of a view");
}

/* A lesson from someone else must not read or write the student's files. */
static bool read_do(LessonReader *reader, char *line, Error *error) {
    VECTOR_PUSH(current_page(reader)->commands, line);
    return command_check_fileless(line, error);
}

static bool read_withhold(LessonReader *reader, char *what, Error *error) {
    current_page(reader)->withholds_fixes = strcmp(what, "fixes") == 0;
    return key_is_among(what, "fixes nothing") ||
           FAIL(error, ERROR_INPUT, "@withhold takes 'fixes' or 'nothing'");
}

/* ---- What the student is to do ---- */

bool lesson_page_has_goal(const LessonPage *page) {
    return page->until_command || page->until_key || page->reference || page->question.command;
}

/* Only @until and @until-key go together. */
static bool check_sole_goal(const LessonPage *page, bool is_until, Error *error) {
    const bool has_other =
        is_until ? page->reference || page->question.command : lesson_page_has_goal(page);
    return !has_other || FAIL(error, ERROR_INPUT, "this page has an exercise already");
}

static bool read_until(LessonReader *reader, char *line, Error *error) {
    current_page(reader)->until_command = line;
    return check_sole_goal(current_page(reader), true, error) &&
           command_check_fileless(line, error) &&
           (command_of_line(line) == &ASSERT_COMMAND ||
            FAIL(error, ERROR_INPUT, "@until takes an assert command"));
}

static bool read_key(LessonReader *reader, char *key, Error *error) {
    current_page(reader)->until_key = key;
    for (KeyScope scope = 0; scope < SCOPE_COUNT; scope++)
        if (key_request(scope, key) != REQUEST_NONE)
            return check_sole_goal(current_page(reader), true, error);
    return FAIL(error, ERROR_INPUT, "'%s' is no key of the navigator", key);
}

static char *trimmed(char *text) {
    for (char *end = strchr(text, '\0'); end > text && strchr(BLANKS, end[-1]);)
        *--end = '\0';
    return text + strspn(text, BLANKS);
}

static bool read_ask(LessonReader *reader, char *line, Error *error) {
    LessonPage *page = current_page(reader);
    if (!check_sole_goal(page, false, error))
        return false;
    char *arrow = strstr(line, "->");
    if (arrow) {
        *arrow = '\0';
        page->question.path = trimmed(arrow + strlen("->"));
    }
    page->question.command = trimmed(line);
    return command_check_fileless(line, error);
}

static bool read_ask_one(LessonReader *reader, char *line, Error *error) {
    current_page(reader)->question.any_one = true;
    return read_ask(reader, line, error);
}

static bool read_choices(LessonReader *reader, char *list, Error *error) {
    LessonQuestion *question = &current_page(reader)->question;
    if (!question->command)
        return FAIL(error, ERROR_INPUT, "@choices needs an @ask before it");
    for (char *choice; (choice = strsep(&list, ","));) {
        reader->place = choice = trimmed(choice);
        if (!*choice || strings_have(&question->choices, choice))
            return FAIL(error, ERROR_INPUT, "this choice is empty, or given twice");
        VECTOR_PUSH(question->choices, mem_strdup(choice));
    }
    return question->choices.count > 1 ||
           FAIL(error, ERROR_INPUT, "@choices takes two or more, with commas between them");
}

/* Makes a path absolute, so that `compare` takes it for the very file that was checked. */
static bool pin_path(LessonReader *reader, const char **path, Error *error) {
    *path = keep_path(reader, path_absolute(*path));
    return !strpbrk(*path, "\"\n") ||
           FAIL(error, ERROR_INPUT, "an exercise's paths cannot hold a \" or a line end");
}

static bool read_reference(LessonReader *reader, char *name, Error *error) {
    LessonPage *page = current_page(reader);
    if (!page->task.second_path)
        return FAIL(error, ERROR_INPUT, "@reference needs an @example or a @domain before it");
    if (reader->is_foreign)
        return FAIL(error, ERROR_INPUT, "the @task of an exercise must be in the lesson's folder");
    page->in_copy = true;
    return check_sole_goal(page, false, error) &&
           find_own_file(reader, name, &page->reference, error) &&
           pin_path(reader, &page->reference, error) &&
           pin_path(reader, &page->task.second_path, error);
}

/* ---- Text ---- */

static bool starts_line(const Text *prose) {
    return prose->count == 0 || VECTOR_LAST(*prose) == '\n';
}

/* Lines run on until a blank one. `This` is something to type, and *this* is a term. */
static void read_text(Text *prose, const char *line) {
    if (!starts_line(prose))
        text_append(prose, *line ? " " : "\n");
    while (*line) {
        const size_t plain = strcspn(line, "`*\t");
        unicode_append_safe(prose, line, plain);
        line += plain;
        const char *end = *line && *line != '\t' ? strchr(line + 1, *line) : NULL;
        if (end) {
            text_append(prose, *line == '`' ? HEADING : STRONG);
            unicode_append_safe(prose, line + 1, (size_t)(end - line - 1));
            text_append(prose, PLAIN);
            line = end + 1;
        } else if (*line) {
            text_append_bytes(prose, *line == '\t' ? " " : line, 1);
            line++;
        }
    }
}

static void read_verbatim(Text *prose, char *line) {
    text_append(prose, ACCENT);
    for (const char *part; (part = strsep(&line, "\t"));) {
        unicode_append_safe(prose, part, strlen(part));
        text_append(prose, line ? "  " : "\n");
    }
}

/* Text now goes there. */
static bool divert_text(LessonReader *reader, Text *prose, const char *text, Error *error) {
    reader->prose = prose;
    read_text(prose, text);
    return lesson_page_has_goal(current_page(reader)) ||
           FAIL(error, ERROR_INPUT,
                "this needs an @until, @until-key, @ask or @reference before it");
}

static bool read_done(LessonReader *reader, char *text, Error *error) {
    return divert_text(reader, &current_page(reader)->done_prose, text, error);
}

static bool read_hint(LessonReader *reader, char *text, Error *error) {
    LessonPage *page = current_page(reader);
    VECTOR_PUSH(page->hints, (Text){0});
    return divert_text(reader, &VECTOR_LAST(page->hints), text, error);
}

/* ---- Lines ---- */

static bool read_directive(LessonReader *reader, char *line, Error *error) {
    static const struct {
        const char *name;
        bool (*read)(LessonReader *reader, char *argument, Error *error);
    } directives[] = {
        {"@example", read_example},     {"@task", read_task_file},
        {"@domain", read_domain},       {"@horizon", read_horizon},
        {"@view", read_view},           {"@do", read_do},
        {"@withhold", read_withhold},   {"@until", read_until},
        {"@until-key", read_key},       {"@ask", read_ask},
        {"@ask-one", read_ask_one},     {"@choices", read_choices},
        {"@reference", read_reference}, {"@hint", read_hint},
        {"@done", read_done},
    };
    const size_t length = strcspn(line, BLANKS);
    char *argument = trimmed(line + length), *name = mem_strndup(line, length);
    Spelling spelling = {.word = name};
    size_t i = 0;
    for (; i < COUNT_OF(directives) && strcmp(name, directives[i].name) != 0; i++)
        spelling_offer(&spelling, directives[i].name);
    if (i == COUNT_OF(directives) && spelling_plausible(&spelling))
        error_set(error, ERROR_INPUT, "there is no directive '%s'; did you mean '%s'?", name,
                  spelling.best);
    else if (i == COUNT_OF(directives))
        error_set(error, ERROR_INPUT, "there is no directive '%s'", name);
    free(name);
    if (i == COUNT_OF(directives))
        return false;
    if (!*argument)
        return FAIL(error, ERROR_INPUT, "%s needs something after it", line);
    reader->place = argument;
    return directives[i].read(reader, argument, error);
}

static void begin_page(LessonReader *reader, const char *title) {
    LessonPage page = {.title = title, .line = reader->line, .view = -1};
    if (reader->lesson->pages.count) {
        page.task = current_page(reader)->task;
        page.in_copy = current_page(reader)->in_copy;
        page.withholds_fixes = current_page(reader)->withholds_fixes;
    }
    VECTOR_PUSH(reader->lesson->pages, page);
    reader->prose = &current_page(reader)->prose;
}

static bool is_heading(const char *line, const char *marks) {
    return strncmp(line, marks, strlen(marks)) == 0 && strspn(line + strlen(marks), BLANKS);
}

static bool read_line(LessonReader *reader, char *whole, Error *error) {
    char *line = trimmed(whole);
    reader->place = line;
    if (reader->prose && strncmp(line, FENCE, strlen(FENCE)) == 0) {
        reader->fence = reader->fence ? 0 : reader->line;
        read_text(reader->prose, "");
    } else if (reader->fence) {
        read_verbatim(reader->prose, whole);
    } else if (*line == ';' || (!*line && !reader->prose)) {
        return true;
    } else if (is_heading(line, "##")) {
        begin_page(reader, trimmed(line + 2));
    } else if (is_heading(line, "#")) {
        reader->lesson->title = trimmed(line + 1);
    } else if (!reader->prose) {
        return FAIL(error, ERROR_INPUT, "expected '## TITLE' to begin a page");
    } else if (*line == '@') {
        return read_directive(reader, line, error);
    } else {
        read_text(reader->prose, line);
    }
    return true;
}

static bool refuse_at(const Lesson *lesson, unsigned line, size_t column, const char *message,
                      Error *error) {
    return FAIL(error, ERROR_INPUT, "%s:%u:%zu: error: %s", lesson->path, line, column, message);
}

static bool read_lines(const char *path, Lesson *lesson, Error *error) {
    LessonReader reader = {.lesson = lesson};
    lesson->path = keep_path(&reader, mem_strdup(path));
    reader.folder = keep_path(&reader, path_folder(path));
    for (char *text = lesson->text, *line; (line = strsep(&text, "\n"));) {
        reader.line++;
        if (!read_line(&reader, line, error))
            return refuse_at(lesson, reader.line, (size_t)(reader.place - line) + 1, error->message,
                             error);
    }
    if (reader.fence)
        return refuse_at(lesson, reader.fence, 1, "no " FENCE " ends this block", error);
    if (!lesson->title || lesson->pages.count == 0 || !lesson->pages.items[0].task.first_path)
        return refuse_at(lesson, 1, 1,
                         "a lesson needs a '# TITLE', and a first page with @example or @task",
                         error);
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
        read_text_file(path, &lesson->text, error) && read_lines(path, lesson, error);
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
        VECTOR_EACH (hint, page->hints)
            text_free(hint);
        VECTOR_FREE(page->hints);
        VECTOR_FREE(page->commands);
        strings_free(&page->question.choices);
    }
    VECTOR_FREE(lesson->pages);
    strings_free(&lesson->paths);
    free(lesson->text);
    *lesson = (Lesson){0};
}

Settings lesson_page_task(const LessonPage *page, Settings settings) {
    settings.first_path = page->task.first_path;
    settings.second_path = page->task.second_path;
    settings.horizon = page->task.horizon;
    /* The screen must not pick another horizon than the question is about. */
    settings.horizon.chosen |= page->question.command != NULL;
    settings.sequential |= page->task.sequential;
    return settings;
}

char *lesson_page_script(const LessonPage *page, const char *last) {
    Text script = {0};
    VECTOR_EACH (command, page->commands)
        text_printf(&script, "%s\n", *command);
    text_append(&script, last ? last : "");
    return text_take(&script);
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
