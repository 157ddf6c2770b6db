#include "tui/navigator.h"

#include "command/render/page.h"

#include <string.h>

static const double SETTLE_SECONDS = 0.08;

void navigator_init(Navigator *navigator, Schedule *schedule, bool recovers) {
    *navigator = (Navigator){.schedule = schedule,
                             .position = schedule_position(schedule),
                             .recovers = recovers,
                             .ordered_horizon = NO_ID};
}

void navigator_free(Navigator *navigator) {
    schedule_free(navigator->schedule);
    free(navigator->plan_text);
    pager_close(&navigator->pager);
    prompt_free(&navigator->prompt);
    free(navigator->now.plans);
    free(navigator->before.plans);
    free(navigator->warnings);
    offer_free(&navigator->offer);
    free(navigator->message);
    error_clear(&navigator->failure);
}

void navigator_say(Navigator *navigator, Ink ink, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *message = text_vformat(format, arguments);
    va_end(arguments);
    const bool fits = !strchr(message, '\n') && text_columns(message) + 2 <= terminal_width();
    if (!fits && ink == INK_BAD) {
        pager_open(&navigator->pager, "Not done", message);
        return;
    }
    free(navigator->message);
    navigator->message = message;
    navigator->message_ink = ink;
}

void navigator_order(Navigator *navigator, char *line, const char *report, ...) {
    va_list arguments;
    va_start(arguments, report);
    UserOrder order = {{.kind = JOB_COMMAND}, .report = text_vformat(report, arguments)};
    order.line = line;
    va_end(arguments);
    schedule_order(navigator->schedule, order);
}

const Command *command_of_line(const char *line) {
    line += strspn(line, " ");
    char *name = mem_strndup(line, strcspn(line, " "));
    const Command *command = command_find(name);
    free(name);
    return command;
}

void navigator_run(Navigator *navigator, const char *line, bool quiet) {
    const Command *command = command_of_line(line);
    schedule_order(navigator->schedule, (UserOrder){{.kind = JOB_COMMAND},
                                                    mem_strdup(line),
                                                    quiet ? mem_strdup("") : NULL,
                                                    .may_reread = !command || command->moves});
}

void navigator_open(Navigator *navigator, Settings settings, const char *resume_path) {
    const WorkerJob job = {JOB_OPEN, .settings = settings, .resume_path = resume_path};
    schedule_order(navigator->schedule, (UserOrder){job, mem_strdup("reading the task"),
                                                    mem_strdup(""), .may_reread = true});
}

void navigator_settle(Navigator *navigator) {
    navigator->settles_at = budget_now() + SETTLE_SECONDS;
}

void navigator_ask_write(Navigator *navigator, const Plan *plan) {
    Text text = {0};
    plan_write(navigator->position->task, plan, &text);
    free(navigator->plan_text);
    navigator->plan_text = text_take(&text);
    prompt_open(&navigator->prompt, PROMPT_WRITE, "sas_plan");
}

const char *kind_flags(AtomKind kind) {
    static const char *const flags[2][2] = {{"", " --timed"}, {" --facts", " --facts --timed"}};
    return flags[kind.facts][kind.timed];
}

const Answer *navigator_facets(Navigator *navigator, Urgency urgency) {
    return schedule_ask(navigator->schedule, urgency, "facets%s", kind_flags(navigator->kind));
}

const char *navigator_count(Navigator *navigator) {
    /* Once the circuit is there, the count costs next to nothing. */
    const bool ready = navigator->position->circuit == CIRCUIT_READY;
    const Answer *count =
        schedule_ask(navigator->schedule, ready ? URGENCY_FIRST : URGENCY_COUNT, "count");
    return json_string_value(json_object_get(count->result, "count"));
}

char *command_on_file(const char *command, const char *path) {
    const char quote = strchr(path, '"') ? '\'' : '"';
    return text_format("%s %c%s%c", command, quote, path, quote);
}

static void note_warnings(Navigator *navigator) {
    free(navigator->warnings);
    navigator->warnings = mem_strdup(session_warnings(schedule_session(navigator->schedule)));
}

static void task_opened(Navigator *navigator, const WorkerJob *job) {
    free(navigator->before.plans);
    navigator->before = (Headline){0};
    if (*navigator->warnings && job->resume_path)
        pager_open(&navigator->pager, "Resumed", mem_strdup(navigator->warnings));
    else if (*navigator->warnings)
        navigator_say(navigator, INK_NOTICE, "The files drew warnings; view 6 shows them.");
    if (!job->resume_path && navigator->recovers)
        navigator->offer = recovery_find(session_space(schedule_session(navigator->schedule)));
}

static void report_success(Navigator *navigator, const UserOrder *order, const json_t *result) {
    if (order->job.kind == JOB_OPEN)
        task_opened(navigator, &order->job);
    else if (true_at(result, "task_changed") || json_array_size(json_object_get(result, "dropped")))
        pager_show_result(&navigator->pager, string_at(result, "command"), result);
    else if (order->report && json_is_false(json_object_get(result, "shortest")))
        navigator_say(navigator, INK_NOTICE, "Finished, but a shorter way is not ruled out.");
    else if (order->report && *order->report)
        navigator_say(navigator, INK_GOOD, "%s", order->report);
    else if (!order->report && result)
        pager_show_result(&navigator->pager, order->line, result);
}

static void report_failure(Navigator *navigator, const UserOrder *order, Outcome *outcome) {
    if (!navigator->position->problem_name) {
        error_move(&navigator->failure, &outcome->error);
        navigator->quit = true;
    } else if (!order->report && outcome->error.kind == ERROR_REFUSED) {
        pager_show_refusal(&navigator->pager, order->line, outcome);
    } else {
        navigator_say(navigator, outcome->error.kind == ERROR_CANCELLED ? INK_NOTICE : INK_BAD,
                      "%s", outcome->error.message);
    }
}

/* A command that only moves needs no page, for the screen itself shows where it led. */
static bool only_moves(const json_t *result) {
    const Command *command = command_find(string_at(result, "command"));
    return command && command->moves && command->argument != ARGUMENT_FILE &&
           strcmp(command->name, "reload") != 0;
}

void navigator_collect(Navigator *navigator) {
    Receipt receipt;
    if (!schedule_collect(navigator->schedule, &receipt))
        return;
    Outcome *outcome = &receipt.outcome;
    if (outcome->changed) {
        free(navigator->before.plans);
        navigator->before = navigator->now;
        navigator->now = (Headline){0};
        if (receipt.order.may_reread)
            note_warnings(navigator);
    }
    if (!schedule_has_orders(navigator->schedule))
        navigator->ordered_horizon = NO_ID;
    /* The file that a command wrote may have been the terminal itself. */
    if (json_object_get(outcome->result, "file"))
        terminal_forget();
    navigator->quit |= outcome->quit;
    if (outcome->error.kind != ERROR_NONE)
        report_failure(navigator, &receipt.order, outcome);
    else if (!receipt.order.report && outcome->changed && only_moves(outcome->result))
        navigator_say(navigator, INK_GOOD, "Done: %s", receipt.order.line);
    else
        report_success(navigator, &receipt.order, outcome->result);
    if (receipt.unsaved.kind != ERROR_NONE && !navigator->warned_unsaved) {
        navigator->warned_unsaved = true;
        navigator_say(navigator, INK_BAD, "The route is not being kept for recovery: %s",
                      receipt.unsaved.message);
    }
    receipt_free(&receipt);
}
