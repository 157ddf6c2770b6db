#include "analysis/mutexes/h2_mutexes.h"

#include <string.h>

enum { MOST_PASSES = 6 };

bool h2_excludes(const PairTable *mutex_pairs, IdList values, Value value) {
    VECTOR_EACH (other, values)
        if (bitset_has(pairs_row(mutex_pairs, *other), value))
            return true;
    return bitset_has(pairs_row(mutex_pairs, value), value);
}

static void forwards(const FdTask *fd_task, const FdOperator *action, PairClosure *relaxed) {
    VECTOR_EACH (value, action->precondition.needs)
        VECTOR_PUSH(relaxed->needs, *value);
    VECTOR_EACH (value, action->may_set)
        VECTOR_PUSH(relaxed->adds, *value);
    VECTOR_EACH (value, action->sets) {
        const FdVariable *variable = layout_variable(fd_task->layout, *value);
        const Value before = values_find(action->precondition.needs, variable);
        VECTOR_PUSH(relaxed->adds, *value);
        if (before != NO_ID)
            VECTOR_PUSH(relaxed->deletes, before);
        for (uint32_t i = 0; before == NO_ID && i < variable->size; i++)
            VECTOR_PUSH(relaxed->deletes, variable->first + i);
    }
}

/* Adds what the variable may have been before the action. */
static void add_origins(const FdOperator *action, const FdVariable *variable,
                        const PairTable *mutex_pairs, PairClosure *relaxed) {
    const Value before = values_find(action->precondition.needs, variable);
    if (before != NO_ID)
        VECTOR_PUSH(relaxed->adds, before);
    for (uint32_t i = 0; before == NO_ID && i < variable->size; i++)
        if (!h2_excludes(mutex_pairs, action->precondition.needs, variable->first + i))
            VECTOR_PUSH(relaxed->adds, variable->first + i);
}

static void backwards(const FdTask *fd_task, const FdOperator *action, const PairTable *mutex_pairs,
                      PairClosure *relaxed) {
    const StateLayout *layout = fd_task->layout;
    VECTOR_EACH (value, action->precondition.needs) {
        const FdVariable *variable = layout_variable(layout, *value);
        if (values_find(action->sets, variable) == NO_ID &&
            values_find(action->may_set, variable) == NO_ID)
            VECTOR_PUSH(relaxed->needs, *value);
    }
    VECTOR_EACH (value, action->sets) {
        const FdVariable *variable = layout_variable(layout, *value);
        if (values_find(action->may_set, variable) != NO_ID)
            continue;
        VECTOR_PUSH(relaxed->needs, *value);
        VECTOR_PUSH(relaxed->deletes, *value);
        add_origins(action, variable, mutex_pairs, relaxed);
    }
    const FdVariable *previous = NULL;
    VECTOR_EACH (value, action->may_set)
        if (layout_variable(layout, *value) != previous) {
            previous = layout_variable(layout, *value);
            add_origins(action, previous, mutex_pairs, relaxed);
        }
}

static PairClosure *seed(const FdTask *fd_task, bool forward, const PairTable *mutex_pairs) {
    Word *values = bitset_new(mutex_pairs->atom_count);
    for (Value value = 0; value < mutex_pairs->atom_count; value++)
        if (forward
                ? variable_read(layout_variable(fd_task->layout, value), fd_task->initial) == value
                : !h2_excludes(mutex_pairs, fd_task->goal.needs, value))
            bitset_add(values, value);
    PairClosure *closure = closure_new(mutex_pairs->atom_count, values, mutex_pairs);
    free(values);
    return closure;
}

/* Takes what a closed pass found, and tells whether there are new mutexes. */
static bool take_findings(H2Mutexes *mutexes, Word *usable) {
    PairTable *found = &mutexes->closure->table;
    VECTOR_EACH (action, mutexes->closure->actions)
        if (!pairs_all_reached(found, action->needs))
            bitset_remove(usable, action->id);
    pairs_complement(found);
    const size_t words = found->atom_count * found->row_words;
    const bool grew = memcmp(found->bits, mutexes->pairs.bits, words * sizeof(Word)) != 0;
    /* The first pass finds only what no reachable state has. */
    if (grew && mutexes->passes > 0 &&
        (mutexes->dead_ends.bits || pairs_new(&mutexes->dead_ends, found->atom_count)))
        for (size_t word = 0; word < words; word++)
            mutexes->dead_ends.bits[word] |= found->bits[word] & ~mutexes->pairs.bits[word];
    memcpy(mutexes->pairs.bits, found->bits, words * sizeof(Word));
    return grew;
}

/* Passes go forwards and backwards in turn. */
static bool run_pass(const FdTask *fd_task, Word *usable, H2Mutexes *mutexes, Budget *budget,
                     Error *error) {
    const bool forward = mutexes->passes % 2 == 0;
    if (!mutexes->closure)
        mutexes->closure = seed(fd_task, forward, &mutexes->pairs);
    while (mutexes->next_action < fd_task->actions.count) {
        const FdOperator *action = &fd_task->actions.items[mutexes->next_action++];
        if (!bitset_has(usable, action->id))
            continue;
        if (forward)
            forwards(fd_task, action, mutexes->closure);
        else
            backwards(fd_task, action, &mutexes->pairs, mutexes->closure);
        closure_add_action(mutexes->closure, action->id);
        if (!budget_poll(budget, error))
            return false;
    }
    const PairsOutcome outcome = closure_run(mutexes->closure, budget, error);
    if (outcome == PAIRS_STOPPED)
        return false;
    const bool goes_on =
        outcome == PAIRS_CLOSED && (take_findings(mutexes, usable) || mutexes->passes == 0);
    mutexes->passes = goes_on ? mutexes->passes + 1 : MOST_PASSES;
    closure_free(mutexes->closure);
    mutexes->closure = NULL;
    mutexes->next_action = 0;
    return true;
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
    if (!mutexes->pairs.bits && pairs_new(&mutexes->pairs, values))
        exclude_other_values(fd_task->layout, &mutexes->pairs);
    while (mutexes->pairs.bits && mutexes->passes < MOST_PASSES)
        if (!run_pass(fd_task, usable, mutexes, budget, error))
            return false;
    return true;
}

void h2_mutexes_free(H2Mutexes *mutexes) {
    free(mutexes->pairs.bits);
    free(mutexes->dead_ends.bits);
    closure_free(mutexes->closure);
    *mutexes = (H2Mutexes){0};
}

bool h2_dead_end(const H2Mutexes *mutexes, const StateLayout *layout, const Value *values,
                 Word *scratch) {
    if (!mutexes->dead_ends.bits)
        return false;
    memset(scratch, 0, mutexes->pairs.row_words * sizeof *scratch);
    ticks_add(layout->variables.count * (4 + mutexes->pairs.row_words) / 2);
    for (size_t i = 0; i < layout->variables.count; i++) {
        const Value value = values[i];
        /* Values ascend, so the set so far ends in this value's word. */
        bitset_add(scratch, value);
        const Word *row = pairs_row(&mutexes->dead_ends, value);
        Word common = 0;
        for (size_t word = 0; word <= value / WORD_BITS; word++)
            common |= row[word] & scratch[word];
        if (common)
            return true;
    }
    return false;
}
