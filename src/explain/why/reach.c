#include "explain/why/reach.h"

#include "explain/why/conflict.h"
#include "explain/why/refute.h"
#include "task/size_limits.h"
#include "task/state.h"

/* What a glance may spend, in operators tried. It settles small tasks whatever the machine. */
static const size_t GLANCE_WORK = 2000000;
/* Visiting states proves "never"; the engines get the rest, and are better at finding a length. */
static const double SWEEP_SHARE = 0.3;
/* For any plan, and then for the shortest. */
static const double PLAN_SHARE = 0.5, SHORTEST_SHARE = 0.3;
static const size_t SWEEP_BYTES = 512 << 20;

static bool deepen(Inquiry *inquiry, const Task *task, Constraints constraints, Budget *budget,
                   Reach *reach, Error *error) {
    Portfolio *portfolio = space_sibling(inquiry->space, task);
    bool finished = true, found = false;
    while (finished && !found && reach->length <= LIMIT_HORIZON) {
        const PlanScope scope = {reach->length, constraints};
        finished = any_plan_with(portfolio, scope, NULL, budget, &found, error);
        reach->length += finished && !found;
    }
    reach->outcome = finished && found ? REACH_FOUND : REACH_OPEN;
    portfolio_free(portfolio);
    return finished;
}

static bool ask_shortest(Inquiry *inquiry, Budget *budget, Reach *reach, Error *error) {
    bool solvable;
    uint32_t length = 0;
    if (!portfolio_shortest(inquiry->portfolio, budget, &solvable, &length, error))
        return false;
    *reach = (Reach){solvable ? REACH_FOUND : REACH_NEVER, length};
    return true;
}

static bool is_whole_goal(const Task *task, const Condition *goal) {
    return goal->positive.items == task->goal.positive.items &&
           goal->negative.items == task->goal.negative.items && goal->rest == task->goal.rest;
}

/* Undoes what a sweep found if it met a value beyond the limit, which it cannot go past. */
static bool sweep_is_spoilt(const Task *task, Reach before, Reach *reach) {
    Error error = {0};
    const bool spoilt = !task_values_fit(task, &error);
    error_clear(&error);
    if (spoilt)
        *reach = before;
    return spoilt;
}

static bool spend_effort(Inquiry *inquiry, const Task *task, ReachQuestion question,
                         BreadthFirst *sweep, Reach *reach, Error *error) {
    Attempt attempt;
    attempt_begin(inquiry, SWEEP_SHARE, &attempt);
    const Reach before = *reach;
    bool finished = breadth_first_run(sweep, SIZE_MAX, &attempt.budget, reach, error);
    breadth_first_free(sweep);
    const bool spoilt = sweep_is_spoilt(task, before, reach);
    if (!attempt_end(inquiry, &attempt, finished, error))
        return false;
    if (spoilt || reach->outcome != REACH_OPEN)
        return true;
    attempt_begin(inquiry, 1, &attempt);
    if (question.constraints.count == 0 && is_whole_goal(inquiry->task, &question.goal))
        finished = ask_shortest(inquiry, &attempt.budget, reach, error);
    else
        finished = deepen(inquiry, task, question.constraints, &attempt.budget, reach, error);
    return attempt_end(inquiry, &attempt, finished, error);
}

bool reach_find(Inquiry *inquiry, ReachQuestion question, Reach *reach, Error *error) {
    Task task = *inquiry->task;
    task.goal = question.goal;
    task.storage = NULL;
    Analysis *analysis = portfolio_analysis(inquiry->portfolio);
    bool refuted;
    if (!refute_goal(analysis, &question.goal, question.constraints, inquiry->budget, &refuted,
                     error))
        return false;
    refuted = refuted || (analysis_known_invariants(analysis)->unsolvable &&
                          is_whole_goal(inquiry->task, &question.goal));
    *reach = (Reach){refuted ? REACH_NEVER : REACH_OPEN, question.least};
    if (refuted || question.depth == DEPTH_PROOFS)
        return true;
    BreadthFirst *sweep =
        breadth_first_new(analysis, &question.goal, question.constraints, SWEEP_BYTES);
    const Reach before = *reach;
    const bool finished = breadth_first_run(sweep, GLANCE_WORK, inquiry->budget, reach, error);
    if (!sweep_is_spoilt(&task, before, reach) && finished && reach->outcome == REACH_OPEN &&
        question.depth == DEPTH_FULL && inquiry->effort > 0)
        return spend_effort(inquiry, &task, question, sweep, reach, error);
    breadth_first_free(sweep);
    return finished;
}

bool reach_plan(Inquiry *inquiry, ReachQuestion question, Reach *reach, uint32_t *at_most,
                Error *error) {
    *at_most = NO_ID;
    question.depth = DEPTH_GLANCE;
    if (!reach_find(inquiry, question, reach, error))
        return false;
    if (reach->outcome != REACH_OPEN)
        return true;
    Attempt attempt;
    attempt_begin(inquiry, PLAN_SHARE, &attempt);
    Existence answer = {0};
    bool shortest = false;
    const bool found =
        portfolio_plan(inquiry->portfolio, (PlanScope){NO_HORIZON, question.constraints},
                       &attempt.budget, &answer, &shortest, error);
    if (found && answer.exists)
        *at_most = (uint32_t)answer.plan.count;
    existence_free(&answer);
    if (!attempt_end(inquiry, &attempt, found, error))
        return false;
    if (found && (*at_most == NO_ID || shortest || *at_most <= reach->length)) {
        *reach = *at_most == NO_ID ? (Reach){REACH_NEVER, reach->length}
                                   : (Reach){REACH_FOUND, *at_most};
        return true;
    }
    question.least = reach->length;
    question.depth = DEPTH_FULL;
    /* With a plan in hand, the answer is whole without the exact length. */
    const double spared = found ? (1 - SHORTEST_SHARE) * inquiry->effort : 0;
    inquiry->effort -= spared;
    const bool finished = reach_find(inquiry, question, reach, error);
    inquiry->effort += spared;
    return finished;
}

static void append_ids(IdVector *ids, IdList more) {
    VECTOR_EACH (id, more)
        VECTOR_PUSH(*ids, *id);
    ids_sort_unique(ids);
}

static bool reach_together(Inquiry *inquiry, const GoalPart *conditions, Constraints constraints,
                           const IdVector *wanted, Depth depth, Reach *reach, Error *error) {
    IdVector positive = {0}, negative = {0};
    Queries queries = {0};
    FormulaId rest = FORMULA_TRUE;
    VECTOR_EACH (query, constraints)
        VECTOR_PUSH(queries, *query);
    VECTOR_EACH (position, *wanted) {
        const Condition *condition = &conditions[*position].condition;
        append_ids(&positive, condition->positive);
        append_ids(&negative, condition->negative);
        if (rest == FORMULA_TRUE)
            rest = condition->rest;
        else if (condition->rest != FORMULA_TRUE)
            VECTOR_PUSH(queries, inquiry_goal(inquiry, *position));
    }
    const Condition goal = {{positive.items, (uint32_t)positive.count},
                            {negative.items, (uint32_t)negative.count},
                            rest};
    const ReachQuestion question = {goal, {queries.items, queries.count}, .depth = depth};
    const bool finished = reach_find(inquiry, question, reach, error);
    VECTOR_FREE(positive);
    VECTOR_FREE(negative);
    VECTOR_FREE(queries);
    return finished;
}

bool reach_goals(Inquiry *inquiry, const IdVector *wanted, Reach *reach, Error *error) {
    return reach_together(inquiry, inquiry->task->goal_parts, (Constraints){0}, wanted,
                          DEPTH_GLANCE, reach, error);
}

static bool shrink_pass(Inquiry *inquiry, const GoalPart *conditions, Constraints constraints,
                        Depth depth, IdVector *wanted, bool *minimal, Error *error) {
    *minimal = true;
    for (size_t kept = 0; kept < wanted->count;) {
        IdVector rest = ids_without(wanted, kept);
        Reach reach;
        if (!reach_together(inquiry, conditions, constraints, &rest, depth, &reach, error)) {
            VECTOR_FREE(rest);
            return false;
        }
        if (reach.outcome == REACH_NEVER) {
            VECTOR_FREE(*wanted);
            *wanted = rest;
            continue;
        }
        VECTOR_FREE(rest);
        kept++;
        *minimal = *minimal && reach.outcome == REACH_FOUND;
        if (!*minimal && depth == DEPTH_FULL)
            break;
    }
    return true;
}

bool reach_prune(Inquiry *inquiry, Constraints constraints, IdVector *wanted, bool *proved,
                 Error *error) {
    const GoalPart *parts = inquiry->task->goal_parts;
    Reach reach;
    if (!reach_together(inquiry, parts, constraints, wanted, DEPTH_PROOFS, &reach, error))
        return false;
    *proved = reach.outcome == REACH_NEVER;
    bool minimal;
    return !*proved ||
           shrink_pass(inquiry, parts, constraints, DEPTH_PROOFS, wanted, &minimal, error);
}

bool reach_shrink(Inquiry *inquiry, const GoalPart *conditions, Constraints constraints,
                  IdVector *wanted, bool *minimal, Error *error) {
    /* Proofs first: they drop most members, and small sets are far easier to search for. */
    return shrink_pass(inquiry, conditions, constraints, DEPTH_PROOFS, wanted, minimal, error) &&
           shrink_pass(inquiry, conditions, constraints, DEPTH_FULL, wanted, minimal, error);
}
