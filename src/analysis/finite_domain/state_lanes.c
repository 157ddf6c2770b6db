#include "analysis/finite_domain/state_lanes.h"

/* A variable with more values is read lane by lane, since few of them can be in use at once. */
enum { MOST_SLICED_VALUES = 4 * LANE_COUNT };

static size_t first_derived_word(const Task *task) {
    return task->basic_fact_count / WORD_BITS;
}

static size_t derived_words(const Task *task) {
    return task->rule_count && !task->fluent_count
               ? bitset_words(task->fact_count) - first_derived_word(task)
               : 0;
}

static Lanes *derived_lanes(const StateLanes *states, FactId fact) {
    return &states->derived[fact - first_derived_word(states->layout->task) * WORD_BITS];
}

StateLanes state_lanes_new(const StateLayout *layout) {
    StateLanes states = {.layout = layout,
                         .holds = NEW_ARRAY(Lanes, layout->fact_of.count),
                         .present = bitset_new(layout->fact_of.count),
                         .bits = NEW_ARRAY(Lanes, (size_t)layout_first_fluent(layout) * WORD_BITS),
                         .derived = NEW_ARRAY(Lanes, derived_words(layout->task) * WORD_BITS),
                         .derived_words =
                             NEW_ARRAY(Word, derived_words(layout->task) * LANE_COUNT)};
    for (Value value = 0; value < layout->fact_of.count; value++)
        if (layout_variable(layout, value)->size <= MOST_SLICED_VALUES)
            bitset_add(states.present, value);
    return states;
}

void state_lanes_free(StateLanes *states) {
    free(states->holds);
    free(states->present);
    VECTOR_FREE(states->scattered);
    free(states->bits);
    free(states->derived);
    free(states->derived_words);
}

static void scatter(StateLanes *states, const FdVariable *variable, const Word *packed,
                    size_t stride) {
    for (size_t lane = 0; lane < states->count; lane++) {
        const Value value = variable_read(variable, packed + lane * stride);
        lanes_add(&states->holds[value], lane);
        bitset_add(states->present, value);
        VECTOR_PUSH(states->scattered, value);
    }
}

VECTORISED void state_lanes_load(StateLanes *states, const Word *packed, size_t stride,
                                 size_t count) {
    const StateLayout *layout = states->layout;
    states->count = count;
    lanes_set_first(&states->used, count);
    for (size_t word = 0; word < layout_first_fluent(layout); word++)
        lanes_from_words(packed + word, stride, count, states->bits + word * WORD_BITS);
    ticks_add(300 * (size_t)layout_first_fluent(layout) + 2 * layout->fact_of.count);
    while (states->scattered.count) {
        const Value value = VECTOR_POP(states->scattered);
        states->holds[value] = (Lanes){0};
        bitset_remove(states->present, value);
    }
    VECTOR_EACH (variable, layout->variables) {
        if (variable->size > MOST_SLICED_VALUES) {
            scatter(states, variable, packed, stride);
            continue;
        }
        const Lanes *bit = states->bits + (size_t)variable->word * WORD_BITS + variable->shift;
        Lanes *holds = states->holds + variable->first;
        const size_t size = variable->size;
        /* Each bit parts the lanes of the values that the lower bits have told apart. */
        holds[0] = states->used;
        for (size_t known = 1; known < size; known *= 2, bit++)
            for (size_t low = 0; low < known && low + known < size; low++) {
                holds[low + known] = holds[low] & *bit;
                holds[low] &= ~*bit;
            }
    }
}

static void filter_by_literal(const StateLanes *states, FactId fact, bool truth, Lanes *lanes) {
    const Value value = states->layout->value_of[fact];
    if (value != NO_ID)
        *lanes &= truth ? states->holds[value] : ~states->holds[value];
    else if (fact >= states->layout->task->basic_fact_count)
        *lanes &= truth ? *derived_lanes(states, fact) : ~*derived_lanes(states, fact);
    else if (bitset_has(states->layout->constant_facts, fact) != truth)
        *lanes = (Lanes){0};
}

static void filter_by_formula(const StateLanes *states, FormulaId id, Lanes *lanes) {
    const Formula *formula = &states->layout->task->formulas[id];
    if (formula->kind == FORMULA_FACT || formula->kind == FORMULA_NOT_FACT) {
        filter_by_literal(states, formula->fact, formula->kind == FORMULA_FACT, lanes);
        return;
    }
    ticks_add(5 + 3 * (size_t)formula->children.count);
    Lanes undecided = *lanes;
    for (uint32_t i = 0; i < formula->children.count && lanes_any(&undecided); i++) {
        Lanes holds = undecided;
        filter_by_formula(states, formula->children.items[i], &holds);
        undecided &= formula->kind == FORMULA_AND ? holds : ~holds;
    }
    *lanes &= formula->kind == FORMULA_AND ? undecided : ~undecided;
}

void state_lanes_filter(const StateLanes *states, const Condition *condition, Lanes *lanes) {
    VECTOR_EACH (fact, condition->positive)
        filter_by_literal(states, *fact, true, lanes);
    VECTOR_EACH (fact, condition->negative)
        filter_by_literal(states, *fact, false, lanes);
    filter_by_formula(states, condition->rest, lanes);
}

/* Fires the rules of a stratum once, and returns their end. */
static uint32_t fire_stratum(StateLanes *states, uint32_t first, bool *grew) {
    const Task *task = states->layout->task;
    uint32_t end = first;
    for (; end < task->rule_count && task->rules[end].stratum == task->rules[first].stratum;
         end++) {
        Lanes *head = derived_lanes(states, task->rules[end].head), fresh = states->used & ~*head;
        state_lanes_filter(states, &task->rules[end].body, &fresh);
        *head |= fresh;
        *grew |= lanes_any(&fresh);
    }
    ticks_add(20 * (size_t)(end - first));
    return end;
}

void state_lanes_derive(StateLanes *states) {
    const Task *task = states->layout->task;
    const size_t words = derived_words(task);
    memset(states->derived, 0, words * WORD_BITS * sizeof(Lanes));
    for (uint32_t first = 0; words && first < task->rule_count;) {
        bool grew = false;
        const uint32_t end = fire_stratum(states, first, &grew);
        first = grew && task->rules[first].recursive ? first : end;
    }
    ticks_add(400 * words);
    for (size_t word = 0; word < words; word++) {
        Lanes bits[WORD_BITS];
        memcpy(bits, states->derived + word * WORD_BITS, sizeof bits);
        lanes_to_words(bits, words, states->count, states->derived_words + word);
    }
}

void state_lanes_facts(const StateLanes *states, size_t lane, const Word *packed, Word *facts) {
    const Task *task = states->layout->task;
    const size_t words = derived_words(task);
    (words ? layout_basic_facts : layout_facts)(states->layout, packed, facts);
    bitset_unite(facts + first_derived_word(task), states->derived_words + lane * words, words);
}

VECTORISED void state_columns(const StateLayout *layout, const Word *packed, size_t count,
                              Column *values) {
    ticks_add(layout->variables.count * (COLUMN_BLOCK + count) / 3);
    Word words[LANE_COUNT] = {0};
    uint32_t loaded = NO_ID;
    for (size_t index = 0; index < layout->variables.count; index++) {
        const FdVariable variable = layout->variables.items[index];
        for (size_t lane = 0; loaded != variable.word && lane < count; lane++)
            words[lane] = packed[lane * layout->words + variable.word];
        loaded = variable.word;
        for (size_t block = 0; block < count; block += COLUMN_BLOCK)
            for (size_t i = 0; i < COLUMN_BLOCK; i++)
                values[index][block + i] =
                    variable.first + (Value)((words[block + i] & variable.mask) >> variable.shift);
    }
}
