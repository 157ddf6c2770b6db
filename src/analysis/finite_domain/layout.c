#include "analysis/finite_domain/layout.h"

#include "task/state.h"

#include <assert.h>
#include <string.h>

/* h^2 takes the square of the values, and each update may set every value of its fluent. */
enum { MOST_FLUENT_VALUES = 1024, MOST_UPDATED_VALUES = 250000 };

typedef struct {
    StateLayout *layout;
    const Invariants *invariants;
    Word *changing;
    Word *kept_apart; /* facts that are better off as variables of their own */
    IdVector used;    /* bits taken in each word */
    uint32_t first_open_word;
} LayoutBuilder;

static void note_changes(LayoutBuilder *builder, IdList facts, bool to) {
    VECTOR_EACH (fact, facts)
        if (bitset_has(builder->layout->task->initial_state, *fact) != to)
            bitset_add(builder->changing, *fact);
}

static void note_negations(LayoutBuilder *builder, const Condition *condition) {
    VECTOR_EACH (fact, condition->negative)
        if (!invariants_exclude_any(builder->invariants, condition->positive, *fact))
            bitset_add(builder->kept_apart, *fact);
}

/* "Not this value" and "clear this value if it is set" are neither a test for one value nor an
 * assignment of one, which is all that the fast path and the heuristics understand. */
static void note_operator(LayoutBuilder *builder, const Operator *op) {
    note_changes(builder, op->adds, true);
    note_changes(builder, op->deletes, false);
    for (uint32_t i = 0; i < op->effect_count; i++) {
        note_changes(builder, op->effects[i].adds, true);
        note_changes(builder, op->effects[i].deletes, false);
    }
    note_negations(builder, &op->precondition);
    const IdList needed = op->precondition.positive;
    ticks_add(40 + 20 * (size_t)(op->deletes.count + op->effect_count));
    VECTOR_EACH (fact, op->deletes)
        if (ids_find(needed.items, needed.count, *fact) == SIZE_MAX &&
            !invariants_exclude_any(builder->invariants, needed, *fact) &&
            !invariants_exclude_any(builder->invariants, op->adds, *fact))
            bitset_add(builder->kept_apart, *fact);
}

static void place(LayoutBuilder *builder, FdVariable *variable) {
    const uint32_t bits = 32 - (uint32_t)__builtin_clz(variable->size - 1);
    uint32_t word = builder->first_open_word;
    while (word < builder->used.count && builder->used.items[word] + bits > WORD_BITS)
        word++;
    if (word == builder->used.count)
        VECTOR_PUSH(builder->used, 0);
    /* Variables come largest first, so gaps are looked for again only when single bits arrive. */
    builder->first_open_word = word;
    variable->word = word;
    variable->shift = builder->used.items[word];
    variable->mask = (((Word)1 << bits) - 1) << variable->shift;
    builder->used.items[word] += bits;
}

/* Its values are those of `fact_of` that have no variable yet. */
static void close_variable(LayoutBuilder *builder, bool has_none, FluentId fluent) {
    StateLayout *layout = builder->layout;
    FdVariable variable = {.first = (Value)layout->variable_of.count,
                           .size = (uint32_t)(layout->fact_of.count - layout->variable_of.count),
                           .has_none = has_none,
                           .fluent = fluent};
    while (layout->variable_of.count < layout->fact_of.count)
        VECTOR_PUSH(layout->variable_of, (uint32_t)layout->variables.count);
    place(builder, &variable);
    VECTOR_PUSH(layout->variables, variable);
}

static void add_variable(LayoutBuilder *builder, const FactId *facts, size_t count, bool has_none) {
    StateLayout *layout = builder->layout;
    if (has_none)
        VECTOR_PUSH(layout->fact_of, NO_ID);
    for (size_t i = 0; i < count; i++) {
        layout->value_of[facts[i]] = (Value)layout->fact_of.count;
        VECTOR_PUSH(layout->fact_of, facts[i]);
    }
    close_variable(builder, has_none, NO_ID);
}

static void add_fluents(LayoutBuilder *builder, const Word *usable) {
    StateLayout *layout = builder->layout;
    const Task *task = layout->task;
    size_t *updates = NEW_ARRAY(size_t, task->fluent_count), values = 0, updated = 0;
    BITSET_EACH (id, usable, bitset_words(task->operator_count))
        for (uint32_t i = 0; i < task->operators[id].update_count; i++)
            updates[task->operators[id].updates[i].fluent]++;
    for (FluentId fluent = 0; fluent < task->fluent_count; fluent++) {
        const size_t size = layout->domains[fluent].count;
        if (size < 2 || values + size > MOST_FLUENT_VALUES ||
            updated + size * updates[fluent] > MOST_UPDATED_VALUES)
            continue;
        values += size;
        updated += size * updates[fluent];
        layout->variable_of_fluent[fluent] = (uint32_t)layout->variables.count;
        for (size_t i = 0; i < size; i++)
            VECTOR_PUSH(layout->fact_of, NO_ID);
        close_variable(builder, false, fluent);
    }
    free(updates);
}

/* The group's facts that are still to be had. Returns whether they are all that can be true. */
static bool free_members(const LayoutBuilder *builder, const MutexGroup *group, IdVector *members) {
    bool whole = group->exactly_one;
    ticks_add(10 * group->facts.count);
    members->count = 0;
    VECTOR_EACH (fact, group->facts)
        if (!bitset_has(builder->changing, *fact))
            whole &= !bitset_has(builder->layout->task->initial_state, *fact);
        else if (bitset_has(builder->kept_apart, *fact) ||
                 builder->layout->value_of[*fact] != NO_ID)
            whole = false;
        else
            VECTOR_PUSH(*members, *fact);
    return whole;
}

/* Large groups pack best, and a group with a goal makes the best start for a pattern. */
static size_t score(const LayoutBuilder *builder, const IdVector *members) {
    const Task *task = builder->layout->task;
    if (members->count < 2)
        return 0;
    VECTOR_EACH (fact, *members)
        if (ids_find(task->goal.positive.items, task->goal.positive.count, *fact) != SIZE_MAX)
            return members->count + task->fact_count;
    return members->count;
}

static void choose_groups(LayoutBuilder *builder) {
    const MutexGroup *groups = builder->invariants->groups.items;
    const size_t count = builder->invariants->groups.count;
    IdVector members = {0};
    /* Scores only fall, so a stale one is an upper bound and is checked when it leads. */
    size_t *scores = NEW_ARRAY(size_t, count);
    for (size_t i = 0; i < count; i++)
        scores[i] = SIZE_MAX;
    for (size_t leading = SIZE_MAX, next; leading; leading = next) {
        next = 0;
        for (size_t i = 0; i < count; i++) {
            if (scores[i] == leading) {
                const bool whole = free_members(builder, &groups[i], &members);
                scores[i] = score(builder, &members);
                if (scores[i] == leading) {
                    add_variable(builder, members.items, members.count, !whole);
                    scores[i] = 0;
                }
            }
            next = scores[i] > next ? scores[i] : next;
        }
    }
    free(scores);
    VECTOR_FREE(members);
}

StateLayout *layout_new(const Task *task, const Invariants *invariants, const Word *usable) {
    StateLayout *layout = NEW(StateLayout);
    layout->task = task;
    layout->value_of = ids_new_unset(task->fact_count);
    layout->variable_of_fluent = ids_new_unset(task->fluent_count);
    layout->domains = invariants->domains;
    layout->constant_facts = NEW_ARRAY(Word, state_words(task));
    LayoutBuilder builder = {.layout = layout,
                             .invariants = invariants,
                             .changing = bitset_new(task->fact_count),
                             .kept_apart = bitset_new(task->fact_count)};
    BITSET_EACH (id, usable, bitset_words(task->operator_count))
        note_operator(&builder, &task->operators[id]);
    note_negations(&builder, &task->goal);

    choose_groups(&builder);
    builder.first_open_word = 0;
    for (FactId fact = 0; fact < task->basic_fact_count; fact++)
        if (!bitset_has(builder.changing, fact)) {
            if (bitset_has(task->initial_state, fact))
                bitset_add(layout->constant_facts, fact);
        } else if (layout->value_of[fact] == NO_ID) {
            add_variable(&builder, &fact, 1, true);
        }
    add_fluents(&builder, usable);
    layout->words = (builder.used.count ? (uint32_t)builder.used.count : 1) + task->fluent_count;
    free(builder.changing);
    free(builder.kept_apart);
    VECTOR_FREE(builder.used);
    return layout;
}

StateLayout *layout_copy(const StateLayout *layout) {
    StateLayout *copy = mem_copy(layout, 1, sizeof *layout);
    VECTOR_DETACH(copy->variables);
    VECTOR_DETACH(copy->variable_of);
    VECTOR_DETACH(copy->fact_of);
    copy->value_of = mem_copy(layout->value_of, layout->task->fact_count, sizeof(Value));
    copy->constant_facts = state_copy(layout->task, layout->constant_facts);
    copy->variable_of_fluent = NULL;
    copy->domains = NULL;
    return copy;
}

void layout_free(StateLayout *layout) {
    if (!layout)
        return;
    VECTOR_FREE(layout->variables);
    VECTOR_FREE(layout->variable_of);
    VECTOR_FREE(layout->fact_of);
    free(layout->value_of);
    free(layout->variable_of_fluent);
    free(layout->constant_facts);
    free(layout);
}

void layout_index_fluent(const StateLayout *layout, FluentId fluent, Word *packed) {
    if (layout->variable_of_fluent[fluent] == NO_ID)
        return;
    const FdVariable *variable = &layout->variables.items[layout->variable_of_fluent[fluent]];
    const uint32_t index =
        fluent_domain_find(&layout->domains[fluent], packed[layout_first_fluent(layout) + fluent]);
    assert(index != NO_ID);
    ticks_add(15);
    variable_write(variable, variable->first + index, packed);
}

void layout_pack(const StateLayout *layout, const Word *facts, Word *packed) {
    memset(packed, 0, layout->words * sizeof *packed);
    for (uint32_t i = 0; i < layout->task->fluent_count; i++) {
        packed[layout_first_fluent(layout) + i] = facts[fact_words(layout->task) + i];
        layout_index_fluent(layout, i, packed);
    }
    BITSET_EACH (fact, facts, fact_words(layout->task)) {
        const Value value = layout->value_of[fact];
        if (value != NO_ID)
            variable_write(layout_variable(layout, value), value, packed);
    }
}

void layout_basic_facts(const StateLayout *layout, const Word *packed, Word *facts) {
    ticks_add(10 + 3 * layout->variables.count);
    memcpy(facts, layout->constant_facts, fact_words(layout->task) * sizeof *facts);
    for (uint32_t i = 0; i < layout->task->fluent_count; i++)
        facts[fact_words(layout->task) + i] = packed[layout_first_fluent(layout) + i];
    VECTOR_EACH (variable, layout->variables) {
        const FactId fact = layout->fact_of.items[variable_read(variable, packed)];
        if (fact != NO_ID)
            bitset_add(facts, fact);
    }
}

void layout_facts(const StateLayout *layout, const Word *packed, Word *facts) {
    layout_basic_facts(layout, packed, facts);
    state_derive(layout->task, facts);
}

Value layout_negation(const StateLayout *layout, FactId fact) {
    const Value value = layout->value_of[fact];
    if (value == NO_ID || layout_variable(layout, value)->size != 2)
        return NO_ID;
    const Value first = layout_variable(layout, value)->first;
    return value == first ? first + 1 : first;
}
