#include "explain/why/why.h"

#include "explain/why/blame.h"
#include "explain/why/causal_chain.h"
#include "explain/why/conflict.h"
#include "explain/why/reach.h"

/* Bounds and route entries come first, so that they are dropped where the goals suffice. */
static bool shrink_forcing(Inquiry *inquiry, PlanScope scope, const IdVector *parts,
                           const Query *negation, Explanation *explanation, Error *error) {
    const size_t entries = scope.constraints.count;
    IdVector forcing = {0};
    Queries queries = {0};
    VECTOR_EACH (entry, scope.constraints)
        VECTOR_PUSH(queries, *entry);
    VECTOR_EACH (part, *parts)
        VECTOR_PUSH(queries, inquiry_goal(inquiry, *part));
    scope.constraints = (Constraints){queries.items, queries.count};
    const bool finished = conflict_minimal(inquiry_goalless(inquiry), scope, negation,
                                           inquiry->budget, &forcing, error);
    VECTOR_EACH (position, forcing)
        if (*position < entries && *position < inquiry->bounds.count)
            blame_bound(inquiry, *position, explanation);
        else if (*position < entries)
            VECTOR_PUSH(explanation->conflict, *position - (uint32_t)inquiry->bounds.count);
        else
            VECTOR_PUSH(explanation->goals, parts->items[*position - entries]);
    VECTOR_FREE(forcing);
    VECTOR_FREE(queries);
    return finished;
}

/* Most landmarks are plainly needed for one goal, and that takes no engine to see. */
static bool find_forcing(Inquiry *inquiry, PlanScope scope, const Query *negation,
                         Explanation *explanation, Error *error) {
    IdVector parts = inquiry_goal_parts(inquiry);
    bool proved = false;
    bool finished = reach_prune(inquiry, (Constraints){&negation, 1}, &parts, &proved, error);
    if (proved)
        scope.constraints.count = 0;
    if (finished && proved && parts.count == 1 && query_holds(inquiry->task, negation, &(Plan){0}))
        VECTOR_PUSH(explanation->goals, parts.items[0]);
    else if (finished)
        finished = shrink_forcing(inquiry, scope, &parts, negation, explanation, error);
    VECTOR_FREE(parts);
    return finished;
}

/* With neither goals nor entries to force it, no sequence within the horizon is without it. */
static bool name_force(Inquiry *inquiry, PlanScope scope, const Query *negation,
                       const Explanation *explanation, const char **force, Error *error) {
    const size_t goals = explanation->goals.count, entries = explanation->conflict.count;
    if (explanation->constraints.count + explanation->cost_bounds.count > 0) {
        *force = goals + entries                  ? "several things force it together"
                 : explanation->constraints.count ? "the task's constraints force it"
                                                  : "the cost bound forces it";
        return true;
    }
    if (goals || entries) {
        *force = !goals    ? "the route forces it"
                 : entries ? "the goal and the route force it"
                           : "the goal forces it";
        return true;
    }
    *force = "the horizon forces it";
    if (explanation->needed_horizon != NO_ID)
        return true;
    const ReachQuestion question = {
        inquiry->task->at_rest, {&negation, 1}, scope.horizon + 1, .depth = DEPTH_GLANCE};
    Reach reach;
    if (!reach_find(inquiry, question, &reach, error))
        return false;
    *force = reach.outcome == REACH_NEVER ? "it holds whatever is done"
                                          : "it holds whatever is done within the horizon";
    return true;
}

static bool explain_landmark(Inquiry *inquiry, PlanScope scope, const Query *query,
                             const Query *negation, Explanation *explanation, Error *error) {
    if (!find_forcing(inquiry, scope, negation, explanation, error))
        return false;
    PlanScope avoiding = scope_with(scope, negation);
    const ReachQuestion question = {inquiry->task->goal, avoiding.constraints, scope.horizon + 1,
                                    .depth = DEPTH_GLANCE};
    Reach reach;
    const bool finished = reach_find(inquiry, question, &reach, error);
    scope_release(&avoiding);
    if (!finished)
        return false;
    if (reach.outcome == REACH_NEVER)
        explanation_detail(explanation, "No longer horizon changes that.");
    if (reach.outcome == REACH_FOUND) {
        explanation->needed_horizon = reach.length;
        explanation_advise(explanation, "`horizon %u` allows a plan without it.", reach.length);
    }
    const char *force;
    if (!name_force(inquiry, scope, negation, explanation, &force, error))
        return false;
    const bool shared =
        reach.outcome == REACH_FOUND && explanation->goals.count + explanation->conflict.count > 0;
    explanation_sum_up(explanation, REASON_FORCED, "%s is in every plan: %s%s.", query->text, force,
                       shared ? " within this horizon" : "");
    const bool is_atom = query->kind == QUERY_OCCURS || query->kind == QUERY_AT_STEP;
    return !is_atom || explanation->goals.count == 0 ||
           explain_purpose(inquiry, scope, &query->atoms, explanation, error);
}

bool why_brave(Inquiry *inquiry, PlanScope scope, const Query *query, Explanation *explanation,
               Error *error) {
    Query *negation = query_not(query_copy(query));
    bool optional;
    bool finished =
        any_plan_with(inquiry->portfolio, scope, negation, inquiry->budget, &optional, error);
    if (finished && optional)
        explanation_sum_up(explanation, REASON_OPTIONAL,
                           "%s is a facet: some plans have it, and some do not.", query->text);
    else if (finished)
        finished = explain_landmark(inquiry, scope, query, negation, explanation, error);
    query_free(negation);
    return finished;
}
