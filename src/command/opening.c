#include "command/opening.h"

#include "command/session.h"

enum { MOST_EXTRA_STEPS = 4 };
/* For all the horizons that are tried. */
#define ROOM_EFFORT MEGATICKS(2000)

static bool shows_facet(const PartialVerdicts *known) {
    for (size_t i = 0; known && i < known->words; i++)
        if (known->shown[true][i] & known->shown[false][i])
            return true;
    return false;
}

/* One facet is enough, so it looks between turns. False if it stays open. */
static bool find_facet(Portfolio *portfolio, uint32_t horizon, Budget *effort, bool *found) {
    Error error = {0};
    bool settled = false;
    for (*found = false; !settled && !*found && !error.kind;) {
        Budget turn;
        budget_slice(&turn, effort, EFFORT_GLANCE + budget_spent(effort) / 4);
        const PartialVerdicts *known;
        settled = portfolio_settle(portfolio, (PlanScope){.horizon = horizon}, (AtomKind){0}, &turn,
                                   &known, &error);
        *found = shows_facet(known);
        if (error.kind == ERROR_TIME)
            error_clear(&error);
        if (!budget_poll(effort, &error))
            break;
    }
    error_clear(&error);
    return settled || *found;
}

static char *make_room(Space *space, uint32_t shortest, Budget *budget) {
    Portfolio *portfolio = space_portfolio(space);
    Budget effort;
    budget_extra(&effort, budget, ROOM_EFFORT);
    portfolio_set_options(portfolio, (PortfolioOptions){.anytime = true});
    uint32_t extra = 0;
    bool found = false;
    while (extra <= MOST_EXTRA_STEPS && find_facet(portfolio, shortest + extra, &effort, &found) &&
           !found)
        extra++;
    portfolio_set_options(portfolio, (PortfolioOptions){0});
    portfolio_recover(portfolio);
    if (!found || !extra)
        return NULL;
    space_set_horizon(space, (HorizonSpec){HORIZON_PLUS, extra, false}, shortest + extra);
    return text_format("The shortest plans all have the same operators, so the horizon is +%u.",
                       extra);
}

bool horizon_for_endless(Space *space, const Query *bound, Budget *budget, HorizonSpec *spec,
                         Error *error) {
    Portfolio *portfolio = space_portfolio(space);
    Error other = {0};
    uint32_t steps = 0;
    const bool is_endless = error->kind == ERROR_INPUT && bound &&
                            portfolio_longest(portfolio, bound, budget, &steps, &other) &&
                            steps == NO_HORIZON;
    error_clear(&other);
    if (!is_endless)
        return false;
    error_clear(error);
    PlanScope scope = scope_with_entries((PlanScope){0, {&bound, 1}}, space_route(space));
    const bool done = portfolio_shortest(portfolio, scope.constraints, budget, error);
    const uint32_t needed = portfolio_bounds(portfolio, scope.constraints).at_most;
    scope_release(&scope);
    if (!space_known_horizon(space, &steps))
        steps = 0;
    *spec = (HorizonSpec){HORIZON_FIXED, needed != NO_ID && needed > steps ? needed : steps, true};
    return done;
}

Phrase endless_phrase(uint32_t horizon) {
    return phrase("Free steps allow endlessly many plans, so the horizon is set to %u.", horizon);
}

bool session_seek_opening(Session *session, Ticks effort, Budget *budget, char **notice,
                          Error *error) {
    Space *space = session->space;
    uint32_t horizon, best;
    const bool was_known = space_known_horizon(space, &horizon);
    if (!session_seek_horizon(session, effort, budget, error)) {
        const CostBound *bound = space_known_cost_bound(space);
        HorizonSpec spec;
        if (!bound || !horizon_for_endless(space, bound->query, budget, &spec, error))
            return false;
        space_set_horizon(space, spec, (uint32_t)spec.amount);
        *notice = mem_strdup(endless_phrase((uint32_t)spec.amount).text);
        return true;
    }
    const Settings *settings = space_settings(space);
    if (!was_known && space_known_horizon(space, &horizon) && !space_provisional(space, &best) &&
        !settings->horizon.chosen && !settings->horizon.amount &&
        settings->max_cost.kind == COST_NONE && !space_whole_route(space)->count &&
        portfolio_bounds(space_portfolio(space), (Constraints){0}).at_most == horizon)
        *notice = make_room(space, horizon, budget);
    return true;
}
