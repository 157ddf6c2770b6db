#include "cli/runner.h"

#include "cli/console.h"
#include "cli/line_editor.h"
#include "cli/watchdog.h"
#include "space/recovery.h"

#include <unistd.h>

static void raise_status(Runner *runner, int status) {
    if (status > runner->status)
        runner->status = status;
}

void runner_fail(Runner *runner, const char *stage, Error *error) {
    raise_status(runner, console_fail(runner->options, stage, error));
    runner->finished = true;
}

void runner_open(Runner *runner) {
    const Options *options = runner->options;
    if (!options_name_task(options))
        return;
    Error error = {0};
    const bool opened = session_open(&options->settings, options->resume_path,
                                     watchdog_begin("open"), &runner->session, &error);
    watchdog_end();
    if (!opened)
        runner_fail(runner, "open", &error);
    else if (!options->quiet)
        console_tell("%s", session_warnings(runner->session));
}

/* The progress line is gone by now, and what it said last may be all that the wait has earned. */
static void tell_progress(const Budget *budget) {
    char progress[PROGRESS_LENGTH];
    budget_progress(budget, progress);
    if (*progress)
        console_tell("planscope: stopped at: %s\n", progress);
}

static void handle_failure(Runner *runner, const Error *error, const Budget *budget,
                           const char *origin) {
    /* A command may also run out of a time of its own, such as that of --so-far. */
    const bool stopped = error->kind == ERROR_CANCELLED ||
                         (error->kind == ERROR_TIME && budget_seconds_left(budget) <= 0);
    /* A program that has the error as JSON may never read stderr, which would fill and block us. */
    if (!runner->conversing || !runner->options->json) {
        console_complain(error, origin);
        if (stopped && !runner->options->quiet)
            tell_progress(budget);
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

void runner_run(Runner *runner, const char *line, const char *origin) {
    const Printer printer = {.out = stdout,
                             .json = runner->options->json,
                             .style = console_style(runner->options),
                             .before_output = watchdog_hide_progress};
    Request request = {.printer = &printer,
                       .report_change = runner->at_prompt,
                       .ask_first = runner->at_prompt && isatty(STDIN_FILENO)};
    Outcome outcome = run_watched(runner, line, &request);
    if (outcome.would_replace && may_replace(&outcome.error)) {
        outcome_free(&outcome);
        request.ask_first = false;
        outcome = run_watched(runner, line, &request);
    } else if (outcome.would_replace) {
        error_set(&outcome.error, outcome.error.kind, "nothing was written");
    }
    if (outcome.changed && runner->interactive)
        recovery_note(session_space(runner->session));
    runner->command_count += outcome.result != NULL;
    if (outcome.error.kind && !outcome.output_closed)
        handle_failure(runner, &outcome.error, request.budget, origin);
    if (outcome.quit || outcome.output_closed || ferror(stdout) || watchdog_signalled())
        runner->finished = true;
    outcome_free(&outcome);
}
