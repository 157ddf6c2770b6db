#include "analysis/mutexes/h2_table.h"

#include <string.h>

/* The table then takes 50 MB, and the fixed point about half a second. */
enum { MOST_ATOMS = 20000, MOST_WORD_STEPS = 1000000000 };

typedef struct {
    PairTable *table;
    const PairTable *barred;
    Word *reached, *partners;
    uint64_t *changed_at; /* when each row last grew */
    uint64_t clock, last_change, word_steps;
} Closure;

bool pairs_new(PairTable *table, uint32_t atom_count) {
    *table = (PairTable){.atom_count = atom_count, .row_words = bitset_words(atom_count)};
    if (atom_count <= MOST_ATOMS)
        table->bits = NEW_ARRAY(Word, atom_count * table->row_words);
    return table->bits != NULL;
}

void pairs_seed(PairTable *table, const Word *atoms) {
    BITSET_EACH (atom, atoms, table->row_words)
        bitset_unite(pairs_row(table, (uint32_t)atom), atoms, table->row_words);
}

bool pairs_all_reached(const PairTable *table, const uint32_t *atoms, size_t count) {
    for (size_t i = 0; i < count; i++)
        for (size_t j = i; j < count; j++)
            if (!bitset_has(pairs_row(table, atoms[i]), atoms[j]))
                return false;
    return true;
}

static void pair_with_partners(Closure *closure, uint32_t atom) {
    Word *row = pairs_row(closure->table, atom);
    const Word *barred = closure->barred ? pairs_row(closure->barred, atom) : NULL;
    for (size_t i = 0; i < closure->table->row_words; i++) {
        Word fresh = closure->partners[i] & ~row[i] & (barred ? ~barred[i] : ~(Word)0);
        if (!fresh)
            continue;
        row[i] |= fresh;
        closure->changed_at[atom] = closure->last_change = closure->clock;
        for (; fresh; fresh &= fresh - 1) {
            const uint32_t other = (uint32_t)(i * WORD_BITS) + (uint32_t)__builtin_ctzll(fresh);
            bitset_add(pairs_row(closure->table, other), atom);
            closure->changed_at[other] = closure->clock;
        }
    }
    if (bitset_has(row, atom))
        bitset_add(closure->reached, atom);
}

static void fire(Closure *closure, const PairAction *action) {
    const size_t words = closure->table->row_words;
    memcpy(closure->partners, closure->reached, words * sizeof(Word));
    VECTOR_EACH (atom, action->needs)
        bitset_intersect(closure->partners, pairs_row(closure->table, *atom), words);
    VECTOR_EACH (atom, action->deletes)
        bitset_remove(closure->partners, *atom);
    VECTOR_EACH (atom, action->adds)
        bitset_add(closure->partners, *atom);
    VECTOR_EACH (atom, action->adds)
        pair_with_partners(closure, *atom);
    closure->word_steps += words * (action->needs.count + 2 * action->adds.count);
}

static bool has_news(const Closure *closure, const PairAction *action, uint64_t since) {
    VECTOR_EACH (atom, action->needs)
        if (closure->changed_at[*atom] >= since)
            return true;
    return action->needs.count == 0;
}

PairsOutcome pairs_close(PairTable *table, const PairAction *actions, size_t action_count,
                         const PairTable *barred, Budget *budget, Error *error) {
    Closure closure = {.table = table,
                       .barred = barred,
                       .reached = bitset_new(table->atom_count),
                       .partners = bitset_new(table->atom_count),
                       .changed_at = NEW_ARRAY(uint64_t, table->atom_count)};
    uint64_t *fired_at = NEW_ARRAY(uint64_t, action_count);
    for (uint32_t atom = 0; atom < table->atom_count; atom++)
        if (bitset_has(pairs_row(table, atom), atom))
            bitset_add(closure.reached, atom);
    PairsOutcome outcome = PAIRS_CLOSED;
    for (uint64_t round_start = 0; outcome == PAIRS_CLOSED && closure.last_change >= round_start;) {
        round_start = closure.clock + 1;
        for (size_t i = 0; i < action_count && outcome == PAIRS_CLOSED; i++) {
            const PairAction *action = &actions[i];
            closure.word_steps += action->needs.count + 4;
            if (closure.word_steps > MOST_WORD_STEPS)
                outcome = PAIRS_TOO_HARD;
            if (!has_news(&closure, action, fired_at[i]) ||
                (!fired_at[i] &&
                 !pairs_all_reached(table, action->needs.items, action->needs.count)))
                continue;
            fired_at[i] = ++closure.clock;
            fire(&closure, action);
            if (!budget_poll(budget, error))
                outcome = PAIRS_STOPPED;
        }
    }
    free(fired_at);
    free(closure.reached);
    free(closure.partners);
    free(closure.changed_at);
    return outcome;
}

void pairs_complement(PairTable *table) {
    const unsigned spare = (unsigned)(table->row_words * WORD_BITS - table->atom_count);
    for (uint32_t atom = 0; atom < table->atom_count; atom++) {
        Word *row = pairs_row(table, atom);
        for (size_t i = 0; i < table->row_words; i++)
            row[i] = ~row[i];
        row[table->row_words - 1] &= ~(Word)0 >> spare;
    }
}

void pair_actions_free(PairAction *actions, size_t count) {
    for (size_t i = 0; i < count; i++) {
        VECTOR_FREE(actions[i].needs);
        VECTOR_FREE(actions[i].adds);
        VECTOR_FREE(actions[i].deletes);
    }
    free(actions);
}
