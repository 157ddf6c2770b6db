/* Sets of small integers as arrays of words. The caller knows the size; spare bits stay zero. */
#pragma once

#include "base/memory.h"

#include <stdint.h>

typedef uint64_t Word;
enum { WORD_BITS = 64 };

static inline size_t bitset_words(size_t bits) {
    return (bits + WORD_BITS - 1) / WORD_BITS;
}

static inline Word *bitset_new(size_t bits) {
    return NEW_ARRAY(Word, bitset_words(bits));
}

static inline Word *bitset_new_full(size_t bits) {
    Word *set = bitset_new(bits);
    for (size_t i = 0; i < bitset_words(bits); i++)
        set[i] = (i + 1) * WORD_BITS <= bits ? ~(Word)0 : ((Word)1 << (bits % WORD_BITS)) - 1;
    return set;
}

static inline bool bitset_has(const Word *set, size_t bit) {
    return (set[bit / WORD_BITS] >> (bit % WORD_BITS)) & 1;
}

static inline void bitset_add(Word *set, size_t bit) {
    set[bit / WORD_BITS] |= (Word)1 << (bit % WORD_BITS);
}

static inline void bitset_remove(Word *set, size_t bit) {
    set[bit / WORD_BITS] &= ~((Word)1 << (bit % WORD_BITS));
}

static inline void bitset_unite(Word *set, const Word *other, size_t words) {
    for (size_t i = 0; i < words; i++)
        set[i] |= other[i];
}

static inline void bitset_intersect(Word *set, const Word *other, size_t words) {
    for (size_t i = 0; i < words; i++)
        set[i] &= other[i];
}

static inline void bitset_subtract(Word *set, const Word *other, size_t words) {
    for (size_t i = 0; i < words; i++)
        set[i] &= ~other[i];
}

static inline size_t bitset_count(const Word *set, size_t words) {
    size_t count = 0;
    for (size_t i = 0; i < words; i++)
        count += (size_t)__builtin_popcountll(set[i]);
    return count;
}

/* The first member that is at least `from`, or SIZE_MAX. */
static inline size_t bitset_next(const Word *set, size_t words, size_t from) {
    size_t index = from / WORD_BITS;
    if (index >= words)
        return SIZE_MAX;
    Word word = set[index] & (~(Word)0 << (from % WORD_BITS));
    while (!word) {
        if (++index == words)
            return SIZE_MAX;
        word = set[index];
    }
    return index * WORD_BITS + (size_t)__builtin_ctzll(word);
}

// NOLINTBEGIN(bugprone-macro-parentheses): `bit` is being declared
#define BITSET_EACH(bit, set, words)                                                               \
    for (size_t bit = bitset_next(set, words, 0); bit != SIZE_MAX;                                 \
         bit = bitset_next(set, words, bit + 1))
// NOLINTEND(bugprone-macro-parentheses)
