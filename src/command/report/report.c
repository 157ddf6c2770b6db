#include "command/report/report.h"

#include "command/render/page.h"

#include <math.h>

/* Under a time limit, a question leaves most of what is left to the later ones. */
static const double SHARE_OF_TIME_LEFT = 0.2;

static double seconds_for_next(const Report *report) {
    const double left = SHARE_OF_TIME_LEFT * budget_seconds_left(report->call->budget);
    return fmax(0.001, fmin(report->seconds, left));
}

Report report_open(Call *call, double seconds) {
    Report report = {.call = call,
                     .seconds = seconds,
                     .answers = json_object(),
                     .own_horizon = space_settings(call->space)->horizon};
    PlanScope scope;
    bool exact;
    Error error = {0}; /* the questions meet it again */
    report.horizon_borrowed = space_scope_so_far(call->space, seconds_for_next(&report),
                                                 call->budget, &scope, &exact, &error) &&
                              !exact && scope.horizon != NO_HORIZON;
    error_clear(&error);
    if (report.horizon_borrowed)
        space_set_provisional_horizon(call->space, report.own_horizon,
                                      portfolio_bounds(call->portfolio, (Constraints){0}).at_most,
                                      scope.horizon);
    return report;
}

bool report_close(Report *report, Error *error) {
    if (report->horizon_borrowed)
        space_unset_horizon(report->call->space, report->own_horizon);
    json_decref(report->answers);
    const bool sound = budget_poll(report->call->budget, error) && !report->failure.kind;
    if (!sound && !error->kind)
        error_move(error, &report->failure);
    error_clear(&report->failure);
    return sound;
}

static const json_t *ask(Report *report, const char *line, bool so_far) {
    const Call *call = report->call;
    char *key = text_format("%s%s", line, so_far ? " --so-far" : "");
    if (!json_object_get(report->answers, key)) {
        const double seconds = seconds_for_next(report);
        char *full = so_far ? text_format("%s %.3f", key, seconds) : mem_strdup(line);
        Budget budget;
        budget_init(&budget, call->budget, so_far ? 0 : seconds, 0);
        Outcome outcome = command_run(call->session, full, &(Request){.budget = &budget});
        json_object_set(report->answers, key, outcome.error.kind ? json_null() : outcome.result);
        if (!report->failure.kind && (!error_gave_up(&outcome.error) || strcmp(line, "info") == 0))
            error_move(&report->failure, &outcome.error);
        outcome_free(&outcome);
        free(full);
    }
    const json_t *answer = json_object_get(report->answers, key);
    free(key);
    return json_is_null(answer) ? NULL : answer;
}

const json_t *report_ask(Report *report, const char *line) {
    return ask(report, line, false);
}

const json_t *report_so_far(Report *report, const char *line) {
    return ask(report, line, true);
}

const json_t *report_counted(Report *report, const char *line) {
    return true_at(report_so_far(report, "count"), "finished") ? report_ask(report, line) : NULL;
}

bool report_has_no_plan(Report *report) {
    return strcmp(string_at(report_so_far(report, "count"), "count"), "0") == 0;
}
