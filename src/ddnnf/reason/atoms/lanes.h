/* Bit-parallel passes: one pass over a graph answers the same question for LANE_COUNT atoms, each
 * in one bit (its lane) of a vector. */
#pragma once

#include "base/lanes.h"

/* Of the walks in question, the lanes whose atom some of them has, and some of them lacks. */
typedef struct {
    Lanes has, lacks;
} Sides;

/* How many of the lanes are below this one. */
static inline size_t lanes_rank(const Lanes *lanes, size_t lane) {
    size_t rank = (size_t)__builtin_popcountll((*lanes)[lane / WORD_BITS] &
                                               (((Word)1 << lane % WORD_BITS) - 1));
    for (size_t i = 0; i < lane / WORD_BITS; i++)
        rank += (size_t)__builtin_popcountll((*lanes)[i]);
    return rank;
}

static inline size_t lane_batches(size_t atoms) {
    return (atoms + LANE_COUNT - 1) / LANE_COUNT;
}

// NOLINTBEGIN(bugprone-macro-parentheses): `lane` is being declared
#define LANES_EACH(lane, lanes)                                                                    \
    for (size_t lane##_word = 0; lane##_word < LANE_WORDS; lane##_word++)                          \
        for (Word lane##_left = (*(lanes))[lane##_word], lane;                                     \
             lane##_left &&                                                                        \
             (lane = lane##_word * WORD_BITS + (Word)__builtin_ctzll(lane##_left), true);          \
             lane##_left &= lane##_left - 1)
// NOLINTEND(bugprone-macro-parentheses)

static inline void sides_unite(Sides *sides, const Sides *other) {
    sides->has |= other->has;
    sides->lacks |= other->lacks;
}
