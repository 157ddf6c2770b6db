#include "analysis/mutexes/h2_mutexes.h"

#include <string.h>

enum { MOST_PASSES = 6 };

static bool mutex_with_any(const PairTable *mutex_pairs, IdList values, Value value) {
    VECTOR_EACH (other, values)
        if (bitset_has(pairs_row(mutex_pairs, *other), value))
            return true;
    return bitset_has(pairs_row(mutex_pairs, value), value);
}

static PairAction forwards(const FdTask *fd_task, const FdOperator *action) {
    PairAction relaxed = {0};
    VECTOR_EACH (value, action->precondition.needs)
        VECTOR_PUSH(relaxed.needs, *value);
    VECTOR_EACH (value, action->may_set)
        VECTOR_PUSH(relaxed.adds, *value);
    VECTOR_EACH (value, action->sets) {
        const FdVariable *variable = layout_variable(fd_task->layout, *value);
        const Value before = values_find(action->precondition.needs, variable);
        VECTOR_PUSH(relaxed.adds, *value);
        if (before != NO_ID)
            VECTOR_PUSH(relaxed.deletes, before);
        for (uint32_t i = 0; before == NO_ID && i < variable->size; i++)
            VECTOR_PUSH(relaxed.deletes, variable->first + i);
    }
    return relaxed;
}

/* Adds what the variable may have been before the action. */
static void add_origins(const FdOperator *action, const FdVariable *variable,
                        const PairTable *mutex_pairs, PairAction *relaxed) {
    const Value before = values_find(action->precondition.needs, variable);
    if (before != NO_ID)
        VECTOR_PUSH(relaxed->adds, before);
    for (uint32_t i = 0; before == NO_ID && i < variable->size; i++)
        if (!mutex_with_any(mutex_pairs, action->precondition.needs, variable->first + i))
            VECTOR_PUSH(relaxed->adds, variable->first + i);
}

static PairAction backwards(const FdTask *fd_task, const FdOperator *action,
                            const PairTable *mutex_pairs) {
    const StateLayout *layout = fd_task->layout;
    PairAction relaxed = {0};
    VECTOR_EACH (value, action->precondition.needs) {
        const FdVariable *variable = layout_variable(layout, *value);
        if (values_find(action->sets, variable) == NO_ID &&
            values_find(action->may_set, variable) == NO_ID)
            VECTOR_PUSH(relaxed.needs, *value);
    }
    VECTOR_EACH (value, action->sets) {
        const FdVariable *variable = layout_variable(layout, *value);
        if (values_find(action->may_set, variable) != NO_ID)
            continue;
        VECTOR_PUSH(relaxed.needs, *value);
        VECTOR_PUSH(relaxed.deletes, *value);
        add_origins(action, variable, mutex_pairs, &relaxed);
    }
    const FdVariable *previous = NULL;
    VECTOR_EACH (value, action->may_set)
        if (layout_variable(layout, *value) != previous) {
            previous = layout_variable(layout, *value);
            add_origins(action, previous, mutex_pairs, &relaxed);
        }
    return relaxed;
}

static void seed(const FdTask *fd_task, bool forward, const PairTable *mutex_pairs,
                 PairTable *reached) {
    const StateLayout *layout = fd_task->layout;
    Word *values = bitset_new(reached->atom_count);
    for (Value value = 0; value < reached->atom_count; value++)
        if (forward ? variable_read(layout_variable(layout, value), fd_task->initial) == value
                    : !mutex_with_any(mutex_pairs, fd_task->goal.needs, value))
            bitset_add(values, value);
    pairs_seed(reached, values);
    bitset_subtract(reached->bits, mutex_pairs->bits, reached->atom_count * reached->row_words);
    free(values);
}

/* One pass in one direction. When it closes, `mutex_pairs` and `usable` take what it found. */
static PairsOutcome run_pass(const FdTask *fd_task, bool forward, Word *usable,
                             PairTable *mutex_pairs, bool *grew, Budget *budget, Error *error) {
    VECTOR(PairAction) relaxed = {0};
    IdVector operators = {0};
    bool stopped = false;
    VECTOR_EACH (action, fd_task->actions) {
        if ((stopped = !budget_poll(budget, error)))
            break;
        if (!bitset_has(usable, action->id))
            continue;
        VECTOR_PUSH(relaxed,
                    forward ? forwards(fd_task, action) : backwards(fd_task, action, mutex_pairs));
        VECTOR_PUSH(operators, action->id);
    }
    PairTable reached;
    pairs_new(&reached, mutex_pairs->atom_count);
    seed(fd_task, forward, mutex_pairs, &reached);
    const PairsOutcome outcome =
        stopped ? PAIRS_STOPPED
                : pairs_close(&reached, relaxed.items, relaxed.count, mutex_pairs, budget, error);
    if (outcome == PAIRS_CLOSED) {
        for (size_t i = 0; i < relaxed.count; i++)
            if (!pairs_all_reached(&reached, relaxed.items[i].needs.items,
                                   relaxed.items[i].needs.count))
                bitset_remove(usable, operators.items[i]);
        pairs_complement(&reached);
        const size_t bytes = reached.atom_count * reached.row_words * sizeof(Word);
        *grew = memcmp(reached.bits, mutex_pairs->bits, bytes) != 0;
        memcpy(mutex_pairs->bits, reached.bits, bytes);
    }
    free(reached.bits);
    pair_actions_free(relaxed.items, relaxed.count);
    VECTOR_FREE(operators);
    return outcome;
}

static void exclude_other_values(const StateLayout *layout, PairTable *mutex_pairs) {
    for (Value value = 0; value < mutex_pairs->atom_count; value++) {
        const FdVariable *variable = layout_variable(layout, value);
        for (Value other = variable->first; other < variable->first + variable->size; other++)
            if (other != value)
                bitset_add(pairs_row(mutex_pairs, value), other);
    }
}

bool h2_mutexes_find(const FdTask *fd_task, Word *usable, Budget *budget, H2Mutexes *mutexes,
                     Error *error) {
    const uint32_t values = (uint32_t)fd_task->layout->fact_of.count;
    *mutexes = (H2Mutexes){.fatal = bitset_new(values)};
    PairTable *mutex_pairs = &mutexes->pairs;
    if (!pairs_new(mutex_pairs, values))
        return true;
    exclude_other_values(fd_task->layout, mutex_pairs);
    bool grew = true;
    PairsOutcome outcome = run_pass(fd_task, true, usable, mutex_pairs, &grew, budget, error);
    PairTable unreachable = *mutex_pairs;
    unreachable.bits = mem_copy(mutex_pairs->bits, values * mutex_pairs->row_words, sizeof(Word));
    grew = true;
    for (int pass = 1; pass < MOST_PASSES && grew && outcome == PAIRS_CLOSED; pass++)
        outcome = run_pass(fd_task, pass % 2 == 0, usable, mutex_pairs, &grew, budget, error);
    for (Value value = 0; value < values; value++)
        if (memcmp(pairs_row(mutex_pairs, value), pairs_row(&unreachable, value),
                   mutex_pairs->row_words * sizeof(Word)) != 0) {
            bitset_add(mutexes->fatal, value);
            mutexes->any_fatal = true;
        }
    free(unreachable.bits);
    if (outcome == PAIRS_STOPPED)
        h2_mutexes_free(mutexes);
    return outcome != PAIRS_STOPPED;
}

void h2_mutexes_free(H2Mutexes *mutexes) {
    free(mutexes->pairs.bits);
    free(mutexes->fatal);
    *mutexes = (H2Mutexes){0};
}

bool h2_dead_end(const H2Mutexes *mutexes, const StateLayout *layout, const Value *values,
                 Word *scratch) {
    if (!mutexes->any_fatal)
        return false;
    memset(scratch, 0, mutexes->pairs.row_words * sizeof *scratch);
    for (size_t i = 0; i < layout->variables.count; i++) {
        const Value value = values[i];
        if (!bitset_has(mutexes->fatal, value))
            continue;
        /* Values ascend, so the set so far ends in this value's word. */
        bitset_add(scratch, value);
        const Word *row = pairs_row(&mutexes->pairs, value);
        Word common = 0;
        for (size_t word = 0; word <= value / WORD_BITS; word++)
            common |= row[word] & scratch[word];
        if (common)
            return true;
    }
    return false;
}
