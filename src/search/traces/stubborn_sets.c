#include "search/traces/stubborn_sets.h"

#include "base/ticks.h"
#include "ddnnf/eager.h"
#include "ddnnf/parts/subtask.h"

enum { MOST_OPERATORS = 10000, TRIAL_STATES = 100, TRIAL_IF_EAGER = 3000, LEAST_GAIN = 3 };

bool stubborn_sets_suit(const Task *task) {
    return task->operator_count <= MOST_OPERATORS && subtasks_exist(task);
}

static IdList facts_used(const Operator *op, FactUse use) {
    const IdList lists[] = {op->precondition.positive, op->precondition.negative, op->adds,
                            op->deletes};
    return lists[use];
}

/* Of an effect that the precondition has seen to. */
static bool is_idle(const Operator *op, FactUse use, FactId fact) {
    return use >= FACT_ADDED && id_list_has(facts_used(op, use - FACT_ADDED), fact);
}

StubbornSets stubborn_sets_new(const Task *task, const Word *usable) {
    StubbornSets sets = {task, bitset_words(task->operator_count),
                         .dependents = NEW_ARRAY(Word *, task->operator_count),
                         .stubborn = bitset_new(task->operator_count)};
    for (FactUse use = 0; use < FACT_USES; use++) {
        ArcVector arcs = {0};
        BITSET_EACH (id, usable, sets.words) {
            const IdList facts = facts_used(&task->operators[id], use);
            VECTOR_EACH (fact, facts)
                if (!is_idle(&task->operators[id], use, *fact))
                    VECTOR_PUSH(arcs, (Arc){*fact, (OperatorId)id});
        }
        ticks_add(10 * arcs.count);
        sets.uses[use] = digraph_take(task->fact_count, &arcs);
    }
    return sets;
}

void stubborn_sets_free(StubbornSets *sets) {
    for (FactUse use = 0; use < FACT_USES; use++)
        digraph_free(&sets->uses[use]);
    for (OperatorId id = 0; id < sets->task->operator_count; id++)
        free(sets->dependents[id]);
    free((void *)sets->dependents);
    free(sets->stubborn);
    VECTOR_FREE(sets->queue);
}

static bool uses_clash(FactUse a, FactUse b) {
    return a != b && (a >= FACT_ADDED || b >= FACT_ADDED);
}

const Word *dependents_of(StubbornSets *sets, OperatorId id) {
    if (sets->dependents[id])
        return sets->dependents[id];
    Word *dependents = sets->dependents[id] = bitset_new(sets->task->operator_count);
    const Operator *op = &sets->task->operators[id];
    bitset_add(dependents, id);
    for (FactUse own = 0; own < FACT_USES; own++) {
        const IdList facts = facts_used(op, own);
        VECTOR_EACH (fact, facts)
            for (FactUse theirs = 0; theirs < FACT_USES && !is_idle(op, own, *fact); theirs++) {
                const IdList others = arcs_from(&sets->uses[theirs], *fact);
                ticks_add(2 + others.count);
                for (uint32_t i = 0; i < others.count && uses_clash(own, theirs); i++)
                    bitset_add(dependents, others.items[i]);
            }
    }
    return dependents;
}

static void take(StubbornSets *sets, OperatorId id) {
    if (!bitset_has(sets->stubborn, id))
        VECTOR_PUSH(sets->queue, id);
    bitset_add(sets->stubborn, id);
}

/* Takes the achievers of the false literal that has the fewest new ones. False if all are true. */
static bool take_enablers(StubbornSets *sets, const Condition *condition, const Word *state) {
    IdList best = {0};
    size_t fewest = SIZE_MAX;
    for (int holds = 0; holds <= 1; holds++)
        VECTOR_EACH (fact, holds ? condition->positive : condition->negative) {
            if (bitset_has(state, *fact) == holds)
                continue;
            const IdList achievers =
                arcs_from(&sets->uses[holds ? FACT_ADDED : FACT_DELETED], *fact);
            size_t fresh = 0;
            ticks_add(5 + achievers.count);
            VECTOR_EACH (id, achievers)
                fresh += !bitset_has(sets->stubborn, *id);
            if (!fresh)
                return true;
            best = fresh < fewest ? achievers : best;
            fewest = fresh < fewest ? fresh : fewest;
        }
    ticks_add(3 * (size_t)best.count);
    VECTOR_EACH (id, best)
        take(sets, *id);
    return fewest != SIZE_MAX;
}

static bool is_on_trial(const StubbornSets *sets) {
    return sets->states < (is_eager() ? TRIAL_IF_EAGER : TRIAL_STATES);
}

const Word *stubborn_set(StubbornSets *sets, const Word *state, size_t applicable) {
    size_t kept = 0;
    memset(sets->stubborn, 0, sets->words * sizeof(Word));
    sets->queue.count = 0;
    take_enablers(sets, &sets->task->goal, state);
    for (size_t next = 0; next < sets->queue.count; next++) {
        const OperatorId id = sets->queue.items[next];
        ticks_add(10);
        if (take_enablers(sets, &sets->task->operators[id].precondition, state))
            continue;
        kept++;
        const Word *dependents = dependents_of(sets, id);
        ticks_add(sets->words);
        for (size_t word = 0; word < sets->words; word++) {
            const Word fresh = dependents[word] & ~sets->stubborn[word];
            BITSET_EACH (bit, &fresh, 1)
                take(sets, (OperatorId)(word * WORD_BITS + bit));
        }
    }
    if (is_on_trial(sets)) {
        sets->states++;
        sets->kept += kept;
        sets->applicable += applicable;
    }
    return sets->stubborn;
}

bool stubborn_sets_pay(const StubbornSets *sets) {
    return is_on_trial(sets) || LEAST_GAIN * sets->kept <= sets->applicable;
}
