#include "analysis/mutexes/h2_table.h"

/* The table then takes 50 MB, and the fixed point about half a second. */
enum { MOST_ATOMS = 20000, MOST_WORD_STEPS = 1000000000 };

bool pairs_new(PairTable *table, uint32_t atom_count) {
    *table = (PairTable){.atom_count = atom_count, .row_words = bitset_words(atom_count)};
    if (atom_count <= MOST_ATOMS)
        table->bits = NEW_ARRAY(Word, atom_count * table->row_words);
    ticks_add(table->bits ? 4 * table->row_words * atom_count : 0);
    return table->bits != NULL;
}

bool pairs_all_reached(const PairTable *table, IdList atoms) {
    for (size_t i = 0; i < atoms.count; i++)
        for (size_t j = i; j < atoms.count; j++)
            if (!bitset_has(pairs_row(table, atoms.items[i]), atoms.items[j]))
                return false;
    return true;
}

PairClosure *closure_new(uint32_t atom_count, const Word *atoms, const PairTable *barred) {
    PairTable table;
    if (!pairs_new(&table, atom_count))
        return NULL;
    PairClosure *closure = NEW(PairClosure);
    *closure = (PairClosure){.table = table,
                             .barred = barred,
                             .reached = bitset_new(atom_count),
                             .partners = bitset_new(atom_count),
                             .changed_at = NEW_ARRAY(uint64_t, atom_count),
                             .round_start = 1};
    BITSET_EACH (atom, atoms, table.row_words) {
        Word *row = pairs_row(&table, (uint32_t)atom);
        bitset_unite(row, atoms, table.row_words);
        if (barred)
            bitset_subtract(row, pairs_row(barred, (uint32_t)atom), table.row_words);
        if (bitset_has(row, atom))
            bitset_add(closure->reached, atom);
    }
    return closure;
}

void closure_free(PairClosure *closure) {
    if (!closure)
        return;
    free(closure->table.bits);
    VECTOR_FREE(closure->actions);
    VECTOR_FREE(closure->needs);
    VECTOR_FREE(closure->adds);
    VECTOR_FREE(closure->deletes);
    free(closure->reached);
    free(closure->partners);
    VECTOR_FREE(closure->beside);
    free(closure->changed_at);
    arena_free(&closure->arena);
    free(closure);
}

static IdList take(PairClosure *closure, IdVector *atoms) {
    const IdList list = {ARENA_KEEP(&closure->arena, *atoms), (uint32_t)atoms->count};
    atoms->count = 0;
    return list;
}

void closure_add_action(PairClosure *closure, OperatorId id) {
    ticks_add(100 + 10 * (closure->needs.count + closure->adds.count + closure->deletes.count));
    const uint32_t index = (uint32_t)closure->actions.count;
    VECTOR_PUSH(closure->actions, (PairAction){.id = id,
                                               .first_part = index,
                                               .end_of_parts = index + 1,
                                               .needs = take(closure, &closure->needs),
                                               .adds = take(closure, &closure->adds),
                                               .deletes = take(closure, &closure->deletes)});
}

void closure_add_effect(PairClosure *closure) {
    const uint32_t first = VECTOR_LAST(closure->actions).first_part;
    closure_add_action(closure, closure->actions.items[first].id);
    VECTOR_LAST(closure->actions).first_part = first;
    closure->actions.items[first].end_of_parts++;
}

static inline void pair_with_partners(PairClosure *closure, uint32_t atom) {
    Word *row = pairs_row(&closure->table, atom);
    const Word *barred = closure->barred ? pairs_row(closure->barred, atom) : NULL;
    for (size_t i = 0; i < closure->table.row_words; i++) {
        Word fresh = closure->partners[i] & ~row[i] & (barred ? ~barred[i] : ~(Word)0);
        if (!fresh)
            continue;
        row[i] |= fresh;
        ticks_add(4 * (size_t)__builtin_popcountll(fresh));
        closure->changed_at[atom] = closure->last_change = closure->clock;
        for (; fresh; fresh &= fresh - 1) {
            const uint32_t other = (uint32_t)(i * WORD_BITS) + (uint32_t)__builtin_ctzll(fresh);
            bitset_add(pairs_row(&closure->table, other), atom);
            closure->changed_at[other] = closure->clock;
        }
    }
    if (bitset_has(row, atom))
        bitset_add(closure->reached, atom);
}

/* Turns the partners before an effect into those after the rest of its operator. Of two effects
 * that can happen together, the one that fires last makes the pairs. */
static void apply_other_parts(PairClosure *closure, const PairAction *own) {
    const PairAction *end = closure->actions.items + own->end_of_parts;
    for (const PairAction *part = own; part < end; part++) {
        bool fits = part->fired_at;
        for (uint32_t i = part->needs.count; fits && i--;)
            fits = bitset_has(closure->partners, part->needs.items[i]);
        if (fits)
            VECTOR_APPEND(closure->beside, part->adds);
    }
    VECTOR_EACH (atom, own->deletes)
        bitset_remove(closure->partners, *atom);
    ticks_add(8 * (size_t)(end - own) + own->deletes.count);
}

static void fire(PairClosure *closure, const PairAction *action) {
    const size_t words = closure->table.row_words;
    ticks_add(20 + action->deletes.count +
              (words / 2 + 2) * (action->needs.count + 2 * action->adds.count));
    memcpy(closure->partners, closure->reached, words * sizeof(Word));
    VECTOR_EACH (atom, action->needs)
        bitset_intersect(closure->partners, pairs_row(&closure->table, *atom), words);
    const PairAction *own = &closure->actions.items[action->first_part];
    if (action != own)
        apply_other_parts(closure, own);
    VECTOR_EACH (atom, action->deletes)
        bitset_remove(closure->partners, *atom);
    while (closure->beside.count)
        bitset_add(closure->partners, VECTOR_POP(closure->beside));
    VECTOR_EACH (atom, action->adds)
        bitset_add(closure->partners, *atom);
    VECTOR_EACH (atom, action->adds)
        pair_with_partners(closure, *atom);
    closure->word_steps += words * (action->needs.count + 2 * action->adds.count);
}

static bool has_news(const PairClosure *closure, const PairAction *action, uint64_t since) {
    VECTOR_EACH (atom, action->needs)
        if (closure->changed_at[*atom] >= since)
            return true;
    return action->needs.count == 0;
}

PairsOutcome closure_run(PairClosure *closure, Budget *budget, Error *error) {
    for (;;) {
        while (closure->next < closure->actions.count) {
            PairAction *action = &closure->actions.items[closure->next++];
            closure->word_steps += action->needs.count + 4;
            ticks_add(action->needs.count + 2);
            if (closure->word_steps > MOST_WORD_STEPS)
                return PAIRS_TOO_HARD;
            if (!has_news(closure, action, action->fired_at) ||
                (!action->fired_at && !pairs_all_reached(&closure->table, action->needs)))
                continue;
            action->fired_at = ++closure->clock;
            fire(closure, action);
            if (!budget_poll(budget, error))
                return PAIRS_STOPPED;
        }
        if (closure->last_change < closure->round_start)
            return PAIRS_CLOSED;
        closure->round_start = closure->clock + 1;
        closure->next = 0;
    }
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
