#include "explain/why/why.h"

#include "explain/repair/remedy.h"
#include "explain/why/conflict.h"
#include "explain/why/reach.h"
#include "explain/why/stuck.h"

/* The shortest plan under the whole route that satisfies `query`, which may be NULL. */
static bool reach_on_route(Inquiry *inquiry, PlanScope scope, const Query *query, uint32_t least,
                           Depth depth, Reach *reach, Error *error) {
    PlanScope narrow = query ? scope_with(scope, query) : scope;
    const ReachQuestion question = {inquiry->task->goal, narrow.constraints, least, depth};
    const bool finished = reach_find(inquiry, question, reach, error);
    if (query)
        scope_release(&narrow);
    return finished;
}

static void advise_horizon(Explanation *explanation, uint32_t horizon) {
    explanation->needed_horizon = horizon;
    explanation_advise(explanation, "`horizon %u` makes room for it.", horizon);
}

bool blame_route(Inquiry *inquiry, PlanScope scope, const Query *query, Explanation *explanation,
                 Error *error) {
    Reach reach;
    if (!conflict_minimal(inquiry->portfolio, scope, query, inquiry->budget, &explanation->conflict,
                          error) ||
        !reach_on_route(inquiry, scope, query, scope.horizon + 1, DEPTH_GLANCE, &reach, error))
        return false;
    if (reach.outcome == REACH_FOUND)
        advise_horizon(explanation, reach.length);
    if (reach.outcome == REACH_NEVER)
        explanation_detail(explanation, "With this route, no longer horizon helps.");
    return true;
}

bool blame_horizon(Inquiry *inquiry, PlanScope scope, const Query *query, Explanation *explanation,
                   Error *error) {
    const uint32_t shortest = explanation->shortest;
    Reach reach = {REACH_FOUND, shortest};
    if (scope.constraints.count > 0 &&
        !reach_on_route(inquiry, scope, query, shortest, DEPTH_FULL, &reach, error))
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
    return true;
}

static void sum_up_unreachable(const Inquiry *inquiry, Explanation *explanation) {
    const bool one = explanation->goals.count == 1;
    char *goals = goals_text(inquiry->task->goal_parts, &explanation->goals);
    explanation_sum_up(explanation, REASON_UNREACHABLE,
                       "There is no plan of any length: the %s %s %s unreachable.",
                       one ? "goal" : "goals", goals, one ? "is" : "are");
    free(goals);
    explanation->place = inquiry_goal_place(inquiry, explanation->goals.items[0]);
}

/* Explains the goal parts that grounding found false, and tells whether there are any. */
static bool explain_false_goals(Inquiry *inquiry, Explanation *explanation) {
    IdVector parts = inquiry_goal_parts(inquiry);
    VECTOR_EACH (part, parts)
        if (inquiry->task->goal_parts[*part].condition.rest == FORMULA_FALSE)
            VECTOR_PUSH(explanation->goals, *part);
    VECTOR_FREE(parts);
    if (explanation->goals.count == 0)
        return false;
    sum_up_unreachable(inquiry, explanation);
    if (inquiry->model)
        explanation_add_chain(explanation,
                              chain_of_goal(inquiry_index(inquiry), explanation->goals.items[0]));
    return true;
}

/* The task is proved to have no plan, though grounding kept all its goals. */
static bool explain_stuck_goals(Inquiry *inquiry, Explanation *explanation, Error *error) {
    const GoalPart *parts = inquiry->task->goal_parts;
    explanation->goals = inquiry_goal_parts(inquiry);
    bool minimal;
    if (!reach_shrink(inquiry, parts, (Constraints){0}, &explanation->goals, &minimal, error))
        return false;
    const uint32_t first = explanation->goals.items[0];
    const Target target = {.goals = explanation->goals};
    if (explanation->goals.count == 1) {
        sum_up_unreachable(inquiry, explanation);
        return stuck_goal(inquiry, first, explanation, error) &&
               remedy_find(inquiry, target, explanation, error);
    }
    char *goals = goals_text(parts, &explanation->goals);
    explanation_sum_up(explanation, REASON_EXCLUSIVE,
                       "There is no plan of any length: the goals %s never hold together.", goals);
    free(goals);
    explanation->place = inquiry_goal_place(inquiry, first);
    if (!remedy_find(inquiry, target, explanation, error))
        return false;
    const bool traced = explanation->causes.count > 0;
    if (minimal)
        explanation_detail(explanation, "Without any one of them, the others can be reached.");
    else
        explanation_doubt_minimal(explanation);
    explanation_advise(explanation,
                       traced ? "If the model is right, drop one of the goals."
                              : "Drop one of them, or check the effects that delete them.");
    explanation_advise(explanation, "`goals` lists all that can be had within a horizon.");
    return true;
}

bool why_unsolvable(Inquiry *inquiry, bool *proved, Explanation *explanation, Error *error) {
    *proved = explain_false_goals(inquiry, explanation);
    if (*proved)
        return true;
    Reach reach;
    if (!reach_find(inquiry, (ReachQuestion){inquiry->task->goal, .depth = DEPTH_GLANCE}, &reach,
                    error))
        return false;
    *proved = reach.outcome == REACH_NEVER;
    return !*proved || explain_stuck_goals(inquiry, explanation, error);
}

/* No plan is shorter than `least`. If that is above 0, none is within the scope's horizon. */
static bool explain_length(Inquiry *inquiry, PlanScope scope, uint32_t least,
                           Explanation *explanation, Error *error) {
    Reach reach;
    if (!reach_find(inquiry, (ReachQuestion){inquiry->task->goal, {0}, least, DEPTH_FULL}, &reach,
                    error))
        return false;
    if (reach.outcome == REACH_NEVER)
        return explain_stuck_goals(inquiry, explanation, error);
    if (reach.outcome == REACH_OPEN) {
        explanation_sum_up(explanation, REASON_UNSETTLED,
                           "No plan was found, and no goal was proved out of reach.");
        explanation_leave_open(explanation, reach.length);
        return true;
    }
    explanation->shortest = reach.length;
    if (least == 0)
        return true;
    explanation_sum_up(explanation, REASON_HORIZON,
                       "The horizon of %u is too short: the shortest plan has %u step%s.",
                       scope.horizon, reach.length, plural(reach.length));
    if (!blame_horizon(inquiry, scope, NULL, explanation, error))
        return false;
    explanation_advise(explanation, "`goals` lists what can be had within the horizon.");
    return true;
}

bool why_empty(Inquiry *inquiry, PlanScope scope, Explanation *explanation, Error *error) {
    if (explain_false_goals(inquiry, explanation))
        return true;
    bool without_route = false;
    if (scope.constraints.count > 0 &&
        !any_plan_with(inquiry->portfolio, (PlanScope){.horizon = scope.horizon}, NULL,
                       inquiry->budget, &without_route, error))
        return false;
    if (!without_route)
        return explain_length(inquiry, scope, scope.horizon + 1, explanation, error);
    explanation_sum_up(explanation, REASON_ROUTE, "The route leaves no plan of at most %u step%s.",
                       scope.horizon, plural(scope.horizon));
    return blame_route(inquiry, scope, NULL, explanation, error);
}

bool why_space(Inquiry *inquiry, Explanation *explanation, Error *error) {
    bool unsolvable, exists;
    if (!why_unsolvable(inquiry, &unsolvable, explanation, error))
        return false;
    if (unsolvable)
        return true;
    PlanScope scope = {0};
    /* The horizon may hang on a shortest plan that does not exist. */
    if (!space_known_horizon(inquiry->space, &scope.horizon)) {
        if (!explain_length(inquiry, scope, 0, explanation, error))
            return false;
        if (explanation->summary)
            return true;
    }
    if (!space_scope(inquiry->space, inquiry->budget, &scope, error) ||
        !any_plan_with(inquiry->portfolio, scope, NULL, inquiry->budget, &exists, error))
        return false;
    if (!exists)
        return why_empty(inquiry, scope, explanation, error);
    explanation->shortest = NO_ID;
    explanation_sum_up(explanation, REASON_SOLVABLE, "There are plans of at most %u step%s.",
                       scope.horizon, plural(scope.horizon));
    explanation_advise(explanation, "`why ATOM` explains one operator or fact, and `lint` looks "
                                    "for mistakes in the model.");
    return true;
}
