#include "analysis/relaxed/unavoidable.h"

#include "base/ticks.h"

/* Each word has the lanes in which a thing is barred or reached. Lane i does without atom i. */
typedef struct {
    const RelaxedTask *relaxed;
    Word *barred_atoms, *barred_operators;
    Word *reached; /* by atom */
    IdVector queue;
    Word *is_queued;
} Exploration;

static void bar(Exploration *exploration, AtomId atom, Word lane) {
    const RelaxedTask *relaxed = exploration->relaxed;
    const Task *task = relaxed->task;
    if (atom >= task->fact_count) {
        exploration->barred_operators[atom - task->fact_count] |= lane;
        return;
    }
    exploration->barred_atoms[atom] |= lane;
    VECTOR_EACH (id, relaxed->added_by[atom]) {
        const OperatorId owner = relaxed->operators.items[*id].owner;
        if (owner < task->operator_count && id_list_has(task->operators[owner].adds, atom))
            exploration->barred_operators[owner] |= lane;
    }
}

static void reach_in(Exploration *exploration, uint32_t atom, Word lanes) {
    lanes &= ~exploration->barred_atoms[atom] & ~exploration->reached[atom];
    exploration->reached[atom] |= lanes;
    if (lanes && !bitset_has(exploration->is_queued, atom)) {
        bitset_add(exploration->is_queued, atom);
        VECTOR_PUSH(exploration->queue, atom);
    }
}

static void explore_from(Exploration *exploration, uint32_t atom) {
    const RelaxedTask *relaxed = exploration->relaxed;
    bitset_remove(exploration->is_queued, atom);
    ticks_add(20 + 12 * (size_t)relaxed->needed_by[atom].count);
    VECTOR_EACH (id, relaxed->needed_by[atom]) {
        const RelaxedOperator *op = &relaxed->operators.items[*id];
        Word lanes = ~exploration->barred_operators[op->owner];
        for (uint32_t i = 0; lanes && i < op->needs.count; i++)
            lanes &= exploration->reached[op->needs.items[i]];
        for (uint32_t i = 0; lanes && i < op->adds.count; i++)
            reach_in(exploration, op->adds.items[i], lanes);
    }
}

Word relaxed_unavoidable(const RelaxedTask *relaxed, const Word *usable, const IdVector *atoms) {
    const Task *task = relaxed->task;
    Exploration exploration = {.relaxed = relaxed,
                               .barred_atoms = NEW_ARRAY(Word, relaxed->atom_count),
                               .barred_operators = NEW_ARRAY(Word, task->operator_count + 1),
                               .reached = NEW_ARRAY(Word, relaxed->atom_count),
                               .is_queued = bitset_new(relaxed->atom_count)};
    for (OperatorId id = 0; id < task->operator_count; id++)
        exploration.barred_operators[id] = bitset_has(usable, id) ? 0 : ~(Word)0;
    for (size_t i = 0; i < atoms->count; i++)
        bar(&exploration, atoms->items[i], (Word)1 << i);
    IdVector start = {0};
    relaxed_atoms_of(relaxed, task->initial_state, &start);
    VECTOR_EACH (atom, start)
        reach_in(&exploration, *atom, ~(Word)0);
    for (size_t next = 0; next < exploration.queue.count; next++)
        explore_from(&exploration, exploration.queue.items[next]);
    const Word unavoidable = ~exploration.reached[relaxed->goal];
    VECTOR_FREE(start);
    VECTOR_FREE(exploration.queue);
    free(exploration.barred_atoms);
    free(exploration.barred_operators);
    free(exploration.reached);
    free(exploration.is_queued);
    return unavoidable;
}
