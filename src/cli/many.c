#include "cli/many.h"

#include "base/system/file.h"
#include "cli/console.h"
#include "cli/watchdog.h"
#include "command/call.h"
#include "command/handlers/checking/summary.h"
#include "explain/remark.h"

#include <errno.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* By exit status, for the table. */
static const char *const FAILURES[] = {"", "failed", "error", "not finished"};

typedef struct {
    size_t shared;   /* the length of the folder with which all paths begin */
    Strings names;   /* of the problems that were begun, all different */
    Strings failed;  /* their paths, less that folder */
    json_t *rows;    /* for page_summaries */
    bool summarised; /* some row has a summary */
    bool is_unread;  /* nobody reads the output any more */
} ManyProblems;

static size_t shared_folder_length(const FoundTasks *tasks) {
    const char *first = tasks->items[0].problem_path;
    size_t length = strlen(first);
    VECTOR_EACH (task, *tasks)
        while (length &&
               (first[length - 1] != '/' || strncmp(task->problem_path, first, length) != 0))
            length--;
    return length;
}

static void name_next(ManyProblems *many, const FoundTask *task) {
    char *plain = runner_problem_name(task->problem_path + many->shared), *name = mem_strdup(plain);
    for (unsigned copy = 2; strings_have(&many->names, name); copy++) {
        free(name);
        name = text_format("%s-%u", plain, copy);
    }
    VECTOR_PUSH(many->names, name);
    free(plain);
}

/* Reads until the process has ended. */
static void take_reports(ManyProblems *many, FILE *reports) {
    for (json_t *report;
         (report = json_loadf(reports, JSON_DECODE_ANY | JSON_DISABLE_EOF_CHECK, NULL));) {
        many->is_unread |= json_is_null(report);
        many->summarised |= json_is_object(report);
        if (json_is_object(report))
            json_array_append(many->rows, report);
        json_decref(report);
    }
}

/* Runs the problem of the options, and gives its exit status. In the new process it returns at
 * once, and the runner has its way to the parent. */
static int run_apart(ManyProblems *many, Runner *runner) {
    Error error = {0};
    int ends[2] = {-1, -1};
    const pid_t child = pipe(ends) == 0 ? watchdog_fork() : -1;
    if (child < 0) {
        error_set(&error, ERROR_SYSTEM, "cannot start a process: %s", strerror(errno));
        close(ends[0]);
        close(ends[1]);
        return console_fail(runner->options, "open", &error);
    }
    close(ends[child ? 1 : 0]);
    if (!child) {
        runner->to_parent = fdopen(ends[1], "w");
        return 0;
    }
    FILE *reports = fdopen(ends[0], "r");
    take_reports(many, reports);
    fclose(reports);
    const int ending = watchdog_wait();
    if (WIFEXITED(ending))
        return WEXITSTATUS(ending);
    error_set(&error, ERROR_CANCELLED, "not finished: its process was ended by signal %d",
              WTERMSIG(ending));
    if (!watchdog_signalled())
        return console_fail(runner->options, "run", &error);
    const int status = error_exit_status(&error);
    error_clear(&error);
    return status;
}

/* The problem's rows begin at `first`. It gets one also without a summary. */
static void label_rows(ManyProblems *many, size_t first, const char *label, int status) {
    if (json_array_size(many->rows) == first)
        json_array_append_new(many->rows, json_object());
    const char *failure = (size_t)status < COUNT_OF(FAILURES) ? FAILURES[status] : "error";
    for (size_t i = first; i < json_array_size(many->rows); i++)
        json_object_update_new(
            json_array_get(many->rows, i),
            json_pack("{soss}", "problem", json_text(label), "failure", failure));
    if (status)
        VECTOR_PUSH(many->failed, mem_strdup(label));
}

static void sum_up(const ManyProblems *many, const Options *options) {
    Text text = {0};
    if (many->summarised && !many->is_unread) {
        page_summaries(&(Page){&text, console_style(options)}, many->rows);
        fputs(text_string(&text), stdout);
        console_flush();
        text_free(&text);
    }
    strings_write(&many->failed, &text);
    if (watchdog_signalled())
        console_say(options, "stopped at problem %zu of %zu", many->names.count,
                    options->tasks.count);
    else if (many->failed.count)
        console_say(options, "%zu of %zu problem%s failed: %s", many->failed.count,
                    many->names.count, plural(many->names.count), text_string(&text));
    text_free(&text);
}

static void choose_problem(Options *options, const FoundTask *task) {
    /* The watchdog may read the name until the process ends. */
    static json_t *shown;
    json_decref(shown);
    shown = task ? json_text(task->problem_path) : NULL;
    options->problem_file = json_string_value(shown);
    if (task)
        settings_set_files(&options->settings, task->domain_path, task->problem_path);
}

bool many_fork(Options *options, Runner *runner) {
    Error error = {0};
    if (!tasks_named(&options->paths, &options->tasks, &error)) {
        runner_fail(runner, "usage", &error);
        return false;
    }
    ManyProblems many = {.shared = shared_folder_length(&options->tasks), .rows = json_array()};
    int highest = 0;
    VECTOR_EACH (task, options->tasks) {
        const size_t first_row = json_array_size(many.rows);
        name_next(&many, task);
        choose_problem(options, task);
        const int status = run_apart(&many, runner);
        if (runner->to_parent) {
            runner->problem_name = VECTOR_POP(many.names);
            break;
        }
        label_rows(&many, first_row, task->problem_path + many.shared, status);
        highest = status > highest ? status : highest;
        if (many.is_unread || watchdog_signalled())
            break;
    }
    if (!runner->to_parent) {
        choose_problem(options, NULL);
        sum_up(&many, options);
        runner->status = highest;
    }
    strings_free(&many.names);
    strings_free(&many.failed);
    json_decref(many.rows);
    return runner->to_parent;
}
