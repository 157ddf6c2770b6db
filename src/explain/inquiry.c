#include "explain/inquiry.h"

#include "query/trajectory.h"
#include "task/vocabulary.h"

Inquiry inquiry_new(Space *space, Budget *budget, Ticks effort) {
    return (Inquiry){.space = space,
                     .task = space_task(space),
                     .model = space_loaded(space)->model,
                     .portfolio = space_portfolio(space),
                     .budget = budget,
                     .effort = effort};
}

void inquiry_free(Inquiry *inquiry) {
    fact_index_free(&inquiry->index);
    portfolio_free(inquiry->goalless_portfolio);
    VECTOR_EACH (query, inquiry->goal_queries)
        query_free(*query);
    VECTOR_FREE(inquiry->goal_queries);
    if (inquiry->task == &inquiry->unconstrained) {
        portfolio_free(inquiry->portfolio);
        trajectory_queries_free(&inquiry->hard);
    }
    VECTOR_FREE(inquiry->bounds);
    VECTOR_FREE(inquiry->scope);
}

void inquiry_plan_diagnosis(Inquiry *inquiry, double share) {
    inquiry->diagnosis_effort = (Ticks)(share * (double)inquiry->effort);
    inquiry->effort -= inquiry->diagnosis_effort;
}

void inquiry_lift_constraints(Inquiry *inquiry) {
    if (inquiry->task->constraint_count == 0)
        return;
    inquiry->hard = trajectory_queries(inquiry->task);
    inquiry->unconstrained = *inquiry->task;
    inquiry->unconstrained.constraint_count = 0;
    inquiry->unconstrained.storage = NULL;
    inquiry->task = &inquiry->unconstrained;
    inquiry->portfolio = space_sibling(inquiry->space, inquiry->task);
}

void inquiry_ignore_times(const Inquiry *inquiry, Inquiry *untimed) {
    *untimed = inquiry_new(inquiry->space, inquiry->budget, inquiry->effort);
    untimed->unconstrained = *inquiry->task;
    untimed->unconstrained.time_rule = TIMES_IGNORED;
    untimed->unconstrained.storage = NULL;
    untimed->task = &untimed->unconstrained;
    untimed->portfolio = space_sibling(inquiry->space, untimed->task);
}

PlanScope inquiry_bounded(Inquiry *inquiry, uint32_t horizon, Constraints route) {
    const Constraints of_space = space_constraints(inquiry->space);
    inquiry->bounds.count = inquiry->scope.count = 0;
    VECTOR_EACH (query, inquiry->hard)
        VECTOR_PUSH(inquiry->bounds, *query);
    for (size_t i = 0; i + space_route(inquiry->space)->count < of_space.count; i++)
        VECTOR_PUSH(inquiry->bounds, of_space.items[i]);
    VECTOR_EACH (query, inquiry->bounds)
        VECTOR_PUSH(inquiry->scope, *query);
    VECTOR_EACH (query, route)
        VECTOR_PUSH(inquiry->scope, *query);
    return (PlanScope){horizon, {inquiry->scope.items, inquiry->scope.count}};
}

Constraints inquiry_route(const Inquiry *inquiry) {
    const Constraints all = space_constraints(inquiry->space);
    const size_t count = space_route(inquiry->space)->count;
    return count ? (Constraints){all.items + (all.count - count), count} : (Constraints){0};
}

bool inquiry_scope(Inquiry *inquiry, PlanScope *scope, Error *error) {
    if (!space_scope(inquiry->space, inquiry->budget, scope, error))
        return false;
    *scope = inquiry_bounded(inquiry, scope->horizon, inquiry_route(inquiry));
    return true;
}

const FactIndex *inquiry_index(Inquiry *inquiry) {
    if (!inquiry->index.model)
        inquiry->index = fact_index_new(inquiry->model, inquiry->task);
    return &inquiry->index;
}

Portfolio *inquiry_goalless(Inquiry *inquiry) {
    if (!inquiry->goalless_portfolio) {
        inquiry->goalless = *inquiry->task;
        inquiry->goalless.goal = inquiry->task->at_rest;
        inquiry->goalless.storage = NULL;
        inquiry->goalless_portfolio = space_sibling(inquiry->space, &inquiry->goalless);
    }
    return inquiry->goalless_portfolio;
}

const Query *inquiry_goal(Inquiry *inquiry, uint32_t part) {
    for (uint32_t next = (uint32_t)inquiry->goal_queries.count; next <= part; next++)
        VECTOR_PUSH(inquiry->goal_queries, query_goal_part(inquiry->task, next));
    return inquiry->goal_queries.items[part];
}

IdVector inquiry_goal_parts(const Inquiry *inquiry) {
    IdVector parts = {0};
    Interner texts = {0};
    for (uint32_t part = 0; part < inquiry->task->goal_part_count; part++)
        if (intern_string(&texts, inquiry->task->goal_parts[part].text) == parts.count)
            VECTOR_PUSH(parts, part);
    intern_free(&texts);
    return parts;
}

FactId operator_fact(const Inquiry *inquiry, const Operator *op, const LiftedAtom *atom) {
    const Model *model = inquiry->model;
    Text text = {0};
    model_write_atom(model, &model->actions.items[op->name.symbol].scope, atom,
                     op->name.arguments.items, &text);
    const FactId fact = task_find_fact(inquiry->task, text_string(&text));
    text_free(&text);
    return fact;
}

Place inquiry_action_place(const Inquiry *inquiry, uint32_t action) {
    return inquiry->model ? inquiry->model->actions.items[action].place : (Place){0};
}

Place inquiry_goal_place(const Inquiry *inquiry, uint32_t part) {
    return inquiry->model ? inquiry->model->goal.children.items[part].place : (Place){0};
}

void attempt_begin(Inquiry *inquiry, double share, Budget *attempt) {
    budget_extra(attempt, inquiry->budget, (Ticks)(share * (double)inquiry->effort));
    if (inquiry->effort <= 0)
        budget_cancel(attempt);
}

bool attempt_end(Inquiry *inquiry, Budget *attempt, bool finished, Error *error) {
    inquiry->effort -= budget_spent(attempt);
    if (finished)
        return true;
    if (!error_gave_up(error))
        return false;
    /* A value that outgrew its limit beyond the horizon must not spoil the answers within it. */
    portfolio_recover(inquiry->portfolio);
    portfolio_recover(inquiry->goalless_portfolio);
    error_clear(error);
    return budget_poll(inquiry->budget, error);
}

bool inquiry_try_scope(Inquiry *inquiry, PlanScope *scope, bool *known, Error *error) {
    Budget attempt;
    attempt_begin(inquiry, 1, &attempt);
    *known = space_scope(inquiry->space, &attempt, scope, error);
    return attempt_end(inquiry, &attempt, *known, error);
}
