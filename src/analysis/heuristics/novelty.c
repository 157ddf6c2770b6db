#include "analysis/heuristics/novelty.h"

enum { MOST_WORDS_A_STATE = 8192, MOST_WORDS_A_TABLE = 1 << 17, MOST_WORDS = 1 << 23 };

Novelty novelty_new(const Task *task) {
    const size_t words = bitset_words(task->fact_count);
    return (Novelty){.fact_count = task->fact_count,
                     .has_pairs =
                         words * task->fact_count <= MOST_WORDS_A_TABLE &&
                         words * bitset_count(task->initial_state, words) <= MOST_WORDS_A_STATE};
}

void novelty_free(Novelty *novelty) {
    VECTOR_EACH (table, novelty->tables)
        free(*table);
    VECTOR_FREE(novelty->tables);
    intern_free(&novelty->classes);
}

/* Adds the state's facts to the row, and tells whether any was new. */
static bool take_in(Word *row, const Word *state, size_t words) {
    Word news = 0;
    for (size_t i = 0; i < words; i++) {
        news |= state[i] & ~row[i];
        row[i] |= state[i];
    }
    return news != 0;
}

static Word *table_of(Novelty *novelty, uint64_t class) {
    const size_t words = bitset_words(novelty->fact_count);
    const size_t size = words * (novelty->has_pairs ? novelty->fact_count + 1 : 1);
    const size_t index =
        intern(&novelty->classes, &class, sizeof class) % (MOST_WORDS / (size + 1) + 1);
    if (index == novelty->tables.count)
        VECTOR_PUSH(novelty->tables, NEW_ARRAY(Word, size));
    return novelty->tables.items[index];
}

uint32_t novelty_visit(Novelty *novelty, uint64_t class, const Word *state) {
    const size_t words = bitset_words(novelty->fact_count);
    Word *table = table_of(novelty, class);
    bool new_pair = false;
    if (novelty->has_pairs)
        BITSET_EACH (fact, state, words)
            new_pair |= take_in(table + (fact + 1) * words, state, words);
    return take_in(table, state, words) ? 1 : new_pair ? 2 : NOT_NOVEL;
}

bool novelty_visit_step(Novelty *novelty, IdList adds, const Word *state) {
    const size_t words = bitset_words(novelty->fact_count);
    Word *table = novelty->tables.count ? novelty->tables.items[0] : table_of(novelty, 0);
    bool is_new = take_in(table, state, words);
    if (novelty->has_pairs)
        VECTOR_EACH (fact, adds)
            is_new |= take_in(table + (*fact + 1) * words, state, words);
    return is_new;
}
