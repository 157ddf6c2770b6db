#include "task/plan.h"

#include "task/rational.h"
#include "task/state.h"

#include <string.h>

Word *plan_states(const Task *task, const Plan *plan) {
    const size_t words = state_words(task);
    Word *states = NEW_ARRAY(Word, (plan->count + 1) * words);
    memcpy(states, task->initial_state, words * sizeof *states);
    for (size_t step = 0; step < plan->count; step++)
        state_apply(task, plan->items[step], states + step * words, states + (step + 1) * words);
    return states;
}

Word *plan_replay_applicable(const Task *task, Plan *plan) {
    const size_t words = state_words(task);
    Word *states = NEW_ARRAY(Word, (plan->count + 1) * words);
    memcpy(states, task->initial_state, words * sizeof(Word));
    for (size_t i = 0; i < plan->count; i++) {
        Word *state = states + i * words;
        if (condition_holds(task, &task->operators[plan->items[i]].precondition, state))
            state_apply(task, plan->items[i], state, state + words);
        else
            plan->count = i;
    }
    return states;
}

bool plan_applies(const Task *task, const Plan *plan) {
    Plan applicable = *plan; /* only its count is cut */
    free(plan_replay_applicable(task, &applicable));
    return applicable.count == plan->count;
}

size_t plan_first_repeat(const Task *task, const Plan *plan) {
    const size_t words = state_words(task);
    Word *states = plan_states(task, plan);
    Interner seen = {0};
    size_t steps = 0;
    while (steps <= plan->count &&
           intern(&seen, states + steps * words, words * sizeof *states) == steps)
        steps++;
    intern_free(&seen);
    free(states);
    return steps <= plan->count ? steps : SIZE_MAX;
}

Rational plan_cost(const Task *task, const Plan *plan) {
    Word *states = plan_states(task, plan);
    Rational cost = rational_of(0);
    for (size_t step = 0; step < plan->count; step++)
        cost = rational_combine(
            task->rationals, ARITHMETIC_ADD, cost,
            state_exact_step_cost(task, plan->items[step], states + step * state_words(task)));
    free(states);
    return cost;
}

void cost_write_to(const Task *task, Rational cost, unsigned places, Text *out) {
    unsigned own_places;
    if (cost && !rational_is_decimal(task->rationals, cost, &own_places))
        rational_write_rounded(task->rationals, cost, places, out);
    else
        rational_write(task->rationals, cost, out);
}

void cost_write(const Task *task, Rational cost, Text *out) {
    cost_write_to(task, cost, COST_PLACES, out);
}
