/* Chooses among the three ways in: the full screen, the prompt and a batch run. */
#include "base/sanitizers.h"
#include "base/system/machine.h"
#include "cli/console.h"
#include "cli/line_editor.h"
#include "cli/runner.h"
#include "cli/watchdog.h"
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
    return options->lesson || (!options->scripts.count && !options->repl && !options->json &&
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

static int run_commands(const Options *options) {
    const bool scripted = options->scripts.count > 0;
    const bool prompting = options->repl || (!scripted && isatty(STDIN_FILENO));
    if (!options_name_task(options) && (prompting || !scripted))
        return ask_for_task(options);
    Runner runner = {.options = options, .conversing = batch_is_conversation(options)};
    runner.interactive = prompting || runner.conversing;
    watchdog_start(options, !runner.interactive);
    batch_open_and_run(&runner);
    if (prompting && !runner.finished) {
        prompt_run(&runner);
    } else if (!scripted && !runner.finished) {
        batch_run_input(&runner);
        if (!runner.command_count && !runner.status && !options->json && !options->quiet)
            fputs("planscope: the task was read, but no command was given; try -c info\n", stderr);
    }
    /* Freeing a large plan space takes long, and at exit serves only the search for leaks. */
    if (UNDER_SANITIZER)
        session_free(runner.session);
    return runner.status;
}

static int act(const Options *options) {
    if (options->print)
        options->print(stdout);
    else if (options->partial_line)
        usage_print_completions(options->partial_line, stdout);
    else
        return wants_screen(options) ? run_screen(options) : run_commands(options);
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
