#include "cli/runner.h"

#include "base/sanitizers.h"
#include "base/system/file.h"
#include "cli/console.h"
#include "cli/line_editor.h"
#include "cli/watchdog.h"
#include "command/commands.h"
#include "command/handlers/checking/commands.h"
#include "space/recovery.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>

static const char NAME_MARK[] = "{}";

static void raise_status(Runner *runner, int status) {
    if (status > runner->status)
        runner->status = status;
}

void runner_fail(Runner *runner, const char *stage, Error *error) {
    raise_status(runner, console_fail(runner->options, stage, error));
    runner->finished = true;
}

char *runner_problem_name(const char *path) {
    const char *file = path_name(path), *dot = strrchr(file, '.');
    char *name = mem_strndup(path, dot && dot > file ? (size_t)(dot - path) : strlen(path));
    for (char *at = name; *at; at++) {
        const unsigned char byte = (unsigned char)*at;
        if (at > name && strchr("/-.", byte))
            *at = byte == '.' ? '.' : '-';
        else if (isascii(byte) && !isalnum(byte))
            *at = '_';
    }
    return name;
}

static bool open_session(Runner *runner, Budget *budget, Error *error) {
    const Options *options = runner->options;
    const char *path = options->settings.first_path;
    if (!runner->interactive && options->paths.count == 1 && !options->several &&
        path_holds_domain_alone(path))
        return session_open_domain(path, budget, &runner->session, error);
    if (!runner->interactive && !options->resume_path && batch_only_checks(runner))
        return session_open_for_checks(&options->settings, budget, &runner->session, error);
    return session_open(&options->settings, options->resume_path, budget, &runner->session, error);
}

void runner_open(Runner *runner) {
    const Options *options = runner->options;
    if (!options_name_task(options))
        return;
    Error error = {0};
    Budget *budget = watchdog_begin("open");
    const bool opened = open_session(runner, budget, &error);
    watchdog_end();
    if (!opened)
        runner_fail(runner, "open", &error);
    else if (!options->quiet)
        console_tell("%s", session_warnings(runner->session));
    const char *problem = opened ? session_loaded(runner->session)->problem_path : NULL;
    if (problem && !runner->interactive && !runner->problem_name)
        runner->problem_name = runner_problem_name(path_name(problem));
}

void runner_finish(Runner *runner) {
    if (runner->headed)
        putchar('\n');
    if (runner->to_parent)
        fclose(runner->to_parent);
    strings_free(&runner->script_texts);
    text_free(&runner->input);
    free(runner->problem_name);
    /* Freeing a large plan space takes long, and at exit serves only the search for leaks. */
    if (UNDER_SANITIZER)
        session_free(runner->session);
}

/* The progress line is gone by now, and what it said last may be all that the wait has earned. */
static void tell_progress(const Options *options, const Budget *budget) {
    char progress[PROGRESS_LENGTH];
    budget_progress(budget, progress);
    if (*progress)
        console_say(options, "stopped at: %s", progress);
}

static void handle_failure(Runner *runner, const Error *error, const Budget *budget,
                           const char *origin) {
    /* A command may also run out of a time of its own, such as that of --so-far. */
    const bool stopped = error->kind == ERROR_CANCELLED ||
                         (error->kind == ERROR_TIME && budget_seconds_left(budget) <= 0);
    /* A program that has the error as JSON may never read stderr, which would fill and block us. */
    if (!runner->conversing || !runner->options->json) {
        console_complain(runner->options, error, origin);
        if (stopped && !runner->options->quiet)
            tell_progress(runner->options, budget);
    }
    if (!runner->at_prompt)
        raise_status(runner, error_exit_status(error));
    /* In a batch run the time limit and Ctrl-C are for the whole run. */
    if (!runner->at_prompt && !runner->conversing && (stopped || !runner->options->keep_going))
        runner->finished = true;
}

static bool may_replace(const Error *question) {
    char *prompt = text_format("%s. Replace it? (y/n) ", question->message);
    const bool yes = line_editor_confirm(prompt);
    free(prompt);
    return yes;
}

static Outcome run_watched(Runner *runner, const char *line, Request *request) {
    const Command *command = command_of_line(line);
    request->budget = watchdog_begin(command ? command->name : "");
    const Outcome outcome = command_run(runner->session, line, request);
    watchdog_end();
    return outcome;
}

/* The text with the problem's name for each mark, as a new string. */
static char *with_problem_name(const Runner *runner, const char *text) {
    Text named = {0};
    for (const char *mark; runner->problem_name && (mark = strstr(text, NAME_MARK));
         text = mark + strlen(NAME_MARK))
        text_printf(&named, "%.*s%s", (int)(mark - text), text, runner->problem_name);
    text_append(&named, text);
    return text_take(&named);
}

/* Whether a file that the text names is the same one for several problems. */
static bool shares_files(const Runner *runner, const char *text) {
    const char *mark = strstr(text, NAME_MARK);
    return runner->options->several && (!mark || mark > text + strcspn(text, ";"));
}

static void tell_parent(const Runner *runner, const json_t *report) {
    json_dumpf(report, runner->to_parent, JSON_ENCODE_ANY);
    fputc('\n', runner->to_parent);
    fflush(runner->to_parent);
}

/* For an answer that is about to come, which the problem's heading precedes. */
static Printer begin_answer(Runner *runner) {
    const Options *options = runner->options;
    if (options->several && !options->json && !runner->headed) {
        Text heading = {0};
        page_write(&(Page){&heading, console_style(options)}, TONE_STRONG,
                   "==> %s <==", options->problem_file);
        puts(text_string(&heading));
        fflush(stdout);
        text_free(&heading);
        runner->headed = true;
    }
    return (Printer){.out = stdout,
                     .json = options->json,
                     .style = console_style(options),
                     .problem_file = options->problem_file,
                     .before_output = watchdog_hide_progress};
}

/* Frees the outcome. */
static void conclude(Runner *runner, Outcome *outcome, const Budget *budget, const char *origin) {
    if (outcome->changed && runner->interactive)
        recovery_note(session_space(runner->session));
    runner->command_count += outcome->result != NULL;
    if (outcome->error.kind && !outcome->output_closed)
        handle_failure(runner, &outcome->error, budget, origin);
    const bool is_unread = outcome->output_closed || ferror(stdout);
    if (is_unread && runner->to_parent)
        tell_parent(runner, json_null());
    if (outcome->quit || is_unread || watchdog_signalled())
        runner->finished = true;
    outcome_free(outcome);
}

void runner_run(Runner *runner, const char *line, const char *origin) {
    const Command *command = command_of_line(line);
    const bool is_row = runner->to_parent && !runner->options->json && command == &SUMMARY_COMMAND;
    const char first = line[strspn(line, " \t")];
    const Printer printer = is_row || !first || first == ';' ? (Printer){0} : begin_answer(runner);
    Request request = {.printer = printer.out ? &printer : NULL,
                       .report_change = runner->at_prompt,
                       .ask_first = runner->at_prompt && isatty(STDIN_FILENO),
                       .shares_files = shares_files(runner, line)};
    char *named = with_problem_name(runner, line);
    Outcome outcome = run_watched(runner, named, &request);
    if (outcome.would_replace && may_replace(&outcome.error)) {
        outcome_free(&outcome);
        request.ask_first = false;
        outcome = run_watched(runner, named, &request);
    } else if (outcome.would_replace) {
        error_set(&outcome.error, outcome.error.kind, "nothing was written");
    }
    free(named);
    if (is_row && !outcome.error.kind)
        tell_parent(runner, outcome.result);
    conclude(runner, &outcome, request.budget, origin);
}

void runner_write_plan(Runner *runner) {
    const Printer printer = begin_answer(runner);
    char *path = with_problem_name(runner, runner->options->plan_file);
    const Request request = {.budget = watchdog_begin(PLAN_FILE_COMMAND.name),
                             .printer = &printer,
                             .shares_files = shares_files(runner, runner->options->plan_file)};
    Outcome outcome = command_invoke(
        runner->session, &(Invocation){.command = &PLAN_FILE_COMMAND, .argument = path}, &request);
    watchdog_end();
    free(path);
    conclude(runner, &outcome, request.budget, NULL);
}
