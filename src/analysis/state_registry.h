/* Numbers the states that a search has seen, 0, 1, 2, ..., as Fast Downward's state registry does.
 * A state is a fixed number of words. All its memory is asked of the budget, which may refuse. */
#pragma once

#include "base/budget.h"
#include "base/containers/bitset.h"
#include "base/containers/intern.h"

/* Starts as {.words = ...}. */
typedef struct {
    size_t words;
    uint32_t count;
    VECTOR(Word) states;
    uint64_t *slots; /* a hash above an id plus one; 0 where free */
    size_t slot_count;
} StateRegistry;

void registry_free(StateRegistry *registry);

/* Makes room for `more` new states. It may move the others. */
MUST_CHECK bool registry_reserve(StateRegistry *registry, size_t more, Budget *budget,
                                 Error *error);
/* The state's id, which is new if it is what `count` was before. There must be room. */
uint32_t registry_insert(StateRegistry *registry, const Word *state);
/* The same in three stages, between which the cache lines have time to arrive. The first gives the
 * hash. */
uint32_t registry_prefetch_slot(const StateRegistry *registry, const Word *state);
void registry_prefetch_state(const StateRegistry *registry, uint32_t hash);
uint32_t registry_insert_hashed(StateRegistry *registry, const Word *state, uint32_t hash);
/* The state's id, or NO_ID. Room must have been made once. */
uint32_t registry_find(const StateRegistry *registry, const Word *state);

static inline const Word *registry_state(const StateRegistry *registry, uint32_t id) {
    return registry->states.items + id * registry->words;
}
