#include "task/plan.h"

#include "task/state.h"

#include <inttypes.h>
#include <string.h>

Word *plan_states(const Task *task, const Plan *plan) {
    const size_t words = state_words(task);
    Word *states = NEW_ARRAY(Word, (plan->count + 1) * words);
    memcpy(states, task->initial_state, words * sizeof *states);
    for (size_t step = 0; step < plan->count; step++)
        state_apply(task, plan->items[step], states + step * words, states + (step + 1) * words);
    return states;
}

Cost plan_cost(const Task *task, const Plan *plan) {
    Word *states = plan_states(task, plan);
    Cost cost = 0;
    for (size_t step = 0; step < plan->count; step++)
        cost += state_step_cost(task, plan->items[step], states + step * state_words(task));
    free(states);
    return cost;
}

void cost_write(const Task *task, Cost cost, Text *out) {
    text_printf(out, "%" PRId64, cost / task->cost_scale);
    Cost rest = cost % task->cost_scale;
    if (rest)
        text_append(out, ".");
    for (Cost place = task->cost_scale / 10; rest; place /= 10) {
        text_printf(out, "%" PRId64, rest / place);
        rest %= place;
    }
}

void plan_write(const Task *task, const Plan *plan, Text *out) {
    VECTOR_EACH (step, *plan)
        text_printf(out, "%s\n", task->operators[*step].name.text);
    text_append(out, "; cost = ");
    cost_write(task, plan_cost(task, plan), out);
    text_append(out, task->has_costs ? " (general cost)\n" : " (unit cost)\n");
}
