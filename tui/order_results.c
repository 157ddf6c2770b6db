/* Tells the user how each order ended. */
#include "command/commands.h"
#include "command/handlers/explain/commands.h"
#include "command/handlers/route/stretch.h"
#include "command/handlers/task/solvability.h"
#include "command/line.h"
#include "command/opening.h"
#include "tui/navigator.h"

#include <string.h>

/* Puts the order to the user, to be given again on yes. */
static void ask_again(Dialog *dialog, UserOrder *order) {
    VECTOR_PUSH(dialog->orders, *order);
    *order = (UserOrder){0};
}

static bool watches_only(const FileWatch *watch, const LoadedTask *loaded) {
    size_t known = 0;
    VECTOR_EACH (file, watch->files)
        known += strcmp(file->path, loaded->problem_path) == 0 ||
                 (loaded->domain_path && strcmp(file->path, loaded->domain_path) == 0);
    return known == watch->files.count;
}

static void note_files(Navigator *navigator) {
    const LoadedTask *loaded = space_loaded(session_space(navigator->schedule->worker.session));
    free(navigator->warnings);
    navigator->warnings = mem_strdup(text_string(&loaded->warnings));
    if (!watches_only(&navigator->watch, loaded))
        file_watch_free(&navigator->watch);
    file_watch_add(&navigator->watch, loaded->problem_path);
    file_watch_add(&navigator->watch, loaded->domain_path);
}

static void task_opened(Navigator *navigator, const WorkerJob *job) {
    Session *session = navigator->schedule->worker.session;
    header_counts_clear(&navigator->before);
    if (navigator->failure.kind != ERROR_NONE)
        pager_close(&navigator->pager);
    error_clear(&navigator->failure);
    if (*session_warnings(session) && job->resume_path)
        pager_open(&navigator->pager, "Resumed", mem_strdup(session_warnings(session)));
    else if (*navigator->warnings)
        navigator_say(navigator, INK_NOTICE, "The files drew warnings; view 6 shows them.");
    if (!job->resume_path && navigator->schedule->worker.keeps_routes)
        offer_begin(navigator, session_space(session));
}

/* Mistakes that an editor can mend stay on the screen. Anything else ends a run that has just
 * begun. */
static void task_not_opened(Navigator *navigator, UserOrder *order, Error *error) {
    navigator->opening = order->job;
    error_move(&navigator->failure, error);
    pager_show_error(&navigator->pager, "The task cannot be read",
                     mem_strdup(navigator->failure.message));
    file_watch_add(&navigator->watch, navigator->pager.file);
    navigator->quit = !navigator->pager.file && navigator->readings == 1;
}

/* The command that asks what would let a refused step be taken, or a refused plan pass; or NULL. */
static char *repair_for(const Position *position, const char *line) {
    const Command *command = command_of_line(line);
    line = skip_blanks(line);
    const char *argument = skip_blanks(line + line_name_length(line));
    if (command == &STEP_COMMAND && position->task && !strstr(argument, "--")) {
        char *steps = text_format(strpbrk(argument, "(:") ? "%s" : "(%s)", argument);
        char *repair = command_on_steps("repair --allow", position->task, &position->prefix, steps);
        free(steps);
        return repair;
    }
    if (command != &CHECK_COMMAND && command != &FOLLOW_COMMAND)
        return NULL;
    char *path = call_path(argument), *repair = command_on_file("repair --accept", path);
    free(path);
    return repair;
}

/* Unless it is proved that no horizon has room for the refused choice. */
static void offer_room(Pager *pager, const char *line, const json_t *why) {
    const Command *command = command_of_line(line);
    if (!command_flag(command, "--stretch", strlen("--stretch")))
        return;
    pager->room = (uint32_t)number_at(why, "needed_horizon");
    if (!true_at(why, "may_stretch"))
        return;
    line = skip_blanks(line);
    free(pager->stretch);
    pager->stretch = text_format("%s --stretch%s", command->name, line + line_name_length(line));
}

static void report_failure(Navigator *navigator, UserOrder *order, Outcome *outcome) {
    const Error *error = &outcome->error;
    if (order->job.kind == JOB_OPEN) {
        task_not_opened(navigator, order, &outcome->error);
    } else if (outcome->would_replace) {
        order->job.may_replace = true;
        ask_again(navigator_open_dialog(navigator,
                                        text_format(STRONG "%s.\n\n" HEADING "y" PLAIN
                                                           "  replaces it\n" HEADING "n" PLAIN
                                                           "  leaves it as it is",
                                                    error->message),
                                        "replace", "leave it"),
                  order);
    } else if (!order->report && error->kind == ERROR_REFUSED) {
        pager_show_result(&navigator->pager, order->job.line, outcome->result);
        navigator->pager.ending = mem_strdup(error->message);
    } else if (navigator->position->problem_name) {
        navigator_say(navigator, error->kind == ERROR_CANCELLED ? INK_NOTICE : INK_BAD, "%s",
                      error->message);
    }
    if (order->job.line && error->kind == ERROR_REFUSED && pager_is_open(&navigator->pager) &&
        !navigator->pager.repair)
        navigator->pager.repair = repair_for(navigator->position, order->job.line);
    if (order->job.line && error->kind == ERROR_REFUSED && pager_is_open(&navigator->pager))
        offer_room(&navigator->pager, order->job.line, json_object_get(outcome->result, "why"));
}

/* A command that only moves needs no page, for the screen itself shows where it led. */
static bool only_moved(const UserOrder *order, const Outcome *outcome) {
    const Command *command = command_of_line(order->job.line);
    return outcome->changed && !outcome->reread && command->moves &&
           command->argument != ARGUMENT_FILE;
}

static void say_solvability(Navigator *navigator, const json_t *result) {
    const json_t *solvable = json_object_get(json_object_get(result, "after"), "solvable");
    char *headline = solvability_headline(result, true);
    navigator_say(navigator, json_is_true(solvable) ? INK_GOOD : INK_NOTICE, "%s", headline);
    free(headline);
}

/* Build shows the steps that changed. */
static void say_edited(Navigator *navigator, const json_t *result) {
    const Phrase stretch = stretch_phrase(result);
    const bool is_proved = true_at(result, "nearest");
    const bool is_mended = length_at(result, "deleted") || length_at(result, "inserted");
    navigator_say(navigator, is_proved && !*stretch.text ? INK_GOOD : INK_NOTICE, "%s%s%s",
                  stretch.text, *stretch.text ? " " : "",
                  !is_mended  ? "Edited; nothing else changed."
                  : is_proved ? "Edited, and the rest mended."
                              : "Mended; less may do.");
}

/* NULL unless `finish` has settled for a way that may not be the best. */
static const char *unproved_way(const json_t *result) {
    return json_is_false(json_object_get(result, "cheapest"))   ? "cheaper"
           : json_is_false(json_object_get(result, "shortest")) ? "shorter"
                                                                : NULL;
}

static void report_success(Navigator *navigator, const UserOrder *order, const Outcome *outcome) {
    const json_t *result = outcome->result;
    /* A page of errors in the task's files is out of date once they have been read. */
    if (outcome->reread && navigator->pager.file && !navigator->pager.result)
        pager_close(&navigator->pager);
    if (order->job.kind == JOB_OPEN)
        task_opened(navigator, &order->job);
    else if (true_at(result, "task_changed") || length_at(result, "dropped") ||
             length_at(result, "restored"))
        pager_show_result(&navigator->pager, string_at(result, "command"), result);
    else if (true_at(result, "endless"))
        navigator_say(navigator, INK_NOTICE, "%s",
                      endless_phrase((uint32_t)number_at(result, "horizon")).text);
    else if (json_object_get(result, "edit"))
        say_edited(navigator, result);
    else if (order->report && unproved_way(result))
        navigator_say(navigator, INK_NOTICE, "Finished, but a %s way is not ruled out.%s%s",
                      unproved_way(result), *stretch_phrase(result).text ? " " : "",
                      stretch_phrase(result).text);
    else if (*stretch_phrase(result).text)
        navigator_say(navigator, INK_NOTICE, "%s%s%s", order->report ? order->report : "",
                      order->report && *order->report ? " " : "", stretch_phrase(result).text);
    else if (order->report && order->job.line && strstr(order->job.line, "--ends") &&
             number_at(result, "added") > 1)
        navigator_say(navigator, INK_GOOD, "%s Then %zu event%s left no choice.", order->report,
                      number_at(result, "added") - 1, plural(number_at(result, "added") - 1));
    else if (!order->report && only_moved(order, outcome))
        navigator_say(navigator, INK_GOOD, "Done: %s", order->job.line);
    else if (!order->report && result)
        pager_show_result(&navigator->pager, order->job.line, result);
    else if (order->report && *order->report)
        navigator_say(navigator, INK_GOOD, "%s", order->report);
    if (outcome->reread && json_object_get(result, "after"))
        say_solvability(navigator, result);
}

static void keep_apart(Navigator *navigator, const UserOrder *order, Outcome *outcome) {
    if (order->ticket != navigator->apart_ticket)
        return;
    outcome_free(&navigator->apart);
    navigator->apart = *outcome;
    *outcome = (Outcome){0};
}

static void report(Navigator *navigator, UserOrder *order, JobResult *result) {
    Outcome *outcome = &result->outcome;
    if (order->job.kind == JOB_APART) {
        keep_apart(navigator, order, outcome);
        return;
    }
    if (outcome->changed) {
        header_counts_clear(&navigator->before);
        navigator->before = navigator->now;
        navigator->now = (HeaderCounts){0};
    }
    if (outcome->changed && (order->job.kind == JOB_OPEN || outcome->reread))
        note_files(navigator);
    /* The file that a command wrote may have been the terminal itself. */
    if (json_object_get(outcome->result, "file"))
        terminal_forget();
    navigator->quit |= outcome->quit;
    if (outcome->error.kind != ERROR_NONE)
        report_failure(navigator, order, outcome);
    else
        report_success(navigator, order, outcome);
    if (result->unsaved.kind != ERROR_NONE && !navigator->warned_unsaved) {
        navigator->warned_unsaved = true;
        navigator_say(navigator, INK_BAD, "The route is not being kept for recovery: %s",
                      result->unsaved.message);
    }
}

void navigator_collect(Navigator *navigator) {
    FinishedOrder finished;
    if (schedule_collect(navigator->schedule, &finished)) {
        report(navigator, &finished.order, &finished.result);
        order_free(&finished.order);
        job_result_free(&finished.result);
        if (!schedule_has_orders(navigator->schedule))
            navigator->ordered_horizon = NO_ID;
    }
    if (navigator->schedule->notice && !navigator->message) {
        navigator_say(navigator, INK_NOTICE, "%s", navigator->schedule->notice);
        free(navigator->schedule->notice);
        navigator->schedule->notice = NULL;
    }
    const bool occupied = navigator->prompt.kind != PROMPT_NONE || navigator->dialog.prose ||
                          schedule_has_orders(navigator->schedule);
    if (!occupied && file_watch_changed(&navigator->watch))
        navigator_reload(navigator, "");
}
