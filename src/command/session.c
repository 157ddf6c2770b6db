#include "command/session.h"

void session_replace(Session *session, Space *space) {
    space_free(session->space);
    session->space = space;
    session->random = random_seeded(space_settings(space)->seed);
}

static Session *session_new(Space *space, const Carryover *carryover) {
    Session *session = NEW(Session);
    session_replace(session, space);
    Text warnings = {0};
    text_append(&warnings, text_string(&space_loaded(space)->warnings));
    if (carryover->task_changed)
        text_append(&warnings, "warning: the task has changed since the route was saved\n");
    VECTOR_EACH (entry, *space_set_aside(space))
        text_printf(&warnings, "warning: '%s %s' is set aside: %s\n", entry_verb(entry->kind),
                    entry->argument, entry->reason);
    VECTOR_EACH (entry, carryover->restored)
        text_printf(&warnings, "note: '%s' fits again, and is back in the route\n", *entry);
    session->warnings = text_take(&warnings);
    return session;
}

bool session_open(const Settings *settings, const char *resume_path, Budget *budget,
                  Session **session, Error *error) {
    Space *space;
    Carryover carryover = {0};
    if (resume_path ? !space_resume(resume_path, NULL, settings, budget, &space, &carryover, error)
                    : !space_open(settings, budget, &space, error))
        return false;
    *session = session_new(space, &carryover);
    carryover_free(&carryover);
    return true;
}

void session_free(Session *session) {
    if (!session)
        return;
    space_free(session->space);
    free(session->warnings);
    proposals_free(&session->proposals);
    free(session);
}

const char *session_warnings(const Session *session) {
    return session->warnings;
}

Space *session_space(Session *session) {
    return session->space;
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
