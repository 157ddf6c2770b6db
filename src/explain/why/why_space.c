#include "explain/why/why.h"

#include "explain/why/blame.h"
#include "explain/why/conflict.h"
#include "explain/why/mistake.h"
#include "explain/why/reach.h"
#include "explain/why/stuck.h"
#include "explain/why/times.h"
#include "task/time/event.h"

static void sum_up_unreachable(const Inquiry *inquiry, Explanation *explanation) {
    const bool one = explanation->goals.count == 1;
    char *goals = goals_text(inquiry->task->goal_parts, &explanation->goals);
    explanation_sum_up(explanation, REASON_UNREACHABLE,
                       "There is no plan of any length: the %s %s %s unreachable.",
                       one ? "goal" : "goals", goals, one ? "is" : "are");
    free(goals);
    explanation->place = inquiry_goal_place(inquiry, explanation->goals.items[0]);
}

/* Takes the goal parts that grounding found false, and tells whether there are any. */
static bool find_false_goals(const Inquiry *inquiry, Explanation *explanation) {
    IdVector parts = inquiry_goal_parts(inquiry);
    VECTOR_EACH (part, parts)
        if (inquiry->task->goal_parts[*part].condition.rest == FORMULA_FALSE)
            VECTOR_PUSH(explanation->goals, *part);
    VECTOR_FREE(parts);
    return explanation->goals.count > 0;
}

static bool explain_false_goals(Inquiry *inquiry, Explanation *explanation, Error *error) {
    sum_up_unreachable(inquiry, explanation);
    if (!explain_mistake(inquiry, NULL, PROOF_GROUNDING, explanation, error))
        return false;
    if (inquiry->model)
        explanation_add_chain(explanation,
                              chain_of_goal(inquiry_index(inquiry), explanation->goals.items[0],
                                            explanation_edit(explanation)));
    return true;
}

/* Other goals may conflict too, so that dropping one of these need not leave a plan. */
static bool explain_dropping(Inquiry *inquiry, Explanation *explanation, Error *error) {
    IdVector parts = inquiry_goal_parts(inquiry), enough = {0};
    const bool whole_goal = parts.count == explanation->goals.count;
    bool finished = true, never_enough = true;
    VECTOR_EACH (goal, explanation->goals) {
        IdVector rest = ids_without(&parts, ids_find(parts.items, parts.count, *goal));
        Reach reach = {.outcome = REACH_FOUND};
        finished = finished && (whole_goal || reach_goals(inquiry, &rest, &reach, error));
        if (finished && reach.outcome == REACH_FOUND)
            VECTOR_PUSH(enough, *goal);
        never_enough = never_enough && reach.outcome == REACH_NEVER;
        VECTOR_FREE(rest);
    }
    char *goals = goals_text(inquiry->task->goal_parts, &enough);
    if (enough.count == explanation->goals.count)
        explanation_detail(explanation, "Without any one of them, there is a plan.");
    else if (enough.count > 0)
        explanation_detail(explanation, "There is a plan without %s%s.",
                           enough.count > 1 ? "one of " : "", goals);
    else if (never_enough)
        explanation_detail(explanation, "Dropping one of them is not enough: the other goals "
                                        "cannot all be reached either.");
    free(goals);
    VECTOR_FREE(enough);
    VECTOR_FREE(parts);
    return finished;
}

/* Finds goal parts that are out of reach together and, if that is one, why. */
static bool find_stuck_goals(Inquiry *inquiry, bool *minimal, Explanation *explanation,
                             Error *error) {
    explanation->goals = inquiry_goal_parts(inquiry);
    if (!reach_shrink(inquiry, inquiry->task->goal_parts, (Constraints){0}, &explanation->goals,
                      minimal, error))
        return false;
    if (explanation->goals.count > 1)
        return true;
    sum_up_unreachable(inquiry, explanation);
    return stuck_goal(inquiry, explanation->goals.items[0], explanation, error);
}

/* Where times are not in the way, they must not be blamed for a part of the goal either. */
static bool find_stuck_untimed(Inquiry *inquiry, bool *minimal, Explanation *explanation,
                               Error *error) {
    Inquiry untimed;
    inquiry_ignore_times(inquiry, &untimed);
    const bool finished = find_stuck_goals(&untimed, minimal, explanation, error);
    inquiry->effort = untimed.effort;
    inquiry_free(&untimed);
    return finished;
}

/* The task is proved to have no plan, though grounding kept all its goals. */
static bool explain_stuck_goals(Inquiry *inquiry, Explanation *explanation, Error *error) {
    const GoalPart *parts = inquiry->task->goal_parts;
    ReachOutcome untimed;
    if (!explain_times(inquiry, inquiry->task->goal, NULL, &untimed, explanation, error))
        return false;
    if (untimed == REACH_FOUND)
        return true;
    bool minimal;
    if (!(untimed == REACH_NEVER ? find_stuck_untimed : find_stuck_goals)(inquiry, &minimal,
                                                                          explanation, error))
        return false;
    if (explanation->goals.count == 1)
        return explain_mistake(inquiry, NULL, PROOF_SEARCH, explanation, error);
    const uint32_t first = explanation->goals.items[0];
    char *goals = goals_text(parts, &explanation->goals);
    explanation_sum_up(explanation, REASON_EXCLUSIVE,
                       "There is no plan of any length: the goals %s never hold together%s.", goals,
                       task_has_time(inquiry->task) ? " in the end" : "");
    free(goals);
    explanation->place = inquiry_goal_place(inquiry, first);
    if (!minimal)
        explanation_doubt_minimal(explanation);
    if (!explain_mistake(inquiry, NULL, PROOF_SEARCH, explanation, error) ||
        (minimal && space_task(inquiry->space)->constraint_count == 0 &&
         !explain_dropping(inquiry, explanation, error)))
        return false;
    explanation_advise(explanation, "`goals` lists all that can be had within a horizon.");
    return true;
}

bool why_unsolvable(Inquiry *inquiry, bool *proved, Explanation *explanation, Error *error) {
    *proved = find_false_goals(inquiry, explanation);
    if (*proved)
        return explain_false_goals(inquiry, explanation, error);
    Reach reach;
    if (!reach_find(inquiry, (ReachQuestion){inquiry->task->goal, .depth = DEPTH_GLANCE}, &reach,
                    error))
        return false;
    *proved = reach.outcome == REACH_NEVER;
    return !*proved || explain_stuck_goals(inquiry, explanation, error);
}

bool why_empty(Inquiry *inquiry, PlanScope scope, Explanation *explanation, Error *error) {
    if (find_false_goals(inquiry, explanation))
        return explain_false_goals(inquiry, explanation, error);
    bool hopeless;
    return blame_limits(inquiry, scope, NULL, &hopeless, explanation, error) &&
           (!hopeless || explain_stuck_goals(inquiry, explanation, error));
}

/* The horizon hangs on a shortest plan, which may be hard to find or may not exist. Leaves the
 * explanation without a summary where the horizon is within reach. */
static bool explain_without_horizon(Inquiry *inquiry, Explanation *explanation, Error *error) {
    Reach reach;
    uint32_t at_most;
    const ReachQuestion question = {inquiry->task->goal, inquiry->hard, .depth = DEPTH_FULL};
    if (!reach_plan(inquiry, question, &reach, &at_most, error))
        return false;
    if (reach.outcome == REACH_NEVER)
        return why_empty(inquiry, inquiry_bounded(inquiry, 0, (Constraints){0}), explanation,
                         error);
    if (reach.outcome == REACH_FOUND)
        return true;
    if (at_most == NO_ID) {
        explanation_sum_up(explanation, REASON_UNSETTLED,
                           "No plan was found, and no goal was proved out of reach.");
        explanation_leave_open(explanation, reach.length);
        /* With numbers there may be endlessly many states, so that no proof ever comes. */
        return task_own_fluent_count(inquiry->task)
                   ? explain_mistake(inquiry, NULL, PROOF_NONE, explanation, error)
                   : suspect_times(inquiry, explanation, error);
    }
    explanation->shortest_at_most = at_most;
    explanation_sum_up(explanation, REASON_SOLVABLE, "The task has a plan of %u step%s.", at_most,
                       plural(at_most));
    explanation_detail(explanation,
                       "Whether there is a shorter one, and so the horizon, is not yet known.");
    explanation_advise(explanation,
                       "`plan` shows a plan, and `horizon best` takes its length as the horizon.");
    return true;
}

bool why_space(Inquiry *inquiry, Explanation *explanation, Error *error) {
    bool unsolvable, exists;
    PlanScope scope;
    if (!why_unsolvable(inquiry, &unsolvable, explanation, error) ||
        (!unsolvable && !space_known_horizon(inquiry->space, &scope.horizon) &&
         !explain_without_horizon(inquiry, explanation, error)))
        return false;
    if (explanation->summary)
        return true;
    if (!inquiry_scope(inquiry, &scope, error) ||
        !any_plan_with(inquiry->portfolio, scope, NULL, inquiry->budget, &exists, error))
        return false;
    if (!exists)
        return why_empty(inquiry, scope, explanation, error);
    explanation_sum_up(explanation, REASON_SOLVABLE, "There are plans of at most %u step%s.",
                       scope.horizon, plural(scope.horizon));
    explanation_advise(explanation, "`why ATOM` explains one operator or fact, and `lint` looks "
                                    "for mistakes in the model.");
    return true;
}
