#include "tui/describe.h"

#include "query/formula_text.h"
#include "task/state.h"
#include "task/vocabulary.h"
#include "tui/widgets/list.h"
#include "tui/widgets/prose.h"
#include "tui/widgets/shorten.h"

#include <string.h>

enum { MOST_OPERATORS = 12, MOST_GOALS_TICKED = 8, LABEL_COLUMNS = 8, MARK_COLUMNS = 2 };

static void write_name(Description *description, const char *name, int indent) {
    shorten(&description->position->words, name,
            (size_t)larger(0, description->area.width - indent), &description->prose);
}

void describe_name(Description *description, const char *name) {
    write_name(description, name, LABEL_COLUMNS);
    text_append(&description->prose, " ");
}

void describe_label(Description *description, const char *label) {
    text_printf(&description->prose, FAINT "%-*s" PLAIN HANG, LABEL_COLUMNS, label);
}

void description_draw(Description *description, int *top) {
    prose_draw(description->area, text_string(&description->prose), top);
    text_free(&description->prose);
}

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

static void write_changes(const Task *task, IdList adds, IdList deletes, Text *out) {
    write_facts(task, adds, GOOD "+", out);
    write_facts(task, deletes, BAD "−", out);
    text_append(out, "\n");
}

static void describe_operator(Description *description, const Operator *op) {
    const Task *task = description->position->task;
    Text *out = &description->prose;
    describe_label(description, "needs");
    write_condition(task, &op->precondition, out);
    text_append(out, "\n");
    if (op->adds.count + op->deletes.count) {
        describe_label(description, "makes");
        write_changes(task, op->adds, op->deletes, out);
    }
    for (uint32_t i = 0; i < op->effect_count; i++) {
        describe_label(description, "when");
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
        describe_label(description, "costs");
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

static void write_changers(Description *description, FactId fact, bool adding) {
    const Task *task = description->position->task;
    Text *out = &description->prose;
    describe_label(description, adding ? "made by" : "lost by");
    size_t count = 0;
    for (OperatorId id = 0; id < task->operator_count; id++)
        if (changes(&task->operators[id], fact, adding) && count++ < MOST_OPERATORS)
            describe_name(description, task->operators[id].name.text);
    if (count > MOST_OPERATORS)
        text_printf(out, FAINT "and %zu more", count - MOST_OPERATORS);
    text_append(out, count ? "\n" : FAINT "no operator\n");
}

static void describe_fact(Description *description, FactId fact) {
    const Task *task = description->position->task;
    Text *out = &description->prose;
    for (uint32_t i = 0; i < task->rule_count; i++) {
        if (task->rules[i].head == fact) {
            describe_label(description, "follows");
            write_condition(task, &task->rules[i].body, out);
            text_append(out, "\n");
            return;
        }
    }
    write_changers(description, fact, true);
    write_changers(description, fact, false);
}

void describe_atom(Description *description, bool fact, const char *atom) {
    const Task *task = description->position->task;
    const char *end = strrchr(atom, ')');
    if (!task || !end)
        return;
    char *name = mem_strndup(atom, (size_t)(end + 1 - atom));
    const uint32_t id = fact ? task_find_fact(task, name) : task_find_operator(task, name);
    free(name);
    if (id != NO_ID && fact)
        describe_fact(description, id);
    else if (id != NO_ID)
        describe_operator(description, &task->operators[id]);
}

static void write_marked(Description *description, const char *mark, const char *name) {
    text_printf(&description->prose, "%s ", mark);
    write_name(description, name, MARK_COLUMNS);
    text_append(&description->prose, "\n");
}

static void describe_goals(Description *description, const Word *state) {
    const Task *task = description->position->task;
    Text *out = &description->prose;
    uint32_t open = 0;
    for (uint32_t i = 0; i < task->goal_part_count; i++)
        open += !condition_holds(task, &task->goal_parts[i].condition, state);
    if (open)
        text_printf(out, STRONG "Goals" FAINT "  %u of %u open\n", open, task->goal_part_count);
    else
        text_append(out, STRONG "Goals" GOOD "  all reached\n");
    /* A long list of goals that are reached would only push the state out of sight. */
    const bool ticks = task->goal_part_count - open <= MOST_GOALS_TICKED;
    for (int met = 0; met <= ticks; met++)
        for (uint32_t i = 0; i < task->goal_part_count; i++)
            if (condition_holds(task, &task->goal_parts[i].condition, state) == met)
                write_marked(description, met ? GOOD "✓" PLAIN : NOTICE "○",
                             task->goal_parts[i].text);
}

/* The facts of `state` that are, or are not, in `other`. */
static void write_state_part(Description *description, const Word *state, const Word *other,
                             bool shared, const char *mark, const char *filter) {
    const Task *task = description->position->task;
    BITSET_EACH (fact, state, state_words(task))
        if (bitset_has(other, fact) == shared && filter_matches(filter, task->facts[fact].text))
            write_marked(description, mark, task->facts[fact].text);
}

void describe_state(Description *description, const Plan *plan, size_t steps, const char *filter) {
    const Task *task = description->position->task;
    Text *out = &description->prose;
    if (!task)
        return;
    Word *now = state_copy(task, task->initial_state);
    Word *before = state_copy(task, now);
    size_t taken = 0;
    for (; taken < steps &&
           condition_holds(task, &task->operators[plan->items[taken]].precondition, now);
         taken++) {
        memcpy(before, now, state_words(task) * sizeof *now);
        state_apply(task, plan->items[taken], before, now);
    }
    /* A route is kept when its task is edited into having no plan at all. */
    if (taken < steps)
        text_printf(out, BAD "Step %zu cannot be taken.\n", taken + 1);
    if (taken)
        text_printf(out, STRONG "Changed by step %zu\n", taken);
    write_state_part(description, now, before, false, GOOD "+", filter);
    write_state_part(description, before, now, false, BAD "−", filter);
    describe_goals(description, now);
    bitset_intersect(before, now, state_words(task));
    if (bitset_count(before, state_words(task)))
        text_append(out, taken ? STRONG "Also true\n" : STRONG "True at the start\n");
    write_state_part(description, now, before, true, " ", filter);
    free(now);
    free(before);
}
