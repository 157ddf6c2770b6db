#include "ddnnf/compile/lumping.h"

/* Sorting one family can unsort another, and need not come to rest. */
enum { SORTINGS_PER_FAMILY = 3 };

static void mark_condition(const Condition *condition, Word *read) {
    VECTOR_EACH (fact, condition->positive)
        bitset_add(read, *fact);
    VECTOR_EACH (fact, condition->negative)
        bitset_add(read, *fact);
}

static Word *find_read_facts(const Dynamics *dynamics) {
    const Task *task = dynamics->task;
    Word *read = bitset_new(task->fact_count);
    mark_condition(&task->goal, read);
    VECTOR_EACH (action, dynamics->actions) {
        const Operator *op = &task->operators[action->id];
        mark_condition(&op->precondition, read);
        for (uint32_t i = 0; i < op->effect_count; i++)
            mark_condition(&op->effects[i].condition, read);
    }
    for (uint32_t i = 0; i < task->rule_count; i++)
        mark_condition(&task->rules[i].body, read);
    for (FormulaId id = 0; id < task->formula_count; id++)
        if (task->formulas[id].kind == FORMULA_FACT || task->formulas[id].kind == FORMULA_NOT_FACT)
            bitset_add(read, task->formulas[id].fact);
    return read;
}

/* Numbers the points in the order of their facts, and tells whether some variable goes unread. */
static bool choose_points(Lumping *lumping, IdVector *facts) {
    const StateLayout *layout = lumping->dynamics->layout;
    Word *read = find_read_facts(lumping->dynamics);
    BITSET_EACH (fact, read, bitset_words(layout->task->fact_count)) {
        const Value value = layout->value_of[fact];
        if (value == NO_ID)
            continue;
        const Variable *variable = layout_variable(layout, value);
        lumping->read_bits[variable->word] |= variable->mask;
        lumping->point_of[value] = lumping->point_count++;
        VECTOR_PUSH(*facts, (FactId)fact);
    }
    free(read);
    VECTOR_EACH (variable, layout->variables)
        if (!(lumping->read_bits[variable->word] & variable->mask))
            return true;
    return false;
}

Lumping *lumping_new(const Dynamics *dynamics, double seconds) {
    const StateLayout *layout = dynamics->layout;
    Lumping *lumping = NEW(Lumping);
    *lumping = (Lumping){.dynamics = dynamics,
                         .read_bits = NEW_ARRAY(Word, layout->words),
                         .point_of = ids_new_unset(layout->fact_of.count)};
    IdVector facts = {0};
    const bool forgets = choose_points(lumping, &facts);
    Permutations generators = symmetry_find(dynamics, &facts, seconds);
    lumping->families = families_find(&generators, lumping->point_count);
    permutations_free(&generators);
    VECTOR_FREE(facts);

    lumping->families_of = NEW_ARRAY(Word, lumping->point_count);
    for (size_t i = 0; i < lumping->families.count; i++)
        VECTOR_EACH (point, lumping->families.items[i].points)
            bitset_add(&lumping->families_of[*point], i);
    lumping->key_words =
        lumping->families.count ? (uint32_t)bitset_words(lumping->point_count) : layout->words;
    if (forgets || lumping->families.count)
        return lumping;
    lumping_free(lumping);
    return NULL;
}

void lumping_free(Lumping *lumping) {
    if (!lumping)
        return;
    families_free(&lumping->families);
    free(lumping->read_bits);
    free(lumping->point_of);
    free(lumping->families_of);
    free(lumping);
}

SortedState sorted_state_new(const Lumping *lumping) {
    return (SortedState){NEW_ARRAY(Word, lumping->key_words),
                         NEW_ARRAY(uint32_t, lumping->point_count),
                         NEW_ARRAY(uint32_t, lumping->point_count)};
}

void sorted_state_free(SortedState *sorted) {
    free(sorted->key);
    free(sorted->place_of);
    free(sorted->point_at);
}

static inline void flip(Word *key, uint32_t point, Word whether) {
    key[point / WORD_BITS] ^= whether << (point % WORD_BITS);
}

/* Exchanges the row with the one after it, if they are out of order. */
static inline bool order_rows(const uint32_t *row, uint32_t length, Word *key, uint32_t *point_at) {
    const uint32_t *next = row + length;
    uint32_t column = 0;
    while (column < length && bitset_has(key, row[column]) == bitset_has(key, next[column]))
        column++;
    if (column == length || bitset_has(key, row[column]))
        return false;
    for (; column < length; column++) {
        const Word differ = bitset_has(key, row[column]) != bitset_has(key, next[column]);
        flip(key, row[column], differ);
        flip(key, next[column], differ);
    }
    for (column = 0; point_at && column < length; column++) {
        const uint32_t point = point_at[row[column]];
        point_at[row[column]] = point_at[next[column]];
        point_at[next[column]] = point;
    }
    return true;
}

static inline void sort_families(const Lumping *lumping, Word unsorted, Word *key,
                                 uint32_t *point_at) {
    for (unsigned round = 0; unsorted && round < SORTINGS_PER_FAMILY; round++)
        for (size_t index = 0; index < lumping->families.count && unsorted >> index; index++) {
            index += (size_t)__builtin_ctzll(unsorted >> index);
            const Family *family = &lumping->families.items[index];
            const size_t length = family->row_length;
            bitset_remove(&unsorted, index);
            for (size_t sorted = 1; sorted < family->row_count; sorted++)
                for (size_t row = sorted;
                     row && order_rows(family->points.items + (row - 1) * length,
                                       family->row_length, key, point_at);
                     row--)
                    unsorted |= family->disturbs;
        }
}

static void mask_state(const Lumping *lumping, const Word *packed, Word *key) {
    for (uint32_t i = 0; i < lumping->key_words; i++)
        key[i] = packed[i] & lumping->read_bits[i];
}

void lumping_load(const Lumping *lumping, const StateView *view, SortedState *sorted) {
    if (!lumping->families.count) {
        mask_state(lumping, view->packed, sorted->key);
        return;
    }
    for (uint32_t i = 0; i < lumping->key_words; i++)
        sorted->key[i] = 0;
    for (size_t i = 0; i < lumping->dynamics->layout->variables.count; i++)
        if (lumping->point_of[view->values[i]] != NO_ID)
            bitset_add(sorted->key, lumping->point_of[view->values[i]]);
    const uint32_t points = lumping->point_count;
    for (uint32_t point = 0; point < points; point++)
        sorted->point_at[point] = point;
    sort_families(lumping, ~(Word)0 >> (WORD_BITS - lumping->families.count), sorted->key,
                  sorted->point_at);
    for (uint32_t place = 0; place < points; place++)
        sorted->place_of[sorted->point_at[place]] = place;
}

/* Returns the families that the change touches. */
static inline Word write_value(const Lumping *lumping, const SortedState *sorted, Value value,
                               bool truth, Word *key) {
    const uint32_t point = lumping->point_of[value];
    if (point == NO_ID)
        return 0;
    const uint32_t place = sorted->place_of[point];
    flip(key, place, bitset_has(key, place) != truth);
    return lumping->families_of[place];
}

static inline Word write_changes(const Lumping *lumping, const SortedState *sorted,
                                 const StateView *view, IdList values, const Word *successor,
                                 Word *key) {
    const StateLayout *layout = lumping->dynamics->layout;
    Word touched = 0;
    VECTOR_EACH (value, values) {
        const uint32_t variable = layout->variable_of.items[*value];
        touched |= write_value(lumping, sorted, view->values[variable], false, key);
        touched |=
            write_value(lumping, sorted,
                        variable_read(&layout->variables.items[variable], successor), true, key);
    }
    return touched;
}

void lumping_key_after(const Lumping *lumping, const SortedState *sorted, const StateView *view,
                       const Action *action, const Word *successor, Word *key) {
    if (!lumping->families.count) {
        mask_state(lumping, successor, key);
        return;
    }
    for (uint32_t i = 0; i < lumping->key_words; i++)
        key[i] = sorted->key[i];
    Word touched = write_changes(lumping, sorted, view, action->sets, successor, key);
    touched |= write_changes(lumping, sorted, view, action->may_set, successor, key);
    sort_families(lumping, touched, key, NULL);
}
