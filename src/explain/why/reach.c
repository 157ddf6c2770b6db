#include "explain/why/reach.h"

#include "analysis/refutation.h"
#include "explain/why/conflict.h"
#include "task/size_limits.h"
#include "task/state.h"
#include "task/time/event.h"
#include "task/time/schedule.h"

/* Of the effort that is left: for any plan, and then for the shortest. */
static const double PLAN_SHARE = 0.7, SHORTEST_SHARE = 0.3;
/* Before those, for a proof that times do not fit. */
static const double CLOCKS_SHARE = 0.2;

#define SHORTENING MEGATICKS(3)

bool reach_is_whole_goal(const Task *task, const Condition *goal) {
    return goal->positive.items == task->goal.positive.items &&
           goal->negative.items == task->goal.negative.items && goal->rest == task->goal.rest;
}

static bool refute(Inquiry *inquiry, const ReachQuestion *question, bool *refuted, Error *error) {
    Analysis *analysis = portfolio_analysis(inquiry->portfolio);
    NormalScope *scope =
        normal_scope_new(inquiry->task, (PlanScope){NO_HORIZON, question->constraints});
    ScopedTask *scoped = scoped_task_new(scope, MEASURE_LENGTH);
    const bool finished =
        refute_goal(analysis, scoped, &question->goal, inquiry->budget, refuted, error);
    scoped_task_free(scoped);
    normal_scope_free(scope);
    *refuted = finished && (*refuted || (analysis_known_invariants(analysis)->unsolvable &&
                                         reach_is_whole_goal(inquiry->task, &question->goal)));
    return finished;
}

/* Asks for a glance, and at full depth for a share of the effort too. */
static bool ask(Inquiry *inquiry, Portfolio *portfolio, const ReachQuestion *question, double share,
                bool (*find)(Portfolio *, Constraints, Budget *, Error *), Error *error) {
    const Ticks effort = inquiry->effort;
    const Ticks more =
        question->depth == DEPTH_FULL && effort > 0 ? (Ticks)(share * (double)effort) : 0;
    Budget attempt;
    budget_extra(&attempt, inquiry->budget, EFFORT_GLANCE + more);
    const bool finished = find(portfolio, question->constraints, &attempt, error);
    portfolio_recover(portfolio);
    const bool sound = attempt_end(inquiry, &attempt, finished, error);
    inquiry->effort = more ? inquiry->effort : effort;
    return sound;
}

/* Where a glance leaves a task with time open, fewer clocks may show that it has no plan. */
static bool refute_times(Inquiry *inquiry, const Task *task, Portfolio *portfolio,
                         const ReachQuestion *question, bool *refuted, Error *error) {
    if (!task_has_events(task) || task->time_rule == TIMES_IGNORED)
        return true;
    if (!ask(inquiry, portfolio, question, 0, portfolio_any_length, error))
        return false;
    const LengthBounds bounds = portfolio_bounds(portfolio, question->constraints);
    if (bounds.at_least == NO_ID || bounds.at_most != NO_ID)
        return true;
    const Ticks more = question->depth == DEPTH_FULL && inquiry->effort > 0
                           ? (Ticks)(CLOCKS_SHARE * (double)inquiry->effort)
                           : 0;
    const Ticks before = budget_spent(inquiry->budget);
    ReachOutcome outcome;
    Plan plan = {0};
    const bool finished = reach_by_clocks(inquiry, task, question->constraints,
                                          EFFORT_GLANCE + more, &outcome, &plan, error);
    inquiry->effort -= more ? budget_spent(inquiry->budget) - before : 0;
    VECTOR_FREE(plan);
    *refuted = finished && outcome == REACH_NEVER;
    if (*refuted)
        portfolio_rule_out_below(portfolio, question->constraints, NO_ID);
    return finished;
}

/* `shortest_share` is for the length, once there is known to be a sequence. */
static bool find_bounds(Inquiry *inquiry, const ReachQuestion *question, double shortest_share,
                        Reach *reach, uint32_t *at_most, Error *error) {
    bool refuted;
    *at_most = NO_ID;
    if (!refute(inquiry, question, &refuted, error))
        return false;
    *reach = (Reach){refuted ? REACH_NEVER : REACH_OPEN, question->least};
    if (refuted || question->depth == DEPTH_PROOFS)
        return true;
    /* The question has all the constraints that are to hold. */
    Task task = *inquiry->task;
    task.goal = question->goal;
    task.constraint_count = 0;
    task.storage = NULL;
    const bool is_own =
        reach_is_whole_goal(inquiry->task, &task.goal) && !inquiry->task->constraint_count;
    Portfolio *portfolio = is_own ? inquiry->portfolio : portfolio_new(&task, ENGINE_AUTO, 1);
    portfolio_rule_out_below(portfolio, question->constraints, question->least);
    bool finished =
        refute_times(inquiry, &task, portfolio, question, &refuted, error) &&
        (refuted || ask(inquiry, portfolio, question, PLAN_SHARE, portfolio_any_length, error));
    LengthBounds bounds = portfolio_bounds(portfolio, question->constraints);
    if (finished && !refuted && !(question->any_length && bounds.at_most != NO_ID)) {
        finished = ask(inquiry, portfolio, question, bounds.at_most == NO_ID ? 1 : shortest_share,
                       portfolio_shortest, error);
        bounds = portfolio_bounds(portfolio, question->constraints);
    }
    *at_most = bounds.at_most;
    if (refuted || bounds.at_least == NO_ID)
        reach->outcome = REACH_NEVER;
    else if (bounds.at_least >= reach->length)
        *reach = (Reach){bounds.at_least == *at_most || (question->any_length && *at_most != NO_ID)
                             ? REACH_FOUND
                             : REACH_OPEN,
                         bounds.at_least};
    if (!is_own)
        portfolio_free(portfolio);
    return finished;
}

bool reach_find(Inquiry *inquiry, ReachQuestion question, Reach *reach, Error *error) {
    uint32_t at_most;
    return find_bounds(inquiry, &question, 1, reach, &at_most, error);
}

/* With a plan in hand, the answer is whole without the exact length. */
bool reach_plan(Inquiry *inquiry, ReachQuestion question, Reach *reach, uint32_t *at_most,
                Error *error) {
    question.depth = DEPTH_FULL;
    return find_bounds(inquiry, &question, SHORTEST_SHARE, reach, at_most, error);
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
    if (conditions == inquiry->task->goal_parts) {
        append_ids(&positive, inquiry->task->at_rest.positive);
        append_ids(&negative, inquiry->task->at_rest.negative);
    }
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
    const ReachQuestion question = {
        goal, {queries.items, queries.count}, .depth = depth, .any_length = depth == DEPTH_FULL};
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

/* A first plan often has steps that serve nothing, and would mislead as the nearest miss. */
static void shorten(Portfolio *portfolio, PlanScope scope, Budget *budget, Existence *answer) {
    Budget effort;
    Error ignored = {0};
    budget_slice(&effort, budget, SHORTENING);
    if (!portfolio_shortest(portfolio, scope.constraints, &effort, &ignored))
        error_clear(&ignored);
    scope.horizon = portfolio_bounds(portfolio, scope.constraints).at_most;
    Existence shorter = {0};
    if (scope.horizon < answer->plan.count &&
        portfolio_exists(portfolio, scope, budget, &shorter, &ignored) && shorter.exists) {
        existence_free(answer);
        *answer = shorter;
    }
    error_clear(&ignored);
}

bool find_short_plan(const Task *task, Constraints constraints, Budget *budget, Existence *answer,
                     Error *error) {
    Portfolio *portfolio = portfolio_new(task, ENGINE_AUTO, 1);
    const PlanScope scope = {NO_HORIZON, constraints};
    const bool finished = portfolio_exists(portfolio, scope, budget, answer, error);
    if (finished && answer->exists)
        shorten(portfolio, scope, budget, answer);
    portfolio_free(portfolio);
    return finished;
}

bool reach_example(Inquiry *inquiry, const Task *task, Constraints constraints, Ticks effort,
                   ReachOutcome *outcome, Plan *plan, Error *error) {
    Budget attempt;
    budget_extra(&attempt, inquiry->budget, effort);
    Existence answer = {0};
    const bool finished = find_short_plan(task, constraints, &attempt, &answer, error) &&
                          task_values_fit(task, error);
    rational_take_fault(task->rationals);
    *outcome = !finished ? REACH_OPEN : answer.exists ? REACH_FOUND : REACH_NEVER;
    if (*outcome == REACH_FOUND)
        plan_set(plan, steps_of(&answer.plan));
    existence_free(&answer);
    const Ticks kept = inquiry->effort;
    const bool sound = attempt_end(inquiry, &attempt, finished, error);
    inquiry->effort = kept;
    return sound;
}

/* Lets the times of the actions on the plan's negative cycle count. Tells whether any is new. */
static bool add_clocks(const Task *task, const Plan *plan, Word *clocked) {
    Task untimed = *task;
    untimed.time_rule = TIMES_IGNORED;
    TimeBounds bounds = {0};
    plan_time_conflict(&untimed, plan, &bounds);
    bool added = false;
    VECTOR_EACH (bound, bounds)
        for (const Operator *op = task->operators; op < task->operators + task->operator_count;
             op++)
            if (operator_event(op) == EVENT_START &&
                op->name.symbol == task->operators[plan->items[bound->step - 1]].name.symbol) {
                added |= !bitset_has(clocked, (size_t)rational_whole(op->event->number));
                bitset_add(clocked, (size_t)rational_whole(op->event->number));
            }
    VECTOR_FREE(bounds);
    return added;
}

bool reach_by_clocks(Inquiry *inquiry, const Task *task, Constraints constraints, Ticks effort,
                     ReachOutcome *outcome, Plan *plan, Error *error) {
    int32_t last = 0;
    for (const Operator *op = task->operators; op < task->operators + task->operator_count; op++)
        if (operator_event(op) == EVENT_START || operator_event(op) == EVENT_END)
            last =
                rational_whole(op->event->number) > last ? rational_whole(op->event->number) : last;
    Word *clocked = bitset_new((size_t)last + 1);
    Task relaxed = *task;
    relaxed.clocked = clocked;
    const Ticks end = budget_spent(inquiry->budget) + effort;
    Plan found = {0};
    bool finished = true;
    for (bool refines = true; refines;) {
        const Ticks left = end - budget_spent(inquiry->budget);
        *outcome = REACH_OPEN;
        finished = left <= 0 ||
                   reach_example(inquiry, &relaxed, constraints, left, outcome, &found, error);
        if (*outcome != REACH_FOUND)
            break;
        *outcome = plan_applies(task, &found) ? REACH_FOUND : REACH_OPEN;
        refines = *outcome == REACH_OPEN && add_clocks(task, &found, clocked);
    }
    if (*outcome == REACH_FOUND)
        plan_set(plan, steps_of(&found));
    VECTOR_FREE(found);
    free(clocked);
    return finished;
}
