#include "command/report/dossier.h"

#include "command/render/page.h"

#include <math.h>

/* Under a time limit, a question leaves most of what is left to the later ones. */
static const double SHARE_OF_TIME_LEFT = 0.2;

static double seconds_for_next(const Dossier *dossier) {
    const double left = SHARE_OF_TIME_LEFT * budget_seconds_left(dossier->call->budget);
    return fmax(0.001, fmin(dossier->seconds, left));
}

Dossier dossier_open(Call *call, double seconds) {
    Dossier dossier = {.call = call,
                       .seconds = seconds,
                       .answers = json_object(),
                       .own_horizon = space_settings(call->space)->horizon};
    PlanScope scope;
    bool exact;
    Error error = {0}; /* the questions meet it again */
    dossier.horizon_borrowed = space_scope_so_far(call->space, seconds_for_next(&dossier),
                                                  call->budget, &scope, &exact, &error) &&
                               !exact && scope.horizon != NO_HORIZON;
    error_clear(&error);
    if (dossier.horizon_borrowed)
        space_set_provisional_horizon(call->space, dossier.own_horizon,
                                      portfolio_bounds(call->portfolio, (Constraints){0}).at_most,
                                      scope.horizon);
    return dossier;
}

bool dossier_close(Dossier *dossier, Error *error) {
    if (dossier->horizon_borrowed)
        space_unset_horizon(dossier->call->space, dossier->own_horizon);
    json_decref(dossier->answers);
    const bool sound = budget_poll(dossier->call->budget, error) && !dossier->failure.kind;
    if (!sound && !error->kind)
        error_move(error, &dossier->failure);
    error_clear(&dossier->failure);
    return sound;
}

static const json_t *ask(Dossier *dossier, const char *line, bool so_far) {
    const Call *call = dossier->call;
    char *key = text_format("%s%s", line, so_far ? " --so-far" : "");
    if (!json_object_get(dossier->answers, key)) {
        const double seconds = seconds_for_next(dossier);
        char *full = so_far ? text_format("%s %.3f", key, seconds) : mem_strdup(line);
        Budget budget;
        budget_init(&budget, call->budget, so_far ? 0 : seconds, 0);
        Outcome outcome = command_run(call->session, full, &(Request){.budget = &budget});
        json_object_set(dossier->answers, key, outcome.error.kind ? json_null() : outcome.result);
        if (!dossier->failure.kind && (!error_gave_up(&outcome.error) || strcmp(line, "info") == 0))
            error_move(&dossier->failure, &outcome.error);
        outcome_free(&outcome);
        free(full);
    }
    const json_t *answer = json_object_get(dossier->answers, key);
    free(key);
    return json_is_null(answer) ? NULL : answer;
}

const json_t *dossier_ask(Dossier *dossier, const char *line) {
    return ask(dossier, line, false);
}

const json_t *dossier_so_far(Dossier *dossier, const char *line) {
    return ask(dossier, line, true);
}

const json_t *dossier_counted(Dossier *dossier, const char *line) {
    return true_at(dossier_so_far(dossier, "count"), "finished") ? dossier_ask(dossier, line)
                                                                 : NULL;
}

bool dossier_has_no_plan(Dossier *dossier) {
    return strcmp(string_at(dossier_so_far(dossier, "count"), "count"), "0") == 0;
}
