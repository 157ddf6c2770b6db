#include "analysis/symmetry/reduction.h"

/* Sorting one orbit can unsort another, and need not come to rest. */
enum { SORTINGS_PER_ORBIT = 3 };

static void mark_condition(const Condition *condition, Word *read) {
    VECTOR_EACH (fact, condition->positive)
        bitset_add(read, *fact);
    VECTOR_EACH (fact, condition->negative)
        bitset_add(read, *fact);
}

static Word *find_read_facts(const FdTask *fd_task) {
    const Task *task = fd_task->task;
    Word *read = bitset_new(task->fact_count);
    mark_condition(&task->goal, read);
    VECTOR_EACH (action, fd_task->actions) {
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

/* Divides the facts that change into those that are read and the others, and tells whether some
 * variable goes unread. */
static bool divide_facts(SymmetryReduction *reduction, Word *read, Word *forgotten) {
    const StateLayout *layout = reduction->fd_task->layout;
    for (FactId fact = 0; fact < layout->task->fact_count; fact++) {
        const Value value = layout->value_of[fact];
        if (value == NO_ID)
            bitset_remove(read, fact);
        else if (!bitset_has(read, fact))
            bitset_add(forgotten, fact);
        else
            reduction->read_bits[layout_variable(layout, value)->word] |=
                layout_variable(layout, value)->mask;
    }
    VECTOR_EACH (variable, layout->variables)
        if (!(reduction->read_bits[variable->word] & variable->mask))
            return true;
    return false;
}

SymmetryReduction *reduction_new(const FdTask *fd_task, double seconds) {
    const Task *task = fd_task->task;
    if (task->fluent_count)
        return NULL; /* a key has no room for values */
    const StateLayout *layout = fd_task->layout;
    SymmetryReduction *reduction = NEW(SymmetryReduction);
    *reduction = (SymmetryReduction){.fd_task = fd_task,
                                     .read_bits = NEW_ARRAY(Word, layout->words),
                                     .point_of = ids_new_unset(layout->fact_of.count)};
    Word *read = find_read_facts(fd_task), *forgotten = bitset_new(task->fact_count);
    const bool forgets = divide_facts(reduction, read, forgotten);
    Word *operators = bitset_new(task->operator_count);
    VECTOR_EACH (action, fd_task->actions)
        bitset_add(operators, action->id);
    const SymmetryGroup *group = reduction->group =
        group_new(task, operators, read, forgotten, seconds);
    free(operators);
    free(read);
    free(forgotten);

    for (uint32_t point = 0; point < group->facts.count; point++)
        reduction->point_of[layout->value_of[group->facts.items[point]]] = point;
    reduction->key_words =
        group->orbits.count ? (uint32_t)bitset_words(group->facts.count) : layout->words;
    if (forgets || group->orbits.count)
        return reduction;
    reduction_free(reduction);
    return NULL;
}

void reduction_free(SymmetryReduction *reduction) {
    if (!reduction)
        return;
    group_free(reduction->group);
    free(reduction->read_bits);
    free(reduction->point_of);
    free(reduction);
}

SortedState sorted_state_new(const SymmetryReduction *reduction) {
    return (SortedState){NEW_ARRAY(Word, reduction->key_words),
                         NEW_ARRAY(uint32_t, reduction->group->facts.count),
                         NEW_ARRAY(uint32_t, reduction->group->facts.count)};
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

static inline void sort_orbits(const SymmetryGroup *group, Word unsorted, Word *key,
                               uint32_t *point_at, Row *row_at) {
    for (unsigned round = 0; unsorted && round < SORTINGS_PER_ORBIT; round++)
        for (size_t index = 0; index < group->orbits.count && unsorted >> index; index++) {
            index += (size_t)__builtin_ctzll(unsorted >> index);
            const Orbit *orbit = &group->orbits.items[index];
            const size_t length = orbit->row_length;
            bitset_remove(&unsorted, index);
            for (size_t sorted = 1; sorted < orbit->row_count; sorted++)
                for (size_t row = sorted;
                     row && order_rows(orbit->points.items + (row - 1) * length, orbit->row_length,
                                       key, point_at);
                     row--) {
                    unsorted |= orbit->disturbs;
                    if (row_at)
                        rows_exchange(row_at, orbit->first_row + row - 1, orbit->first_row + row);
                }
        }
}

void reduction_sort(const SymmetryGroup *group, Word orbits, Word *key, Row *row_at) {
    sort_orbits(group, orbits, key, NULL, row_at);
}

static void mask_state(const SymmetryReduction *reduction, const Word *packed, Word *key) {
    for (uint32_t i = 0; i < reduction->key_words; i++)
        key[i] = packed[i] & reduction->read_bits[i];
}

void reduction_load(const SymmetryReduction *reduction, const StateView *view,
                    SortedState *sorted) {
    if (!reduction->group->orbits.count) {
        mask_state(reduction, view->packed, sorted->key);
        return;
    }
    for (uint32_t i = 0; i < reduction->key_words; i++)
        sorted->key[i] = 0;
    for (size_t i = 0; i < reduction->fd_task->layout->variables.count; i++)
        if (reduction->point_of[view->values[i]] != NO_ID)
            bitset_add(sorted->key, reduction->point_of[view->values[i]]);
    const uint32_t points = (uint32_t)reduction->group->facts.count;
    for (uint32_t point = 0; point < points; point++)
        sorted->point_at[point] = point;
    sort_orbits(reduction->group, group_all_orbits(reduction->group), sorted->key, sorted->point_at,
                NULL);
    for (uint32_t place = 0; place < points; place++)
        sorted->place_of[sorted->point_at[place]] = place;
}

/* Returns the orbits that the change touches. */
static inline Word write_value(const SymmetryReduction *reduction, const SortedState *sorted,
                               Value value, bool truth, Word *key) {
    const uint32_t point = reduction->point_of[value];
    if (point == NO_ID)
        return 0;
    const uint32_t place = sorted->place_of[point];
    flip(key, place, bitset_has(key, place) != truth);
    return reduction->group->orbits_of[place];
}

static inline Word write_changes(const SymmetryReduction *reduction, const SortedState *sorted,
                                 const StateView *view, IdList values, const Word *successor,
                                 Word *key) {
    const StateLayout *layout = reduction->fd_task->layout;
    Word touched = 0;
    VECTOR_EACH (value, values) {
        const uint32_t variable = layout->variable_of.items[*value];
        const Value after = variable_read(&layout->variables.items[variable], successor);
        if (after != view->values[variable])
            touched |= write_value(reduction, sorted, view->values[variable], false, key) |
                       write_value(reduction, sorted, after, true, key);
    }
    return touched;
}

void reduction_key_after(const SymmetryReduction *reduction, const SortedState *sorted,
                         const StateView *view, const FdOperator *action, const Word *successor,
                         Word *key) {
    if (!reduction->group->orbits.count) {
        mask_state(reduction, successor, key);
        return;
    }
    for (uint32_t i = 0; i < reduction->key_words; i++)
        key[i] = sorted->key[i];
    Word touched = write_changes(reduction, sorted, view, action->sets, successor, key);
    touched |= write_changes(reduction, sorted, view, action->may_set, successor, key);
    sort_orbits(reduction->group, touched, key, NULL, NULL);
}
