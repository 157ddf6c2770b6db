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

Rational written_duration(const Task *task, Rational duration) {
    /* VAL takes what is a thousandth apart to happen at once, and allows less than a hundredth of
     * error in a duration. */
    const Rational least = rational_fraction(task->rationals, 2, 1000);
    return rational_compare(task->rationals, RELATION_AT_LEAST, duration, least)
               ? duration
               : rational_fraction(task->rationals, 5, 1000);
}

/* With at least three places, as is usual, and exactly if that takes no more than nine. */
static void write_time(RationalTable *table, Rational time, Text *out) {
    enum { FEWEST_PLACES = 3, MOST_PLACES = 9 };
    unsigned places = FEWEST_PLACES;
    int64_t units;
    bool exact = false;
    for (int64_t scale = 1000; places < MOST_PLACES; scale *= 10, places++)
        if (!rational_scale(table, time, scale, &units, &exact) || exact)
            break;
    rational_write_rounded(table, time, places, out);
}

/* Validators take what is less than a hundredth apart to happen at once. So each step starts on the
 * first tenth that is at least a twentieth past the end of the step before. */
static void write_timed_steps(const Task *task, const Plan *plan, Text *out) {
    RationalTable *table = task->rationals;
    Word *states = plan_states(task, plan);
    Rational now = rational_of(0);
    for (size_t step = 0; step < plan->count && now; step++) {
        const Operator *op = &task->operators[plan->items[step]];
        write_time(table, now, out);
        text_printf(out, ": %s", op->name.text);
        if (op->duration) {
            const Rational duration = written_duration(
                task, quantity_value(task, op->duration, states + step * state_words(task)));
            text_append(out, " [");
            write_time(table, duration, out);
            text_append(out, "]");
            now = rational_combine(table, ARITHMETIC_ADD, now, duration);
        }
        text_append(out, "\n");
        Text rounded = {0};
        now = rational_combine(table, ARITHMETIC_ADD, now, rational_fraction(table, 1, 10));
        if (now)
            rational_write_rounded(table, now, 1, &rounded);
        rational_parse(table, text_string(&rounded), rounded.count, &now);
        text_free(&rounded);
    }
    free(states);
}

void plan_write(const Task *task, const Plan *plan, Text *out) {
    if (task->sequential)
        write_timed_steps(task, plan, out);
    else
        VECTOR_EACH (step, *plan)
            text_printf(out, "%s\n", task->operators[*step].name.text);
    text_append(out, "; cost = ");
    cost_write(task, plan_cost(task, plan), out);
    text_append(out, task->has_costs ? " (general cost)\n" : " (unit cost)\n");
}
