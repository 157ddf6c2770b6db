/* An arbitrary clique of mutex facts makes a poor variable. So a group grows only along
 * transitions: an operator consumes one fact and adds another that excludes it, as a move does with
 * places. */
#include "analysis/mutexes/invariants.h"

#include <string.h>

/* A fact in this many groups joins no more. Otherwise N places could give N groups of N facts. */
enum { MOST_MEMBERSHIPS = 4 * MOST_GROUPS_OF_A_FACT };

typedef struct {
    const Task *task;
    Invariants *invariants;
    PairTable transitions;
    IdVector *deleters; /* the useful operators that may delete each fact */
    IdVector *groups_of;
    Word *available; /* the facts that may join another group */
    Word *allowed, *nearby, *members;
} CliqueFinder;

static const Word *excluded_by(const CliqueFinder *finder, FactId fact) {
    return finder->invariants->exclusions + fact * finder->invariants->row_words;
}

/* Others exclude even themselves. Only a conditional effect that never happens has them. */
static bool is_reached(const CliqueFinder *finder, FactId fact) {
    return !invariants_exclude(finder->invariants, fact, fact);
}

static void index_effect(CliqueFinder *finder, OperatorId id, const Effect *effect) {
    const IdList needed = finder->task->operators[id].precondition.positive;
    ticks_add(50 + 10 * (size_t)effect->deletes.count * effect->adds.count);
    VECTOR_EACH (deleted, effect->deletes) {
        VECTOR_PUSH(finder->deleters[*deleted], id);
        if (!id_list_has(needed, *deleted) && !id_list_has(effect->condition.positive, *deleted))
            continue;
        VECTOR_EACH (added, effect->adds)
            if (is_reached(finder, *deleted) && is_reached(finder, *added) &&
                invariants_exclude(finder->invariants, *deleted, *added)) {
                bitset_add(pairs_row(&finder->transitions, *deleted), *added);
                bitset_add(pairs_row(&finder->transitions, *added), *deleted);
            }
    }
}

static void index_operator(CliqueFinder *finder, OperatorId id) {
    const Operator *op = &finder->task->operators[id];
    index_effect(finder, id, &(Effect){.adds = op->adds, .deletes = op->deletes});
    for (uint32_t i = 0; i < op->effect_count; i++)
        index_effect(finder, id, &op->effects[i]);
}

static bool any_member(const CliqueFinder *finder, IdList facts) {
    VECTOR_EACH (fact, facts)
        if (bitset_has(finder->members, *fact))
            return true;
    return false;
}

static bool always_has_a_member(const CliqueFinder *finder, const IdVector *facts) {
    bool initially = false;
    VECTOR_EACH (fact, *facts) {
        initially |= bitset_has(finder->task->initial_state, *fact);
        VECTOR_EACH (id, finder->deleters[*fact]) {
            const Operator *op = &finder->task->operators[*id];
            if (!any_member(finder, op->adds) &&
                !invariants_exclude_any(finder->invariants, op->precondition.positive, *fact))
                return false;
        }
    }
    return initially;
}

static void join(CliqueFinder *finder, FactId fact) {
    const size_t words = finder->transitions.row_words;
    bitset_add(finder->members, fact);
    ticks_add(50 + 3 * words + 10 * finder->deleters[fact].count);
    bitset_intersect(finder->allowed, excluded_by(finder, fact), words);
    bitset_unite(finder->nearby, pairs_row(&finder->transitions, fact), words);
}

static size_t next_candidate(const CliqueFinder *finder) {
    for (size_t i = 0; i < finder->transitions.row_words; i++) {
        const Word candidates = finder->allowed[i] & finder->nearby[i];
        if (candidates)
            return i * WORD_BITS + (size_t)__builtin_ctzll(candidates);
    }
    return SIZE_MAX;
}

static void grow_group(CliqueFinder *finder, FactId first, FactId second) {
    const size_t words = finder->transitions.row_words;
    memcpy(finder->allowed, finder->available, words * sizeof(Word));
    memset(finder->nearby, 0, words * sizeof(Word));
    memset(finder->members, 0, words * sizeof(Word));
    join(finder, first);
    for (size_t fact = second; fact != SIZE_MAX; fact = next_candidate(finder))
        join(finder, (FactId)fact);

    MutexGroup group = {0};
    BITSET_EACH (fact, finder->members, words) {
        VECTOR_PUSH(group.facts, (FactId)fact);
        VECTOR_PUSH(finder->groups_of[fact], (uint32_t)finder->invariants->groups.count);
        if (finder->groups_of[fact].count == MOST_MEMBERSHIPS)
            bitset_remove(finder->available, fact);
    }
    group.exactly_one = always_has_a_member(finder, &group.facts);
    VECTOR_PUSH(finder->invariants->groups, group);
}

static bool share_a_group(const CliqueFinder *finder, FactId a, FactId b) {
    VECTOR_EACH (group, finder->groups_of[a])
        if (ids_find(finder->groups_of[b].items, finder->groups_of[b].count, *group) != SIZE_MAX)
            return true;
    return false;
}

static bool grow_groups(CliqueFinder *finder, Budget *budget, Error *error) {
    for (FactId fact = 0; fact < finder->task->basic_fact_count; fact++) {
        BITSET_EACH (other, pairs_row(&finder->transitions, fact), finder->transitions.row_words)
            if (finder->groups_of[fact].count < MOST_GROUPS_OF_A_FACT &&
                bitset_has(finder->available, other) && !share_a_group(finder, fact, (FactId)other))
                grow_group(finder, fact, (FactId)other);
        if (!budget_poll(budget, error))
            return false;
    }
    return true;
}

bool mutex_groups_find(const Task *task, Budget *budget, Invariants *invariants, Error *error) {
    const uint32_t facts = task->fact_count;
    CliqueFinder finder = {.task = task, .invariants = invariants};
    if (!pairs_new(&finder.transitions, facts))
        return true;
    finder.deleters = NEW_ARRAY(IdVector, facts);
    finder.groups_of = NEW_ARRAY(IdVector, facts);
    finder.available = bitset_new_full(facts);
    finder.allowed = bitset_new(facts);
    finder.nearby = bitset_new(facts);
    finder.members = bitset_new(facts);
    for (OperatorId id = 0; id < task->operator_count; id++)
        if (!bitset_has(invariants->useless_operators, id))
            index_operator(&finder, id);
    const bool finished = grow_groups(&finder, budget, error);
    id_vectors_free(finder.deleters, facts);
    id_vectors_free(finder.groups_of, facts);
    free(finder.transitions.bits);
    free(finder.available);
    free(finder.allowed);
    free(finder.nearby);
    free(finder.members);
    return finished;
}
