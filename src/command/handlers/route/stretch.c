#include "command/handlers/route/stretch.h"

#include "command/handlers/checking/trace.h"

/* After work that had only a moment. False if something else stopped it. */
static bool goes_on(Call *call, bool done, Error *error) {
    if (!done && !error_stopped_short(error))
        return false;
    error_clear(error);
    return budget_poll(call->budget, error);
}

static bool bound_hastily(Call *call, PlanScope scope, bool may_stay_open, bool *exists,
                          Error *error) {
    Budget moment;
    budget_extra(&moment, call->budget, EFFORT_MOMENT);
    if (!goes_on(call, any_plan_with(call->portfolio, scope, NULL, &moment, exists, error), error))
        return false;
    if (*exists)
        return true;
    budget_extra(&moment, call->budget, EFFORT_MOMENT);
    if (!may_stay_open)
        call_limit_search(call, &moment);
    const bool found = portfolio_any_length(call->portfolio, scope.constraints, &moment, error);
    if (!found)
        return may_stay_open ? goes_on(call, false, error) : call_fail_search(&moment, error);
    budget_extra(&moment, call->budget, EFFORT_MOMENT);
    return goes_on(call, portfolio_shortest(call->portfolio, scope.constraints, &moment, error),
                   error);
}

static bool bound_exactly(Call *call, PlanScope scope, bool *exists, Error *error) {
    if (!any_plan_with(call->portfolio, scope, NULL, call->budget, exists, error))
        return false;
    Budget search;
    call_limit_search(call, &search);
    return *exists || portfolio_shortest(call->portfolio, scope.constraints, &search, error) ||
           call_fail_search(&search, error);
}

bool room_find(Call *call, PlanScope scope, bool may_stay_open, Room *room, Error *error) {
    bool exists = false;
    if (call->request->on_screen ? !bound_hastily(call, scope, may_stay_open, &exists, error)
                                 : !bound_exactly(call, scope, &exists, error))
        return false;
    *room = (Room){ROOM_FOUND, scope.horizon, true};
    const LengthBounds bounds = portfolio_bounds(call->portfolio, scope.constraints);
    if (exists || bounds.at_most <= scope.horizon)
        return true;
    if (bounds.at_most == NO_ID) {
        room->kind = bounds.at_least == NO_ID ? ROOM_NONE : ROOM_OPEN;
        return true;
    }
    room->is_least = bounds.at_least == bounds.at_most;
    return horizon_steps((HorizonSpec){0}, bounds.at_most, &room->horizon, error);
}

void room_take(Call *call, Room room) {
    uint32_t before;
    if (!space_known_horizon(call->space, &before) || room.horizon <= before)
        return;
    space_stretch(call->space, room.horizon);
    call_set(call, "stretched_from", json_size(before));
    call_set(call, "least", json_boolean(room.is_least));
}

Phrase stretch_phrase(const json_t *result) {
    if (!json_object_get(result, "stretched_from"))
        return phrase("%s", "");
    return phrase("The horizon grew from %zu to %zu%s.", number_at(result, "stretched_from"),
                  number_at(result, "horizon"), true_at(result, "least") ? "" : "; less may do");
}

void page_stretch(Page *page, const json_t *result) {
    if (*stretch_phrase(result).text)
        page_line(page, "%s", stretch_phrase(result).text);
}
