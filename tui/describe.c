#include "tui/describe.h"

#include "query/formula_text.h"
#include "task/state.h"
#include "task/vocabulary.h"
#include "tui/list.h"
#include "tui/prose.h"

#include <string.h>

enum { MOST_OPERATORS = 30 };

static void write_facts(const Task *task, IdList facts, const char *lead, Text *out) {
    VECTOR_EACH (fact, facts)
        text_printf(out, "%s%s ", lead, task->facts[*fact].text);
}

static void write_condition(const Task *task, const Condition *condition, Text *out) {
    write_facts(task, condition->positive, "", out);
    write_facts(task, condition->negative, "!", out);
    if (condition->rest == FORMULA_FALSE) {
        text_append(out, "the impossible ");
    } else if (condition->rest != FORMULA_TRUE) {
        formula_write(task, condition->rest, out);
        text_append(out, " ");
    } else if (condition->positive.count + condition->negative.count == 0) {
        text_append(out, FAINT "nothing that can change ");
    }
}

static void begin_line(const char *label, Text *out) {
    text_printf(out, FAINT "%-8s" PLAIN HANG, label);
}

static void write_changes(const Task *task, IdList adds, IdList deletes, Text *out) {
    write_facts(task, adds, GOOD "+", out);
    write_facts(task, deletes, BAD "−", out);
    text_append(out, "\n");
}

static void describe_operator(const Task *task, const Operator *op, Text *out) {
    begin_line("needs", out);
    write_condition(task, &op->precondition, out);
    text_append(out, "\n");
    if (op->adds.count + op->deletes.count) {
        begin_line("makes", out);
        write_changes(task, op->adds, op->deletes, out);
    }
    for (uint32_t i = 0; i < op->effect_count; i++) {
        begin_line("when", out);
        write_condition(task, &op->effects[i].condition, out);
        text_append(out, FAINT "→ ");
        if (op->effects[i].cost) {
            text_append(out, PLAIN "cost +");
            cost_write(task, op->effects[i].cost, out);
            text_append(out, " ");
        }
        write_changes(task, op->effects[i].adds, op->effects[i].deletes, out);
    }
    if (task->has_costs) {
        begin_line("costs", out);
        cost_write(task, op->cost, out);
        text_append(out, "\n");
    }
}

static bool lists(IdList facts, FactId fact) {
    return ids_find(facts.items, facts.count, fact) != SIZE_MAX;
}

static bool changes(const Operator *op, FactId fact, bool adding) {
    bool found = lists(adding ? op->adds : op->deletes, fact);
    for (uint32_t i = 0; !found && i < op->effect_count; i++)
        found = lists(adding ? op->effects[i].adds : op->effects[i].deletes, fact);
    return found;
}

static void write_changers(const Task *task, FactId fact, bool adding, Text *out) {
    begin_line(adding ? "made by" : "lost by", out);
    size_t count = 0;
    for (OperatorId id = 0; id < task->operator_count; id++)
        if (changes(&task->operators[id], fact, adding) && count++ < MOST_OPERATORS)
            text_printf(out, "%s ", task->operators[id].name.text);
    if (count > MOST_OPERATORS)
        text_printf(out, FAINT "and %zu more", count - MOST_OPERATORS);
    text_append(out, count ? "\n" : FAINT "no operator\n");
}

static void describe_fact(const Task *task, FactId fact, Text *out) {
    for (uint32_t i = 0; i < task->rule_count; i++) {
        if (task->rules[i].head == fact) {
            begin_line("follows", out);
            write_condition(task, &task->rules[i].body, out);
            text_append(out, "\n");
            return;
        }
    }
    write_changers(task, fact, true, out);
    write_changers(task, fact, false, out);
}

void describe_atom(const Task *task, bool fact, const char *atom, Text *out) {
    const char *end = strrchr(atom, ')');
    if (!task || !end)
        return;
    char *name = mem_strndup(atom, (size_t)(end + 1 - atom));
    const uint32_t id = fact ? task_find_fact(task, name) : task_find_operator(task, name);
    free(name);
    if (id != NO_ID && fact)
        describe_fact(task, id, out);
    else if (id != NO_ID)
        describe_operator(task, &task->operators[id], out);
}

static void describe_goals(const Task *task, const Word *state, Text *out) {
    uint32_t open = 0;
    for (uint32_t i = 0; i < task->goal_part_count; i++)
        open += !condition_holds(task, &task->goal_parts[i].condition, state);
    if (open)
        text_printf(out, STRONG "Goals" FAINT "  %u of %u open\n", open, task->goal_part_count);
    else
        text_append(out, STRONG "Goals" GOOD "  all reached\n");
    for (int met = 0; met <= 1; met++)
        for (uint32_t i = 0; i < task->goal_part_count; i++)
            if (condition_holds(task, &task->goal_parts[i].condition, state) == met)
                text_printf(out, "%s " HANG "%s\n", met ? GOOD "✓" PLAIN : NOTICE "○",
                            task->goal_parts[i].text);
}

/* The facts of `state` that are, or are not, in `other`. */
static void write_state_part(const Task *task, const Word *state, const Word *other, bool shared,
                             const char *lead, const char *filter, Text *out) {
    BITSET_EACH (fact, state, state_words(task))
        if (bitset_has(other, fact) == shared && filter_matches(filter, task->facts[fact].text))
            text_printf(out, "%s " HANG "%s\n", lead, task->facts[fact].text);
}

void describe_state(const Task *task, const Plan *plan, size_t steps, const char *filter,
                    Text *out) {
    const Plan taken = {plan->items, steps, steps};
    Word *states = plan_states(task, &taken);
    const Word *now = states + steps * state_words(task);
    const Word *before = steps ? now - state_words(task) : now;
    if (steps)
        text_printf(out, STRONG "Changed by step %zu\n", steps);
    write_state_part(task, now, before, false, GOOD "+", filter, out);
    write_state_part(task, before, now, false, BAD "−", filter, out);
    describe_goals(task, now, out);
    text_append(out, steps ? STRONG "Also true\n" : STRONG "True at the start\n");
    write_state_part(task, now, before, true, " ", filter, out);
    free(states);
}

bool describe_can_replay(const Task *task, const Plan *plan) {
    Word *state = state_copy(task, task->initial_state);
    Word *next = state_copy(task, state);
    bool applicable = true;
    for (size_t i = 0; applicable && i < plan->count; i++) {
        applicable = condition_holds(task, &task->operators[plan->items[i]].precondition, state);
        if (applicable)
            state_apply(task, plan->items[i], state, next);
        memcpy(state, next, state_words(task) * sizeof *state);
    }
    free(state);
    free(next);
    return applicable;
}
