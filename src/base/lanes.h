/* Bit slicing: one operation on a vector answers the same question for LANE_COUNT things, one in
 * each bit. The compiler maps the vector to whatever registers the machine has. */
#pragma once

#include "base/containers/bitset.h"
#include "base/vectorised.h"

enum { LANE_WORDS = 4, LANE_COUNT = LANE_WORDS * WORD_BITS };

/* Aligned like a word, so that it can live in any block. */
typedef Word Lanes __attribute__((vector_size(LANE_WORDS * sizeof(Word)), aligned(sizeof(Word))));

static inline bool lanes_any(const Lanes *lanes) {
    return (*lanes)[0] | (*lanes)[1] | (*lanes)[2] | (*lanes)[3];
}

static inline bool lanes_has(const Lanes *lanes, size_t lane) {
    return ((*lanes)[lane / WORD_BITS] >> (lane % WORD_BITS)) & 1;
}

static inline void lanes_add(Lanes *lanes, size_t lane) {
    (*lanes)[lane / WORD_BITS] |= (Word)1 << (lane % WORD_BITS);
}

static inline void lanes_add_if(Lanes *lanes, size_t lane, bool whether) {
    (*lanes)[lane / WORD_BITS] |= (Word)whether << (lane % WORD_BITS);
}

static inline void lanes_remove(Lanes *lanes, size_t lane) {
    (*lanes)[lane / WORD_BITS] &= ~((Word)1 << (lane % WORD_BITS));
}

/* The lanes 0 .. count - 1. */
static inline void lanes_set_first(Lanes *lanes, size_t count) {
    for (size_t i = 0; i < LANE_WORDS; i++) {
        const size_t here = count > i * WORD_BITS ? count - i * WORD_BITS : 0;
        (*lanes)[i] = here >= WORD_BITS ? ~(Word)0 : ((Word)1 << here) - 1;
    }
}

static inline size_t lanes_count(const Lanes *lanes) {
    size_t count = 0;
    for (size_t i = 0; i < LANE_WORDS; i++)
        count += (size_t)__builtin_popcountll((*lanes)[i]);
    return count;
}

/* There must be one. */
static inline size_t lanes_first(const Lanes *lanes) {
    const size_t word = (*lanes)[0] | (*lanes)[1] ? !(*lanes)[0] : 2 + !(*lanes)[2];
    return word * WORD_BITS + (size_t)__builtin_ctzll((*lanes)[word]);
}

/* A lane's number. Lists of them have room for LANE_LIST. */
typedef uint8_t Lane;
enum { LANES_AT_ONCE = 4, LANE_LIST = LANE_COUNT + LANES_AT_ONCE };

/* Writes the lanes in order, and returns their number. It writes several at a time, and some too
 * many, because a loop that ends at each word's last bit is mispredicted. */
static inline size_t lanes_list(const Lanes *lanes, Lane *list) {
    size_t count = 0;
#pragma GCC unroll 4
    for (size_t i = 0; i < LANE_WORDS; i++) {
        Word rest = (*lanes)[i];
        Lane *next = list + count;
        count += (size_t)__builtin_popcountll(rest);
        do {
#pragma GCC unroll 4
            for (size_t j = 0; j < LANES_AT_ONCE; j++, rest &= rest - 1)
                *next++ = (Lane)(i * WORD_BITS +
                                 (size_t)__builtin_ctzll(rest | (Word)1 << (WORD_BITS - 1)));
        } while (rest);
    }
    return count;
}

/* Transposes each of the LANE_WORDS squares of bits (Warren, Hacker's Delight, 7-3). */
static inline void lanes_transpose(Lanes square[WORD_BITS]) {
    Word low = UINT32_MAX;
#pragma GCC unroll 6
    for (size_t half = WORD_BITS / 2; half; half /= 2, low ^= low << half)
        for (size_t first = 0; first < WORD_BITS; first += 2 * half)
            for (size_t i = first; i < first + half; i++) {
                const Lanes differ = (square[i] >> half ^ square[i + half]) & low;
                square[i] ^= differ << half;
                square[i + half] ^= differ;
            }
}

/* Slices one word for each of `count` lanes, which lie `stride` apart: bits[b] gets the lanes whose
 * word has bit b. */
static inline void lanes_from_words(const Word *words, size_t stride, size_t count,
                                    Lanes bits[WORD_BITS]) {
    for (size_t i = 0; count < LANE_COUNT && i < WORD_BITS; i++)
        bits[i] = (Lanes){0};
    for (size_t lane = 0; lane < count; lane++)
        bits[lane % WORD_BITS][lane / WORD_BITS] = words[lane * stride];
    lanes_transpose(bits);
}

/* The reverse, which uses `bits` up. */
static inline void lanes_to_words(Lanes bits[WORD_BITS], size_t stride, size_t count, Word *words) {
    lanes_transpose(bits);
    for (size_t lane = 0; lane < count; lane++)
        words[lane * stride] = bits[lane % WORD_BITS][lane / WORD_BITS];
}

/* A counter for each lane, stored bit by bit. Starts as {0}. */
typedef struct {
    Lanes bits[WORD_BITS];
} LaneCounters;

static inline void lane_counters_increment(LaneCounters *counters, const Lanes *lanes) {
    Lanes carry = *lanes;
    for (Lanes *bit = counters->bits; lanes_any(&carry); bit++) {
        const Lanes next = *bit & carry;
        *bit ^= carry;
        carry = next;
    }
}

static inline size_t lane_counters_read(const LaneCounters *counters, size_t lane) {
    uint64_t count = 0;
    for (size_t bit = 0; bit < WORD_BITS; bit++)
        count |= (uint64_t)lanes_has(&counters->bits[bit], lane) << bit;
    return (size_t)count;
}
