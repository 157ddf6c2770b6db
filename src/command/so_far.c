#include "command/so_far.h"

#include "command/handlers/questions/variety.h"

#include <math.h>

/* Enough to read a small circuit. */
static const double LEAST_SECONDS = 0.02;
static const Ticks LEAST_EFFORT = MEGATICKS(20);
/* Of what is left: before a time limit, so that the answer can still be given; for the horizon; and
 * for a question that has a simpler one. */
static const double LIMIT_SHARE = 0.8, HORIZON_SHARE = 0.7, FIRST_SHARE = 0.7;
static const Ticks PERSON_EFFORT = MEGATICKS(2000);

bool so_far_seconds(const Call *call, double *seconds, Error *error) {
    const char *text = call_flag(call, "--so-far");
    char *end;
    *seconds = strtod(text, &end);
    return (end != text && !*end && isfinite(*seconds) && *seconds >= 0) ||
           FAIL(error, ERROR_INPUT,
                "--so-far takes a number of seconds, such as 5 or 0.5, not '%s'", text);
}

bool call_accept_part(Call *call, bool done, Error *error) {
    if (done || !call->so_far || !error_stopped_short(error))
        return done;
    error_clear(error);
    call->outcome->unfinished = true;
    return true;
}

static void set_open_horizon(Call *call) {
    call_set(call, "horizon", json_null());
    call_set_bounds(call);
    if (!space_known_cost_bound(call->space) ||
        settings_length_by_cost(space_settings(call->space)))
        call_set(call, "awaits_cost_bound", json_true());
}

bool call_scope_so_far(Call *call, PlanScope *scope, bool *exact, Error *error) {
    *exact = true;
    if (!call->so_far)
        return call_scope(call, scope, error);
    Budget part;
    budget_part(&part, call->budget, HORIZON_SHARE);
    if (!space_scope_so_far(call->space, &part, scope, exact, error))
        return false;
    if (!*exact)
        set_open_horizon(call);
    return true;
}

static void set_finished(Call *call) {
    /* `why` and `lint` have the key anyway, for their own effort. */
    if (call->outcome->unfinished || !json_object_get(call->result, "finished"))
        call_set(call, "finished", json_boolean(!call->outcome->unfinished));
    /* A part is the work of all engines together. */
    if (call->outcome->unfinished)
        portfolio_take_answerer(call->portfolio);
}

/* Sets `known` to the answer so far of the simpler question. */
static bool ask_simpler(Call *call, Error *error) {
    Call simpler = *call;
    simpler.command = call->command->simpler;
    simpler.result = json_pack("{sssb}", "command", simpler.command->name, "ok", true);
    simpler.outcome = &(Outcome){0};
    simpler.storage = (CallStorage){0};
    portfolio_set_options(call->portfolio, (PortfolioOptions){true, call->request->impatient,
                                                              call->request->no_compiling});
    const bool done = simpler.command->run(&simpler, error);
    set_finished(&simpler);
    call_set_variety(&simpler);
    call->generalises |= simpler.generalises;
    if (done)
        json_object_set(call->result, "known", simpler.result);
    json_decref(simpler.result);
    call_storage_free(&simpler.storage);
    return call_accept_part(call, done, error);
}

static bool answer_so_far(Call *call, Error *error) {
    Budget *deadline = call->so_far, first;
    budget_part(&first, deadline, FIRST_SHARE);
    call->budget = call->command->simpler ? &first : deadline;
    bool done = call->command->run(call, error);
    call->budget = deadline;
    if (!done && error_stopped_short(error)) {
        call_drop_answer(call);
        if (error_outgrew(error))
            call_set(call, "stopped_by", json_text(error->message));
        done = call_accept_part(call, false, error) &&
               (!call->command->simpler || ask_simpler(call, error));
        if (!call->command->simpler && !space_known_horizon(call->space, &(uint32_t){0}))
            set_open_horizon(call);
        call_set(call, "answered", json_false());
    }
    set_finished(call);
    return done;
}

/* A person who works at the best length found need not ask for answers so far. */
static Ticks effort_for(const Call *call) {
    const Request *request = call->request;
    const bool is_read_by_person =
        request->report_change && request->printer && !request->printer->json;
    return is_read_by_person && call->command->answers_in_part && !call->command->moves &&
                   space_provisional(call->space, &(uint32_t){0})
               ? PERSON_EFFORT
               : request->effort;
}

bool call_run_to_deadline(Call *call, Error *error) {
    const Request *request = call->request;
    const bool takes_deadline = call->command->takes & TAKES_SO_FAR;
    const bool has_seconds = takes_deadline && call_flag(call, "--so-far");
    const Ticks effort = takes_deadline && !has_seconds ? effort_for(call) : 0;
    double seconds = INFINITY;
    if (has_seconds && !so_far_seconds(call, &seconds, error))
        return false;
    seconds = fmin(seconds, LIMIT_SHARE * budget_seconds_left(request->budget));
    Budget deadline;
    budget_init(&deadline, request->budget, isfinite(seconds) ? fmax(seconds, LEAST_SECONDS) : 0,
                0);
    deadline.allowance = effort && effort < LEAST_EFFORT ? LEAST_EFFORT : effort;
    call->so_far = has_seconds || effort ? &deadline : NULL;
    portfolio_set_options(call->portfolio,
                          (PortfolioOptions){call->so_far && call->command->answers_in_part,
                                             request->impatient, request->no_compiling});
    const bool done = (call->so_far ? answer_so_far : call->command->run)(call, error);
    portfolio_set_options(call->portfolio, (PortfolioOptions){0});
    call->budget = request->budget;
    call->so_far = NULL;
    return done;
}

bool is_unfinished(const json_t *result) {
    return json_is_false(json_object_get(result, "finished"));
}

void render_open_horizon(const json_t *result, Page *page) {
    if (!json_is_null(json_object_get(result, "horizon")))
        return;
    const size_t at_least = number_at(result, "shortest_at_least");
    if (true_at(result, "awaits_cost_bound"))
        page_paragraph(page, 0,
                       "What the cost bound comes to is not known yet. `max-cost C` with a horizon "
                       "in steps needs no search.");
    else if (json_object_get(result, "shortest_at_most"))
        page_paragraph(
            page, 0,
            "The horizon is not known yet: the shortest plan has between %zu and %zu steps. "
            "`horizon best` works at the best length found.",
            at_least, number_at(result, "shortest_at_most"));
    else
        page_paragraph(page, 0,
                       "The horizon is not known yet: no plan has been found, and none has fewer "
                       "than %zu steps.",
                       at_least);
}
