#include "explain/why/blame.h"

#include "explain/why/conflict.h"
#include "explain/why/reach.h"
#include "explain/why/times.h"
#include "task/state.h"

/* The plans that are asked for: those that satisfy the query, or any if that is NULL. */
typedef struct {
    Inquiry *inquiry;
    PlanScope scope;
    const Query *query;
    Explanation *explanation;
} Blame;

static PlanScope first_constraints(const Blame *blame, uint32_t horizon, size_t count) {
    return (PlanScope){horizon, {blame->scope.constraints.items, count}};
}

static bool any_within(const Blame *blame, PlanScope scope, bool *exists, Error *error) {
    return any_plan_with(blame->inquiry->portfolio, scope, blame->query, blame->inquiry->budget,
                         exists, error);
}

/* The shortest such plan under the constraints. */
static bool reach_under(const Blame *blame, Constraints constraints, uint32_t least, Depth depth,
                        Reach *reach, uint32_t *at_most, Error *error) {
    PlanScope scope = {.horizon = NO_HORIZON, .constraints = constraints};
    if (blame->query)
        scope = scope_with(scope, blame->query);
    const ReachQuestion question = {blame->inquiry->task->goal, scope.constraints, least,
                                    .depth = depth};
    const bool finished = at_most ? reach_plan(blame->inquiry, question, reach, at_most, error)
                                  : reach_find(blame->inquiry, question, reach, error);
    if (blame->query)
        scope_release(&scope);
    return finished;
}

static void advise_horizon(Explanation *explanation, uint32_t horizon) {
    explanation->needed_horizon = horizon;
    explanation_advise(explanation, "`horizon %u` makes room for it.", horizon);
}

void blame_bound(const Inquiry *inquiry, uint32_t position, Explanation *explanation) {
    const bool hard = position < inquiry->hard.count;
    Strings *texts = hard ? &explanation->constraints : &explanation->cost_bounds;
    VECTOR_PUSH(*texts, mem_strdup(inquiry->bounds.items[position]->text));
}

/* The user cannot drop the bounds, so the route's entries are made minimal under all of them. That
 * is so if they come first, as a conflict is shrunk from its front. */
static bool shrink_route_first(const Blame *blame, IdVector *conflict, Error *error) {
    const Inquiry *inquiry = blame->inquiry;
    const size_t count = blame->scope.constraints.count, bounds = inquiry->bounds.count;
    const Query **turned = NEW_ARRAY(const Query *, count);
    for (size_t i = 0; i < count; i++)
        turned[i] = blame->scope.constraints.items[(i + bounds) % count];
    const bool finished =
        conflict_minimal(inquiry->portfolio, (PlanScope){blame->scope.horizon, {turned, count}},
                         blame->query, inquiry->budget, conflict, error);
    for (size_t i = 0; count && i < conflict->count; i++)
        conflict->items[i] = (uint32_t)((conflict->items[i] + bounds) % count);
    ids_sort_unique(conflict);
    free(turned);
    return finished;
}

static bool blame_route(const Blame *blame, Error *error) {
    Inquiry *inquiry = blame->inquiry;
    Explanation *explanation = blame->explanation;
    const uint32_t horizon = blame->scope.horizon;
    if (blame->query)
        explanation_sum_up(explanation, REASON_ROUTE, "The route rules out %s.",
                           blame->query->text);
    else
        explanation_sum_up(explanation, REASON_ROUTE,
                           "The route leaves no plan of at most %u step%s.", horizon,
                           plural(horizon));
    IdVector conflict = {0};
    Reach reach;
    const bool finished = shrink_route_first(blame, &conflict, error) &&
                          reach_under(blame, blame->scope.constraints, horizon + 1, DEPTH_GLANCE,
                                      &reach, NULL, error);
    VECTOR_EACH (position, conflict)
        if (*position < inquiry->bounds.count)
            blame_bound(inquiry, *position, explanation);
        else
            VECTOR_PUSH(explanation->conflict, *position - (uint32_t)inquiry->bounds.count);
    VECTOR_FREE(conflict);
    if (finished && reach.outcome == REACH_FOUND)
        advise_horizon(explanation, reach.length);
    explanation->no_horizon_helps = finished && reach.outcome == REACH_NEVER;
    if (explanation->no_horizon_helps)
        explanation_detail(explanation, "With this route, no longer horizon helps.");
    return finished && (!explanation->no_horizon_helps ||
                        blame_times(inquiry, blame->scope, blame->query, explanation, error));
}

/* The bounds leave no such plan of any length. Keeps those without which that is not proved. */
static bool shrink_bounds(const Blame *blame, IdVector *needed, Error *error) {
    const Queries *bounds = &blame->inquiry->bounds;
    Queries rest = {0};
    bool finished = true;
    for (uint32_t dropped = (uint32_t)bounds->count; finished && dropped-- > 0;) {
        rest.count = 0;
        for (uint32_t i = 0; i < bounds->count; i++)
            if (i < dropped || ids_find(needed->items, needed->count, i) != SIZE_MAX)
                VECTOR_PUSH(rest, bounds->items[i]);
        Reach reach;
        finished = reach_under(blame, (Constraints){rest.items, rest.count}, 0, DEPTH_GLANCE,
                               &reach, NULL, error);
        if (finished && reach.outcome != REACH_NEVER)
            VECTOR_PUSH(*needed, dropped);
        ids_sort_unique(needed);
    }
    VECTOR_FREE(rest);
    return finished;
}

/* The cost of the cheapest such plan under the trajectory constraints; negative if that is not
 * found within the effort. */
static bool find_cheapest(const Blame *blame, Cost *cost, Error *error) {
    Inquiry *inquiry = blame->inquiry;
    PlanScope scope = first_constraints(blame, NO_HORIZON, inquiry->hard.count);
    if (blame->query)
        scope = scope_with(scope, blame->query);
    Budget attempt;
    attempt_begin(inquiry, 1, &attempt);
    Existence best;
    const bool found =
        portfolio_cheapest(inquiry->portfolio, scope.constraints, &attempt, &best, cost, error);
    existence_free(&best);
    if (!found || !best.exists)
        *cost = -1;
    if (blame->query)
        scope_release(&scope);
    return attempt_end(inquiry, &attempt, found, error);
}

static void advise_cost(const Blame *blame, Cost cheapest) {
    Text cost = {0};
    cost_write(blame->inquiry->task, cost_value(blame->inquiry->task, cheapest), &cost);
    explanation_advise(blame->explanation,
                       "The cheapest plan%s costs %s. `max-cost` changes the bound.",
                       blame->query ? " with it" : "", text_string(&cost));
    text_free(&cost);
}

/* Without the bounds there is such a plan within `length`, and with them there is none. */
static bool blame_bounds(const Blame *blame, uint32_t length, Error *error) {
    Inquiry *inquiry = blame->inquiry;
    Explanation *explanation = blame->explanation;
    const PlanScope bounded = first_constraints(blame, length, inquiry->bounds.count);
    const bool by_cost = inquiry->bounds.count > inquiry->hard.count;
    Cost cheapest = -1;
    if (by_cost && !find_cheapest(blame, &cheapest, error))
        return false;
    const bool too_dear = by_cost && cheapest > VECTOR_LAST(inquiry->bounds)->high;
    Reach reach = {.outcome = REACH_NEVER};
    IdVector needed = {0};
    const bool finished =
        (too_dear ||
         reach_under(blame, bounded.constraints, length + 1, DEPTH_FULL, &reach, NULL, error)) &&
        (reach.outcome == REACH_NEVER ? shrink_bounds(blame, &needed, error)
                                      : conflict_minimal(inquiry->portfolio, bounded, blame->query,
                                                         inquiry->budget, &needed, error));
    VECTOR_EACH (position, needed)
        blame_bound(inquiry, *position, explanation);
    VECTOR_FREE(needed);
    if (!finished)
        return false;
    const size_t hard = explanation->constraints.count;
    const char *culprit = hard && explanation->cost_bounds.count
                              ? "The cost bound and the task's constraints rule"
                          : hard > 1 ? "The task's constraints rule"
                          : hard     ? "A constraint of the task rules"
                                     : "The cost bound rules";
    char *extent = reach.outcome == REACH_NEVER
                       ? mem_strdup("at any horizon")
                       : text_format("within %u step%s", length, plural(length));
    explanation_sum_up(explanation, hard ? REASON_CONSTRAINT : REASON_COST, "%s out %s, %s.",
                       culprit, blame->query ? blame->query->text : "every plan", extent);
    free(extent);
    if (reach.outcome == REACH_FOUND && blame->scope.constraints.count == inquiry->bounds.count)
        advise_horizon(explanation, reach.length);
    else if (reach.outcome == REACH_FOUND)
        explanation_detail(explanation, "Without the route it takes %u steps.", reach.length);
    if (too_dear)
        advise_cost(blame, cheapest);
    else if (explanation->cost_bounds.count > 0)
        explanation_advise(explanation, "`max-cost` changes the bound.");
    return true;
}

/* Without the route it takes `shortest` steps, more than the horizon. */
static bool blame_horizon(const Blame *blame, uint32_t shortest, Error *error) {
    Explanation *explanation = blame->explanation;
    const Query *query = blame->query;
    explanation->shortest = shortest;
    if (query)
        explanation_sum_up(
            explanation, REASON_HORIZON,
            "%s needs a longer horizon: the shortest plan with it has %u step%s, and "
            "the horizon is %u.",
            query->text, shortest, plural(shortest), blame->scope.horizon);
    else
        explanation_sum_up(explanation, REASON_HORIZON,
                           "The horizon of %u is too short: the shortest plan has %u step%s.",
                           blame->scope.horizon, shortest, plural(shortest));
    Reach reach = {REACH_FOUND, shortest};
    if (blame->scope.constraints.count > blame->inquiry->bounds.count &&
        !reach_under(blame, blame->scope.constraints, shortest, DEPTH_FULL, &reach, NULL, error))
        return false;
    if (reach.outcome == REACH_FOUND) {
        if (reach.length > shortest)
            explanation_detail(explanation, "With the route it takes %u.", reach.length);
        advise_horizon(explanation, reach.length);
    } else if (reach.outcome == REACH_NEVER) {
        explanation_detail(explanation, "The route rules it out at every horizon as well.");
        explanation_advise(explanation,
                           "`horizon %u` and then `why%s%s` name the entries at fault.", shortest,
                           query ? " " : "", query ? query->text : "");
    } else {
        explanation_detail(explanation, "With the route it may take more.");
        explanation_leave_open(explanation, reach.length);
    }
    if (!query)
        explanation_advise(explanation, "`goals` lists what can be had within the horizon.");
    return true;
}

/* The shortest such plan has at least `least` steps. `at_most` is NO_ID if none was found. */
static void leave_length_open(const Blame *blame, uint32_t least, uint32_t at_most) {
    Explanation *explanation = blame->explanation;
    const char *with = blame->query ? " with " : "",
               *query = blame->query ? blame->query->text : "";
    if (at_most == NO_ID) {
        explanation_sum_up(explanation, REASON_UNSETTLED,
                           "There is no plan%s%s within the horizon, whatever the route.", with,
                           query);
        explanation_leave_open(explanation, least);
        return;
    }
    explanation_sum_up(
        explanation, REASON_HORIZON,
        "The horizon of %u is too short: the shortest plan%s%s has %u to %u steps%s.",
        blame->scope.horizon, with, query, least, at_most,
        blame->inquiry->bounds.count ? ", constraints and cost aside" : "");
    explanation->shortest_at_most = at_most;
    explanation->searched_to = least - 1;
    if (blame->scope.constraints.count == 0)
        explanation_advise(explanation, "`horizon %u` makes room for one.", at_most);
}

bool blame_limits(Inquiry *inquiry, PlanScope scope, const Query *query, bool *hopeless,
                  Explanation *explanation, Error *error) {
    const Blame blame = {inquiry, scope, query, explanation};
    const size_t bounds = inquiry->bounds.count;
    bool exists = false;
    *hopeless = false;
    if (scope.constraints.count > bounds &&
        !any_within(&blame, first_constraints(&blame, scope.horizon, bounds), &exists, error))
        return false;
    if (exists)
        return blame_route(&blame, error);
    if (bounds > 0 &&
        !any_within(&blame, first_constraints(&blame, scope.horizon, 0), &exists, error))
        return false;
    if (exists)
        return blame_bounds(&blame, scope.horizon, error);
    Reach reach;
    uint32_t at_most;
    if (!reach_under(&blame, (Constraints){0}, scope.horizon + 1, DEPTH_FULL, &reach, &at_most,
                     error))
        return false;
    *hopeless = reach.outcome == REACH_NEVER;
    if (reach.outcome == REACH_OPEN)
        leave_length_open(&blame, reach.length, at_most);
    if (reach.outcome != REACH_FOUND)
        return true;
    exists = true;
    if (bounds > 0 &&
        !any_within(&blame, first_constraints(&blame, reach.length, bounds), &exists, error))
        return false;
    return exists ? blame_horizon(&blame, reach.length, error)
                  : blame_bounds(&blame, reach.length, error);
}
