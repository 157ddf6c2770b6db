/* What queries mean, spelt out for one plan. */
#include "query/scope.h"

#include "base/ticks.h"
#include "query/trajectory.h"
#include "task/state.h"
#include "task/time/schedule.h"

#include <assert.h>

typedef struct {
    const Task *task;
    const Plan *plan;
    const Word *states;
    Rational cost; /* undefined where it is that of the operators */
} Trace;

bool atom_set_holds(const AtomSet *atoms, const Word *state, OperatorId step) {
    if (!atoms->facts)
        return ids_find(atoms->ids.items, atoms->ids.count, step) != SIZE_MAX ||
               ids_find(atoms->idle.items, atoms->idle.count, step) != SIZE_MAX;
    if (atom_set_condition(atoms))
        return query_holds_now(atom_set_condition(atoms), state, NO_ID);
    if (atoms->test)
        return comparison_holds(atoms->test->task, &atoms->test->comparison, state);
    VECTOR_EACH (fact, atoms->ids)
        if (bitset_has(state, *fact))
            return true;
    return atoms->always_true;
}

bool query_holds_now(const Query *formula, const Word *state, OperatorId step) {
    ticks_add(5);
    if (formula->kind == QUERY_NOW)
        return atom_set_holds(&formula->atoms, state, step);
    if (formula->kind == QUERY_NOT)
        return !query_holds_now(formula->children.items[0], state, step);
    const bool deciding = formula->kind == QUERY_OR;
    VECTOR_EACH (child, formula->children)
        if (query_holds_now(*child, state, step) == deciding)
            return deciding;
    return !deciding;
}

static const Word *state_at(const Trace *trace, size_t time) {
    const size_t last = trace->plan->count;
    return trace->states + (time < last ? time : last) * state_words(trace->task);
}

static OperatorId step_at(const Trace *trace, size_t time) {
    return time >= 1 && time <= trace->plan->count ? trace->plan->items[time - 1] : NO_ID;
}

static bool holds_at(const Trace *trace, const AtomSet *atoms, size_t time) {
    return atom_set_holds(atoms, state_at(trace, time), step_at(trace, time));
}

/* SIZE_MAX for never. */
static size_t first_time(const Trace *trace, const AtomSet *atoms) {
    for (size_t time = 0; time <= trace->plan->count; time++)
        if (holds_at(trace, atoms, time))
            return time;
    return SIZE_MAX;
}

/* Of the times from `first` to `last`. Past the plan's end nothing changes, so those count once. */
static int64_t times_held(const Trace *trace, const AtomSet *atoms, int64_t first, int64_t last) {
    int64_t count = holds_at(trace, atoms, (size_t)first);
    for (int64_t time = first + 1; time <= last && time <= (int64_t)trace->plan->count; time++)
        count += holds_at(trace, atoms, (size_t)time);
    return count;
}

static bool is_within(const Query *bound, int64_t amount) {
    return bound->low <= amount && amount <= bound->high;
}

static bool some_state_gives(const Trace *trace, const Query *formula, bool value) {
    for (size_t time = 0; time <= trace->plan->count; time++)
        if (query_holds_now(formula, state_at(trace, time), step_at(trace, time + 1)) == value)
            return true;
    return false;
}

static bool automaton_accepts(const Trace *trace, const Query *query) {
    int phase = 0;
    for (size_t time = 0; time <= trace->plan->count; time++) {
        const Word *state = state_at(trace, time);
        const OperatorId step = step_at(trace, time + 1);
        for (size_t i = 0; i < query->children.count; i += 2)
            phase = trajectory_advance(query->trajectory, phase,
                                       query_holds_now(query->children.items[i], state, step),
                                       query_holds_now(query->children.items[i + 1], state, step));
    }
    return trajectory_accepts(query->trajectory, phase);
}

static bool holds(const Trace *trace, const Query *query) {
    Query *const *children = query->children.items;
    switch (query->kind) {
    case QUERY_OCCURS:
        return first_time(trace, &query->atoms) != SIZE_MAX;
    case QUERY_AT_STEP:
        return holds_at(trace, &query->atoms, query->step);
    case QUERY_IN_RANGE:
        return times_held(trace, &query->atoms, query->low, query->high) > 0;
    case QUERY_USES:
        return is_within(query, times_held(trace, &query->atoms, 1, INT64_MAX));
    case QUERY_AT_END:
        return holds_at(trace, &query->atoms, trace->plan->count);
    case QUERY_BEFORE: {
        const size_t second = first_time(trace, &children[1]->atoms);
        return second != SIZE_MAX && first_time(trace, &children[0]->atoms) < second;
    }
    case QUERY_SOMETIME:
        return some_state_gives(trace, children[0], true);
    case QUERY_ALWAYS:
        return !some_state_gives(trace, children[0], false);
    case QUERY_LENGTH:
        return is_within(query, (int64_t)trace->plan->count);
    case QUERY_COST:
        return rational_compare(trace->task->rationals, query->relation,
                                trace->cost ? trace->cost : plan_cost(trace->task, trace->plan),
                                query->amount);
    case QUERY_MAKESPAN:
        return rational_compare(trace->task->rationals, query->relation,
                                plan_makespan(trace->task, trace->plan), query->amount);
    case QUERY_GOAL_PART:
        return condition_holds(trace->task, &trace->task->goal_parts[query->goal_part].condition,
                               state_at(trace, trace->plan->count));
    case QUERY_TRAJECTORY:
        return automaton_accepts(trace, query);
    case QUERY_LOOPLESS:
        return plan_first_repeat(trace->task, trace->plan) == SIZE_MAX;
    case QUERY_NOT:
        return !holds(trace, children[0]);
    default:
        assert(query->kind == QUERY_AND || query->kind == QUERY_OR);
    }
    const bool deciding = query->kind == QUERY_OR;
    VECTOR_EACH (child, query->children)
        if (holds(trace, *child) == deciding)
            return deciding;
    return !deciding;
}

bool query_holds_at_cost(const Task *task, const Query *query, const Plan *plan, Rational cost) {
    Word *states = plan_states(task, plan);
    const bool result = holds(&(Trace){task, plan, states, cost}, query);
    free(states);
    return result;
}

bool query_holds(const Task *task, const Query *query, const Plan *plan) {
    return query_holds_at_cost(task, query, plan, RATIONAL_UNDEFINED);
}

bool scope_admits(const Task *task, PlanScope scope, const Plan *plan) {
    if (plan->count > scope.horizon || !scope.constraints.count)
        return plan->count <= scope.horizon;
    Word *states = plan_states(task, plan);
    const Trace trace = {task, plan, states, RATIONAL_UNDEFINED};
    /* The latest constraint is the one that earlier plans most likely fail. */
    size_t left = scope.constraints.count;
    while (left && holds(&trace, scope.constraints.items[left - 1]))
        left--;
    free(states);
    return !left;
}
