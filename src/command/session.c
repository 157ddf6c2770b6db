#include "command/session.h"

#include <math.h>

void session_replace(Session *session, Space *space) {
    space_free(session->space);
    session->space = space;
    session->proof_effort = 0;
    session->random = random_seeded(space_settings(space)->seed);
}

bool session_open(const Settings *settings, const char *resume_path, Budget *budget,
                  Session **session, Error *error) {
    Space *space;
    Carryover carryover = {0};
    if (resume_path ? !space_resume(resume_path, NULL, settings, budget, &space, &carryover, error)
                    : !space_open(settings, budget, &space, error))
        return false;
    *session = NEW(Session);
    session_replace(*session, space);
    Text warnings = {0};
    text_append(&warnings, text_string(&space_loaded(space)->warnings));
    if (carryover.task_changed)
        text_append(&warnings, "warning: the task has changed since the route was saved\n");
    VECTOR_EACH (entry, *space_set_aside(space))
        text_printf(&warnings, "warning: '%s %s' is set aside: %s\n", entry_verb(entry->kind),
                    entry->argument, entry->reason);
    VECTOR_EACH (entry, carryover.restored)
        text_printf(&warnings, "note: '%s' fits again, and is back in the route\n", *entry);
    (*session)->warnings = text_take(&warnings);
    carryover_free(&carryover);
    return true;
}

bool session_open_domain(const char *path, Budget *budget, Session **session, Error *error) {
    LoadedTask domain;
    if (!read_task(path, NULL, READ_DOMAIN_ALONE, budget, &domain, error))
        return false;
    *session = NEW(Session);
    (*session)->warnings = text_take(&domain.warnings);
    (*session)->lifted = domain;
    return true;
}

bool session_open_for_checks(const Settings *settings, Budget *budget, Session **session,
                             Error *error) {
    /* A bound that the user has asked for is worth the wait, if it needs the ground task. */
    const bool needs_space = settings->max_cost.kind != COST_NONE ||
                             (settings->horizon.chosen && settings->horizon.kind != HORIZON_FIXED);
    const unsigned flags = READ_IF_WITHIN_LIMITS | (needs_space ? 0 : READ_IF_QUICK);
    LoadedTask loaded;
    if (!settings_read_task(settings, flags, budget, &loaded, error))
        return false;
    *session = NEW(Session);
    (*session)->warnings = mem_strdup(text_string(&loaded.warnings));
    (*session)->horizon = settings->horizon;
    if (loaded.task)
        session_replace(*session, space_new(settings, loaded));
    else
        (*session)->lifted = loaded;
    return true;
}

void session_free(Session *session) {
    if (!session)
        return;
    space_free(session->space);
    loaded_task_free(&session->lifted);
    free(session->warnings);
    proposals_free(&session->proposals);
    free(session);
}

const char *session_warnings(const Session *session) {
    return session->warnings;
}

const LoadedTask *session_loaded(const Session *session) {
    return session->space ? space_loaded(session->space) : &session->lifted;
}

Space *session_space(Session *session) {
    return session->space;
}

void session_withhold_fixes(Session *session) {
    session->withholds_fixes = true;
}

bool session_may_give_fixes(const Session *session, Error *error) {
    return !session->withholds_fixes ||
           FAIL(error, ERROR_INPUT, "The lesson withholds reasons, repairs and lint on this page.");
}

CircuitStatus session_circuit_status(Session *session) {
    uint32_t horizon;
    return space_known_horizon(session->space, &horizon)
               ? portfolio_circuit_status(space_portfolio(session->space),
                                          (PlanScope){horizon, space_constraints(session->space)})
               : CIRCUIT_PENDING;
}

bool session_work_ahead(Session *session, bool compiling, Budget *budget, Error *error) {
    PlanScope scope;
    return space_scope(session->space, budget, &scope, error) &&
           portfolio_work_ahead(space_portfolio(session->space), scope, compiling, budget, error);
}

/* ---- A horizon from the best plan ---- */

static LengthBounds shortest_length(Space *space) {
    return portfolio_bounds(space_portfolio(space), (Constraints){0});
}

bool session_best_length(Session *session, Budget *budget, uint32_t *length, Error *error) {
    PlanScope scope;
    Existence best;
    bool shortest;
    if (!space_open_scope(session->space, budget, &scope, error) ||
        !portfolio_plan(space_portfolio(session->space), scope, budget, &best, &shortest, error))
        return false;
    *length = best.exists ? (uint32_t)best.plan.count : NO_ID;
    existence_free(&best);
    return true;
}

void session_set_best_horizon(Session *session, HorizonSpec margin, uint32_t length,
                              uint32_t steps) {
    if (shortest_length(session->space).at_least == length)
        space_set_horizon(session->space, margin, steps);
    else
        space_set_provisional_horizon(session->space, margin, length, steps);
}

/* Whether the shortest length is not needed for the horizon, or is proved. */
static bool needs_no_proof(Space *space) {
    const LengthBounds bounds = shortest_length(space);
    return settings_length_by_cost(space_settings(space)) || bounds.at_least == bounds.at_most;
}

bool session_settle_horizon(Session *session, Budget *budget, Error *error) {
    Space *space = session->space;
    uint32_t length = NO_ID, steps;
    if (space_known_horizon(space, &steps))
        return true;
    if (!needs_no_proof(space) && !session_best_length(session, budget, &length, error))
        return false;
    if (length == NO_ID || needs_no_proof(space))
        return space_scope(space, budget, &(PlanScope){0}, error);
    if (!horizon_steps(space_margin(space), length, &steps, error))
        return false;
    session_set_best_horizon(session, space_margin(space), length, steps);
    return true;
}

bool session_seek_horizon(Session *session, Ticks effort, Budget *budget, Error *error) {
    Space *space = session->space;
    /* Under a time limit, the proof leaves about three quarters of it for other things. */
    const double patience = fmin(PROOF_EFFORT, MEGATICKS(250) * budget_seconds_left(budget));
    Budget turn;
    budget_extra(&turn, budget, effort);
    Portfolio *portfolio = space_portfolio(space);
    portfolio_set_options(portfolio, (PortfolioOptions){.anytime = true});
    const bool sound = needs_no_proof(space) ||
                       portfolio_shortest(portfolio, (Constraints){0}, &turn, error) ||
                       error_stopped_short(error);
    portfolio_set_options(portfolio, (PortfolioOptions){0});
    if (!sound)
        return false;
    error_clear(error);
    session->proof_effort += effort;
    budget_extra(&turn, budget, effort);
    if ((needs_no_proof(space) || (double)session->proof_effort >= patience) &&
        !session_settle_horizon(session, &turn, error) && error->kind != ERROR_TIME)
        return false;
    error_clear(error);
    return budget_poll(budget, error);
}

uint32_t session_better_length(Session *session) {
    Space *space = session->space;
    uint32_t adopted;
    if (!space_provisional(space, &adopted))
        return NO_ID;
    const uint32_t best =
        portfolio_bounds(space_portfolio(space), space_constraints(space)).at_most;
    return best < adopted ? best : NO_ID;
}
