#include "read/ground/reached_pairs.h"

#include "base/ticks.h"

static bool *paired_predicates(const Model *model) {
    bool *takes_part = NEW_ARRAY(bool, model->predicates.count);
    for (uint32_t id = 0; id < model->predicates.count; id++) {
        const Predicate *predicate = &model->predicates.items[id];
        takes_part[id] = !predicate->is_derived && !predicate_is_static(predicate);
    }
    VECTOR_EACH (action, model->actions) {
        const LiftedEffects effects = action_effects(action);
        for (uint32_t i = 1; i < effects.count; i++)
            VECTOR_EACH (atom, effects.items[i].adds)
                takes_part[atom->predicate] = false;
    }
    return takes_part;
}

/* Puts the atom into the database, and its slot, if it gets one, into `slots`. */
static void reach_atom(ReachedPairs *pairs, const LiftedAtom *atom, const uint32_t *binding,
                       Word *slots) {
    if (!pairs->takes_part[atom->predicate])
        return;
    const uint32_t id = database_add(pairs->database, atom, binding);
    while (pairs->slots.count <= id)
        VECTOR_PUSH(pairs->slots, NO_ID);
    uint32_t *slot = &pairs->slots.items[id];
    if (*slot == NO_ID && pairs->slot_count < MOST_PAIRED_ATOMS)
        bitset_add(pairs->slotted, *slot = pairs->slot_count++);
    if (*slot != NO_ID)
        bitset_add(slots, *slot);
}

/* Each of `added` may hold with each of `state`, which has them too. */
static void add_pairs(ReachedPairs *pairs, const Word *added, const Word *state) {
    const size_t words = bitset_words(pairs->slot_count);
    BITSET_EACH (slot, added, words) {
        Word *row = reached_pairs_row(pairs, slot);
        for (size_t i = 0; i < words; i++)
            for (Word fresh = state[i] & ~row[i]; fresh; fresh &= fresh - 1) {
                const size_t other = i * WORD_BITS + (size_t)__builtin_ctzll(fresh);
                bitset_add(row, other);
                bitset_add(reached_pairs_row(pairs, other), slot);
                pairs->grown = true;
                ticks_add(TICKS_PER_CACHE_MISS / 2);
            }
    }
}

ReachedPairs *reached_pairs_new(Database *database) {
    ReachedPairs *pairs = NEW(ReachedPairs);
    *pairs = (ReachedPairs){.database = database,
                            .takes_part = paired_predicates(database->model),
                            .rows = NEW_ARRAY(Word, (size_t)MOST_PAIRED_ATOMS * PAIR_ROW_WORDS)};
    Word initial[PAIR_ROW_WORDS] = {0};
    VECTOR_EACH (atom, database->model->init)
        reach_atom(pairs, atom, NULL, initial);
    add_pairs(pairs, initial, initial);
    return pairs;
}

void reached_pairs_free(ReachedPairs *pairs) {
    if (!pairs)
        return;
    free(pairs->takes_part);
    free(pairs->slots.items);
    free(pairs->rows);
    free(pairs);
}

void reached_pairs_apply(ReachedPairs *pairs, IdList required, const LiftedEffect *effect,
                         const uint32_t *binding) {
    Word state[PAIR_ROW_WORDS] = {0}, added[PAIR_ROW_WORDS] = {0};
    ticks_add(PAIR_ROW_WORDS * (2 + (size_t)required.count));
    memcpy(state, pairs->slotted, sizeof state);
    VECTOR_EACH (slot, required)
        bitset_intersect(state, reached_pairs_row(pairs, *slot), bitset_words(pairs->slot_count));
    VECTOR_EACH (atom, effect->deletes) {
        const uint32_t slot =
            reached_pairs_slot(pairs, database_find(pairs->database, atom, binding));
        if (slot != NO_ID)
            bitset_remove(state, slot);
    }
    VECTOR_EACH (atom, effect->adds)
        reach_atom(pairs, atom, binding, added);
    bitset_unite(state, added, bitset_words(pairs->slot_count));
    add_pairs(pairs, added, state);
}
