#include "analysis/heuristics/novelty.h"

#include "base/ticks.h"
#include "task/state.h"
#include "task/time/event.h"

#include <math.h>

/* For each fluent. They are narrow near 0, grow ever wider, and are used in turn. */
enum { RANGES = 16, RANGES_PER_DOUBLING = 4 };
enum { MOST_WORDS_A_STATE = 8192, MOST_WORDS_A_TABLE = 1 << 17, MOST_WORDS = 1 << 23 };

Novelty novelty_new(const Task *task) {
    const uint32_t fluents = task_own_fluent_count(task);
    const uint32_t count =
        fluents ? (uint32_t)fact_words(task) * WORD_BITS + RANGES * fluents : task->fact_count;
    const size_t words = bitset_words(count);
    const size_t holding = bitset_count(task->initial_state, fact_words(task)) + fluents;
    return (Novelty){.task = task,
                     .fact_count = count,
                     .has_pairs = words * count <= MOST_WORDS_A_TABLE &&
                                  words * holding <= MOST_WORDS_A_STATE,
                     .facts = fluents ? bitset_new(count) : NULL};
}

void novelty_free(Novelty *novelty) {
    VECTOR_EACH (table, novelty->tables)
        free(*table);
    VECTOR_FREE(novelty->tables);
    free(novelty->facts);
    intern_free(&novelty->classes);
}

static uint32_t range_of(double value) {
    return isfinite(value)
               ? (uint32_t)(int32_t)copysign(RANGES_PER_DOUBLING * log2(1 + fabs(value)), value) %
                     RANGES
               : 0;
}

static const Word *with_ranges(Novelty *novelty, const Word *state) {
    const Task *task = novelty->task;
    if (!novelty->facts)
        return state;
    const size_t words = fact_words(task);
    memset(novelty->facts, 0, bitset_words(novelty->fact_count) * sizeof(Word));
    memcpy(novelty->facts, state, words * sizeof(Word));
    for (size_t fluent = 0, own = 0; fluent < task->fluent_count; fluent++)
        if (!fluent_is_internal(task, (FluentId)fluent))
            bitset_add(novelty->facts + words,
                       RANGES * own++ +
                           range_of(rational_approximate(task->rationals, state[words + fluent])));
    ticks_add(30 * (size_t)task->fluent_count);
    return novelty->facts;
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
    state = with_ranges(novelty, state);
    bool new_pair = false;
    /* Two facts that both held at the start are no news, and are most of the pairs. */
    const Task *task = novelty->task;
    for (size_t word = 0; novelty->has_pairs && word < words; word++) {
        const Word fresh = state[word] & ~(word < fact_words(task) ? task->initial_state[word] : 0);
        BITSET_EACH (bit, &fresh, 1) {
            new_pair |= take_in(table + (word * WORD_BITS + bit + 1) * words, state, words);
            ticks_add(5 + words);
        }
    }
    ticks_add(100 + 2 * words);
    return take_in(table, state, words) ? 1 : new_pair ? 2 : NOT_NOVEL;
}

bool novelty_visit_step(Novelty *novelty, IdList adds, const Word *state) {
    const size_t words = bitset_words(novelty->fact_count);
    Word *table = novelty->tables.count ? novelty->tables.items[0] : table_of(novelty, 0);
    state = with_ranges(novelty, state);
    bool is_new = take_in(table, state, words);
    if (novelty->has_pairs)
        VECTOR_EACH (fact, adds)
            is_new |= take_in(table + (*fact + 1) * words, state, words);
    return is_new;
}
