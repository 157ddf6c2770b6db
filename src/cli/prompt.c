#include "cli/prompt.h"

#include "base/thread.h"
#include "cli/batch.h"
#include "cli/line_editor.h"
#include "cli/watch.h"

#include <signal.h>
#include <unistd.h>

/* While the user thinks, the circuit is compiled, so that counts are there when they are wanted. */
typedef struct {
    Session *session;
    Budget budget;
    Thread thread;
} Background;

static void compile(void *argument) {
    Background *background = argument;
    Error error = {0};
    /* A command that needs the circuit meets the same error, and reports it. */
    if (!session_compile(background->session, &background->budget, &error))
        error_clear(&error);
}

static void background_start(Background *background, const Runner *runner) {
    background->session = runner->session;
    if (!portfolio_compiles_ahead(space_portfolio(session_space(runner->session))) ||
        session_circuit_status(runner->session) != CIRCUIT_PENDING)
        return;
    budget_init(&background->budget, NULL, runner->options->time_limit,
                runner->options->memory_limit);
    thread_start(&background->thread, compile, background);
}

static void background_stop(Background *background) {
    if (!background->thread.running)
        return;
    budget_cancel(&background->budget);
    thread_join(&background->thread);
    mem_recover();
}

static char *read_line(const Runner *runner) {
    const Space *space = session_space(runner->session);
    const size_t entries = space_route(space)->count;
    char *prompt = entries ? text_format("planscope [%zu]> ", entries) : mem_strdup("planscope> ");
    const Task *task = space_task(space);
    Background background = {0};
    background_start(&background, runner);
    char *line = line_editor_read(prompt, task);
    background_stop(&background);
    free(prompt);
    return line;
}

/* False also where a moment is not enough to tell. */
static bool has_no_plan(const Runner *runner) {
    static const double MOMENT = 0.3;
    Budget budget;
    budget_init(&budget, NULL, MOMENT, runner->options->memory_limit);
    Outcome outcome = command_run(runner->session, "exists", &(Request){.budget = &budget});
    const bool none = json_is_false(json_object_get(outcome.result, "exists"));
    outcome_free(&outcome);
    return none;
}

static void greet(Runner *runner) {
    const bool no_plan = has_no_plan(runner);
    runner_run(runner, "info", NULL);
    printf("\n%s\n`help` lists the commands, and Tab completes.\n",
           no_plan ? "Try `why`, `lint` or `goals`."
                   : "Try `facets`, `landmarks` or `count`, and then `require` or `forbid`.");
}

void prompt_run(Runner *runner) {
    watch_start(runner->options, WATCH_INTERACTIVE);
    runner->at_prompt = true;
    runner->status = 0;
    line_editor_start();
    if (isatty(STDIN_FILENO) && !runner->options->json && !runner->options->quiet)
        greet(runner);
    char *line;
    while (!runner->finished && (line = read_line(runner))) {
        batch_run_text(runner, line); /* pasted text may hold several lines */
        free(line);
    }
}
