#include "tui/navigator.h"

#include "command/render/page.h"
#include "task/plan_text.h"
#include "tui/terminal/terminal.h"

#include <string.h>

static const double HOLD_SECONDS = 0.08;

void header_counts_clear(HeaderCounts *counts) {
    free(counts->plans);
    *counts = (HeaderCounts){0};
}

void navigator_free(Navigator *navigator) {
    navigator_answer(navigator, false);
    left_routes_free(&navigator->offer.routes);
    free(navigator->plan_text);
    pager_close(&navigator->pager);
    prompt_free(&navigator->prompt);
    header_counts_clear(&navigator->now);
    header_counts_clear(&navigator->before);
    free(navigator->warnings);
    file_watch_free(&navigator->watch);
    free(navigator->message);
    error_clear(&navigator->failure);
    outcome_free(&navigator->apart);
}

Dialog *navigator_open_dialog(Navigator *navigator, char *prose, const char *yes, const char *no) {
    navigator_answer(navigator, false);
    navigator->dialog = (Dialog){.yes = yes, .no = no};
    navigator->dialog.prose = prose;
    return &navigator->dialog;
}

void navigator_answer(Navigator *navigator, bool yes) {
    VECTOR_EACH (order, navigator->dialog.orders) {
        if (yes)
            schedule_order(navigator->schedule, *order);
        else
            order_free(order);
    }
    VECTOR_FREE(navigator->dialog.orders);
    free(navigator->dialog.prose);
    navigator->dialog = (Dialog){0};
}

void navigator_say(Navigator *navigator, Ink ink, const char *format, ...) {
    FORMATTED(message, format);
    const bool fits = !strchr(message, '\n') && text_columns(message) + 2 <= terminal_width();
    free(navigator->message);
    navigator->message = NULL;
    if (!fits && ink == INK_BAD) {
        pager_show_error(&navigator->pager, "Not done", message);
        return;
    }
    navigator->message = message;
    navigator->message_ink = ink;
}

void navigator_order(Navigator *navigator, char *line, const char *report, ...) {
    FORMATTED(words, report);
    schedule_order(navigator->schedule, (UserOrder){{.line = line}, .report = words});
}

void navigator_run(Navigator *navigator, const char *line, bool quiet) {
    const Command *command = command_of_line(line);
    schedule_order(navigator->schedule, (UserOrder){{.line = mem_strdup(line)},
                                                    quiet ? mem_strdup("") : NULL,
                                                    .may_reread = !command || command->moves ||
                                                                  command->rewriting_flags});
}

void navigator_run_apart(Navigator *navigator, const char *activity, Settings settings,
                         char *script) {
    outcome_free(&navigator->apart);
    /* This stands if the order is dropped. */
    error_set(&navigator->apart.error, ERROR_CANCELLED, "stopped");
    WorkerJob job = {JOB_APART, mem_strdup(activity), .settings = settings};
    job.text = script;
    schedule_order(navigator->schedule, (UserOrder){job, .ticket = ++navigator->apart_ticket});
}

void navigator_open(Navigator *navigator, Settings settings, const char *resume_path) {
    const WorkerJob job = {JOB_OPEN, mem_strdup("reading the task"), .settings = settings,
                           .resume_path = resume_path,
                           .withholds_fixes = navigator->withholds_fixes};
    navigator->readings++;
    file_watch_add(&navigator->watch, settings.first_path);
    file_watch_add(&navigator->watch, settings.second_path);
    schedule_order(navigator->schedule, (UserOrder){job, mem_strdup(""), .may_reread = true});
}

void navigator_reload(Navigator *navigator, const char *unchanged) {
    file_watch_accept(&navigator->watch);
    navigator->readings++;
    if (!navigator->position->problem_name)
        navigator_open(navigator, navigator->opening.settings, navigator->opening.resume_path);
    else
        schedule_order(navigator->schedule,
                       (UserOrder){{.line = mem_strdup("reload"), .impatient = true},
                                   mem_strdup(unchanged),
                                   .may_reread = true});
}

void navigator_edit(Navigator *navigator, const char *file, unsigned line) {
    const Position *position = navigator->position;
    if (!*file)
        file = position->domain_path ? position->domain_path : position->problem_path;
    Error error = {0};
    if (editor_open(file, line, &error))
        navigator_reload(navigator, "No change so far. The task is reloaded whenever you save it.");
    else
        navigator_say(navigator, INK_BAD, "%s", error.message);
    error_clear(&error);
}

void navigator_reject(Navigator *navigator, const Plan *plan) {
    pager_ask(&navigator->pager,
              command_on_steps("repair --reject", navigator->position->task, plan, ""));
}

void navigator_hold_frame(Navigator *navigator) {
    navigator->frame_held_until = budget_now() + HOLD_SECONDS;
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

const Answer *navigator_listing(Navigator *navigator, Urgency urgency, const char *command,
                                AtomKind kind) {
    if (!navigator->position->horizon_known)
        return &UNANSWERED;
    return schedule_ask_so_far(navigator->schedule, urgency, FIRST_TURN, "%s%s", command,
                               kind_flags(kind));
}

const Answer *navigator_facets(Navigator *navigator, Urgency urgency) {
    const Answer *facets = navigator_listing(navigator, urgency, "facets", navigator->kind);
    if (!facets->finished || length_at(facets->result, "atoms"))
        return facets;
    /* Only the whole answer says how plans without a facet differ. */
    const Answer *whole =
        schedule_ask(navigator->schedule, urgency, "facets%s", kind_flags(navigator->kind));
    return whole->finished ? whole : facets;
}

const Answer *navigator_count(Navigator *navigator) {
    return navigator_listing(navigator, URGENCY_COUNT, "count", (AtomKind){0});
}

const Answer *navigator_plan(Navigator *navigator, Urgency urgency) {
    const Position *position = navigator->position;
    return position->horizon_known || position->shortest.at_most != NO_ID
               ? schedule_ask(navigator->schedule, urgency, "plan")
               : &UNANSWERED;
}

char *command_on_file(const char *command, const char *path) {
    const char quote = strchr(path, '"') ? '\'' : '"';
    return text_format("%s %c%s%c", command, quote, path, quote);
}

char *command_on_steps(const char *command, const Task *task, const Plan *plan, const char *more) {
    Text steps = {0};
    VECTOR_EACH (step, *plan)
        text_printf(&steps, "%s%s", steps.count ? " " : "", task->operators[*step].name.text);
    text_printf(&steps, "%s%s", steps.count && *more ? " " : "", more);
    char *line = command_on_file(command, text_string(&steps));
    text_free(&steps);
    return line;
}
