/* Chooses among the three ways in: the full screen, the prompt and a batch run. */
#include "base/system/machine.h"
#include "base/text/unicode.h"
#include "cli/console.h"
#include "cli/line_editor.h"
#include "cli/many.h"
#include "cli/runner.h"
#include "cli/watchdog.h"
#include "tui/teaching/proofread.h"
#include "tui/terminal/signals.h"
#include "tui/tui.h"

#include <locale.h>
#include <signal.h>
#include <unistd.h>

static int refuse_usage(const Options *options, Error *error) {
    const int status = console_fail(options, "usage", error);
    fputs("Try 'planscope --help' for more information.\n", stderr);
    return status;
}

static int ask_for_task(const Options *options) {
    Error error = {0};
    error_set(&error, ERROR_INPUT,
              "no task was given: name a PDDL problem, or try --example NAME or --tutorial");
    const int status = console_fail(options, "usage", &error);
    usage_print_examples(stderr);
    return status;
}

static bool wants_screen(const Options *options) {
    /* The screen offers the problems of one folder to choose from. */
    const bool opens = !options->several || options->paths.count == 1;
    return options->lesson ||
           (opens && !options_give_work(options) && !options->repl && !options->json &&
            isatty(STDIN_FILENO) && console_is_terminal(STDOUT_FILENO));
}

static int run_screen(const Options *options) {
    const TuiOptions screen = {
        .settings = options->settings,
        .resume_path = options->resume_path,
        .lesson = options->lesson,
        .time_limit = options->time_limit,
        .memory_limit = options->memory_limit,
        .give_up = watchdog_give_up_stuck,
    };
    if (options->colour != COLOUR_AUTO)
        setenv("NO_COLOR", options->colour == COLOUR_NEVER ? "1" : "", true);
    Error error = {0};
    return tui_run(&screen, &error) ? 0 : console_fail(options, "open", &error);
}

static int check_lesson(const Options *options) {
    Budget budget;
    budget_init(&budget, NULL, options->time_limit, options->memory_limit);
    Text solutions = {0};
    Error error = {0};
    const bool ok =
        lesson_proofread(options->checked_lesson, options->settings, &budget, &solutions, &error);
    char *safe = unicode_safe_lines(text_string(&solutions));
    fputs(safe, stdout);
    console_flush();
    free(safe);
    text_free(&solutions);
    return ok ? 0 : console_fail(options, "open", &error);
}

static void run_task(Runner *runner, bool prompting) {
    const Options *options = runner->options;
    watchdog_start(options, !runner->interactive);
    runner_open(runner);
    batch_run_scripts(runner);
    if (runner->finished)
        return;
    if (options->plan_file) {
        runner_write_plan(runner);
    } else if (prompting) {
        prompt_run(runner);
    } else if (!options->scripts.count) {
        batch_run_input(runner);
        if (!runner->command_count && !runner->status && !options->json && !options->quiet)
            console_say(
                options,
                session_space(runner->session)
                    ? "the task was read, but no command was given; try -c info"
                    : "the domain was read, but no problem and no command were given; try -c lint");
    }
}

static int run_commands(Options *options) {
    const bool prompting = options->repl || (!options_give_work(options) && isatty(STDIN_FILENO));
    if (!options_name_task(options) && (prompting || !options->scripts.count || options->plan_file))
        return ask_for_task(options);
    Error error = {0};
    if (options->several && prompting) {
        error_set(&error, ERROR_INPUT,
                  "several problems, or a folder, need commands to run on each; try -c summary");
        return refuse_usage(options, &error);
    }
    Runner runner = {.options = options, .conversing = batch_is_conversation(options)};
    runner.interactive = prompting || runner.conversing;
    batch_read_scripts(&runner);
    if (!runner.finished && (!options->several || many_fork(options, &runner)))
        run_task(&runner, prompting);
    runner_finish(&runner);
    return runner.status;
}

static int act(Options *options) {
    if (options->print)
        options->print(stdout);
    else if (options->partial_line)
        usage_print_completions(options->partial_line, stdout);
    else if (options->checked_lesson)
        return check_lesson(options);
    else
        return wants_screen(options) ? run_screen(options) : run_commands(options);
    console_flush();
    return 0;
}

static void restore_terminal(void) {
    signals_restore_terminal();
    line_editor_abandon();
}

int main(int count, char **arguments) {
    machine_setup(arguments[0]);
    watchdog_setup(restore_terminal);
    setlocale(LC_CTYPE, "");
    /* A closed pipe and a file that may not grow are errors to handle, not reasons to die. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    static Options options; /* the watchdog's thread reads them until the process ends */
    Error error = {0};
    const bool parsed = options_parse(count, arguments, &options, &error);
    const int status = console_finish(parsed ? act(&options) : refuse_usage(&options, &error));
    options_free(&options);
    watchdog_finish();
    return status;
}
