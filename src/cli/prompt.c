/* The prompt: one command at a time, where no failure ends the session. */

#include "base/system/thread.h"
#include "cli/line_editor.h"
#include "cli/runner.h"
#include "cli/watchdog.h"
#include "command/render/figures.h"

#include <unistd.h>

/* While the prompt waits for a line, the circuit is compiled and the best plan shortened. */
typedef struct {
    Session *session;
    Budget budget;
    Thread thread;
} Background;

static bool has_circuit_ahead(Session *session) {
    return portfolio_compiles_ahead(space_portfolio(session_space(session))) &&
           session_circuit_status(session) == CIRCUIT_PENDING;
}

static void work_ahead(void *argument) {
    Background *background = argument;
    Session *session = background->session;
    Error error = {0};
    /* A command that needs the circuit meets the same error, and reports it. */
    if (has_circuit_ahead(session) &&
        !session_work_ahead(session, true, &background->budget, &error) && error_outgrew(&error))
        error_clear(&error);
    if (error.kind != ERROR_NONE ||
        !session_work_ahead(session, false, &background->budget, &error))
        error_clear(&error);
}

static bool has_work_ahead(Session *session) {
    Space *space = session_space(session);
    const LengthBounds bounds = portfolio_bounds(space_portfolio(space), space_constraints(space));
    return (bounds.at_most != NO_ID && bounds.at_least < bounds.at_most) ||
           has_circuit_ahead(session);
}

static char *read_line(const Runner *runner) {
    const Space *space = session_space(runner->session);
    const size_t entries = space_route(space)->count, aside = space_set_aside(space)->count;
    const Phrase prompt = aside     ? phrase("planscope [%zu, %zu set aside]> ", entries, aside)
                          : entries ? phrase("planscope [%zu]> ", entries)
                                    : phrase("planscope> ");
    const Task *task = space_task(space);
    Background background = {.session = runner->session};
    budget_init(&background.budget, NULL, runner->options->time_limit,
                runner->options->memory_limit);
    background.budget.threads = space_settings(space)->threads;
    const bool works = has_work_ahead(runner->session) &&
                       thread_start(&background.thread, work_ahead, &background);
    char *line = line_editor_read(prompt.text, task);
    if (works) {
        budget_cancel(&background.budget);
        thread_join(&background.thread);
        mem_recover();
    }
    return line;
}

/* False unless that is proved within a moment. */
static bool has_no_plan(Space *space, Budget *budget, Error *error) {
    Budget moment;
    budget_extra(&moment, budget, EFFORT_MOMENT);
    PlanScope scope;
    bool exists;
    return space_known_horizon(space, &(uint32_t){0}) &&
           space_scope(space, &moment, &scope, error) &&
           any_plan_with(space_portfolio(space), scope, NULL, &moment, &exists, error) && !exists;
}

static void greet(Runner *runner) {
    Space *space = session_space(runner->session);
    Budget *budget = watchdog_begin("open");
    Error error = {0}; /* a command that it matters to meets it again */
    const bool no_plan = session_seek_horizon(runner->session, PROOF_EFFORT, budget, &error) &&
                         has_no_plan(space, budget, &error);
    error_clear(&error);
    watchdog_end();
    runner_run(runner, "info", NULL);
    uint32_t length;
    printf("\n%s\n`help` lists the commands, and Tab completes.\n",
           no_plan ? "Try `why`, `lint` or `goals`."
           : space_provisional(space, &length)
               ? "Try `plan`, `next`, `facets` or `count`. Each says what is proved so far."
           : space_known_horizon(space, &length)
               ? "Try `facets`, `landmarks` or `count`, and then `require` or `forbid`."
               : "No plan is found yet. Try `plan`, `horizon best` or `next --so-far 1`.");
}

/* The horizon never moves by itself, so a better plan is only mentioned, once. */
static void mention_better_plan(const Runner *runner, uint32_t *mentioned) {
    const uint32_t best = session_better_length(runner->session);
    if (runner->options->json || runner->options->quiet || best == NO_ID || best == *mentioned)
        return;
    printf("A plan of %u steps has been found. `horizon best again` moves the horizon there.\n",
           best);
    *mentioned = best;
}

void prompt_run(Runner *runner) {
    runner->at_prompt = true;
    runner->status = 0;
    line_editor_start();
    if (isatty(STDIN_FILENO) && !runner->options->json && !runner->options->quiet)
        greet(runner);
    char *line;
    uint32_t mentioned = NO_ID;
    while (!runner->finished && (line = read_line(runner))) {
        batch_run_text(runner, line); /* pasted text may hold several lines */
        free(line);
        if (!runner->finished)
            mention_better_plan(runner, &mentioned);
    }
}
