/* Bit lanes: one pass over a graph answers the same question for LANE_COUNT atoms, one in each bit
 * of a vector. The compiler maps the vector to whatever registers the machine has. */
#pragma once

#include "base/bitset.h"
#include "base/vectorised.h"

enum { LANE_WORDS = 4, LANE_COUNT = LANE_WORDS * WORD_BITS };

/* Aligned like a word, so that it can live in any block. */
typedef Word Lanes __attribute__((vector_size(LANE_WORDS * sizeof(Word)), aligned(sizeof(Word))));

/* Of the walks in question, the lanes whose atom some of them has, and some of them lacks. */
typedef struct {
    Lanes has, lacks;
} Sides;

static inline bool lanes_any(const Lanes *lanes) {
    return (*lanes)[0] | (*lanes)[1] | (*lanes)[2] | (*lanes)[3];
}

static inline bool lanes_has(const Lanes *lanes, size_t lane) {
    return ((*lanes)[lane / WORD_BITS] >> (lane % WORD_BITS)) & 1;
}

static inline void lanes_add(Lanes *lanes, size_t lane) {
    (*lanes)[lane / WORD_BITS] |= (Word)1 << (lane % WORD_BITS);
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

static inline void sides_unite(Sides *sides, const Sides *other) {
    sides->has |= other->has;
    sides->lacks |= other->lacks;
}

static inline bool sides_differ(const Sides *a, const Sides *b) {
    const Lanes difference = (a->has ^ b->has) | (a->lacks ^ b->lacks);
    return lanes_any(&difference);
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
